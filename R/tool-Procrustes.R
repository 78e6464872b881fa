#' Procrustes matching of two configurations
#'
#' Rotates, reflects, scales and shifts `Y` to minimize its sum of squared
#' differences from `X`.
#'
#' @param X,Y The target and the configuration to move: matrices of one size, or
#'   fits. Rows are matched by label if they can be.
#' @return A list of class `smacofrs_procrustes`:
#' \item{X, Y, Yhat}{The two configurations, and `Y` after matching.}
#' \item{rotation, dilation, translation}{`Yhat` is `dilation * Y %*% rotation`
#'   plus `translation`.}
#' \item{confdistX, confdistY, confdistYhat}{The distances in each.}
#' \item{congcoef, aliencoef}{The congruence of the distances, and `sqrt(1 - congcoef^2)`.}
#' \item{r}{The correlation of the coordinates of `X` and `Yhat`.}
#' \item{pairdist}{The distance between each object's two places, ascending.}
#' \item{call}{The call.}
#' @family tools for interpretation
#' @examples
#' matched <- Procrustes(mds(gruijter)$conf, mds(gruijter, type = "ordinal")$conf)
#' matched
#' plot(matched)
#' @export
Procrustes <- function(X, Y) {
  given <- lapply(list(X, Y), function(x) if (inherits(x, "smacofrs_fit")) fit_points(x) else x)
  target <- check_matrix(given[[1L]], "X")
  labels <- rownames(given[[1L]]) %||%
    rownames(given[[2L]]) %||%
    as.character(seq_len(nrow(target)))
  moved <- check_configuration(given[[2L]], "Y", labels, ncol(target))
  dimnames(target) <- list(labels, colnames(given[[1L]]))
  dimnames(moved) <- list(labels, colnames(given[[2L]]))
  if (all(centre(target) == 0) || all(centre(moved) == 0)) {
    abort("`X` and `Y` must each have two points that differ.")
  }
  match <- procrustes_match(target, moved)
  dimnames(match$rotation) <- list(colnames(moved), colnames(moved))
  names(match$translation) <- colnames(moved)
  distances <- lapply(list(target, moved, match$Yhat), function(x) {
    as_dist(pair_distances(x), labels)
  })
  names(distances) <- c("confdistX", "confdistY", "confdistYhat")
  congruence <- min(1, cosine(distances$confdistX, distances$confdistY))
  structure(
    class = "smacofrs_procrustes",
    c(
      list(X = target, Y = moved),
      match,
      distances,
      list(
        congcoef = congruence,
        aliencoef = sqrt(1 - congruence^2),
        r = stats::cor(c(target), c(match$Yhat)),
        pairdist = sort(sqrt(rowSums((target - match$Yhat)^2))),
        call = match.call()
      )
    )
  )
}

centre <- function(x) x - rep(.colMeans(x, nrow(x), ncol(x)), each = nrow(x))

cosine <- function(a, b) sum(a * b) / sqrt(sum(a^2) * sum(b^2))

# The orthogonal matrix that brings `x` nearest to `target`.
best_rotation <- function(x, target) {
  parts <- La.svd(crossprod(x, target))
  parts$u %*% parts$vt
}

procrustes_match <- function(target, x) {
  centred <- centre(x)
  rotation <- best_rotation(centred, target)
  dilation <- sum(target * (centred %*% rotation)) / max(sum(centred^2), .Machine$double.xmin)
  translation <- colMeans(target) - dilation * drop(colMeans(x) %*% rotation)
  matched <- dilation * x %*% rotation + rep(translation, each = nrow(x))
  dimnames(matched) <- dimnames(x)
  list(Yhat = matched, translation = translation, dilation = dilation, rotation = rotation)
}

# The correlation of each of `maps` (a row) with each of `targets`, after Procrustes matching.
map_agreement <- function(maps, targets) engine("agreement", maps = maps, targets = targets)

#' @export
print.smacofrs_procrustes <- function(x, ...) {
  print_result(
    x,
    "Procrustes matching",
    c(
      Congruence = figure(x$congcoef, 4L),
      Alienation = figure(x$aliencoef, 4L),
      Correlation = figure(x$r, 4L),
      Dilation = figure(x$dilation, 4L),
      Translation = figure(zapsmall(c(1, x$translation))[-1L], 4L)
    )
  )
  print_table("Rotation", x$rotation)
  invisible(x)
}
