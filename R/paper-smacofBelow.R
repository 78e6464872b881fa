#' Scaling with and without upper bounds on the distances
#'
#' `smacofBelow()` minimizes normalized stress,
#' \deqn{\sum_{i<j} w_{ij} (\delta_{ij} - d_{ij}(X))^2 / \sum_{i<j} w_{ij} \delta_{ij}^2,}
#' with no distance above its bound. By default the bounds are the
#' dissimilarities, so these are approximated from below. `smacof()` is the
#' paper's version without bounds; most users will want [mds()].
#'
#' Both follow the paper's scripts iterate for iterate, except that `dist` and
#' `stress` describe the returned `x` and not the iterate before it. A pair with
#' zero weight can still have a bound, which gives bounded unfolding.
#'
#' @param delta Symmetric [dissimilarities], usually as a vector in the order of
#'   [stats::dist()].
#' @param p The number of dimensions.
#' @param xini The start. It need not obey the bounds.
#' @param w Weights, in any form that `delta` can have.
#' @param bnd Positive bounds, in any form that `delta` can have, or one for all
#'   pairs. `Inf` or `NA` is no bound.
#' @inheritParams fit-controls
#' @return A fit with the [shared fields and methods][fit-methods], and
#' \item{delta, dist, w}{The dissimilarities, distances and weights, as vectors.}
#' \item{x}{The configuration.}
#' \item{multipliers}{For each finite bound, its Lagrange multiplier: positive
#'   only if the bound is active.}
#' \item{constraints}{For each finite bound, `(dist^2 - bnd^2) / 2`.}
#' \item{itel}{The number of iterations.}
#' \item{stress}{The normalized stress.}
#' \item{bnd, active}{For each pair, its bound and whether its distance is at it.}
#' `smacof()` returns none of the fields about bounds.
#' @references De Leeuw, J. (2017). *Multidimensional Scaling with Upper Bounds*.
#'   Working paper, version 22.
#' @examples
#' parties <- gruijter[lower.tri(gruijter)]
#' smacof(parties)
#' below <- smacofBelow(parties)
#' plot(below, plot.type = "Shepard")
#' @export
smacofBelow <- function(
  delta, p = 2, xini = torgerson(symmetricFromTriangle(delta, diagonal = FALSE), p),
  w = rep(1, length(delta)), bnd = delta, itmax = 1000, eps = 1e-10, verbose = FALSE,
  accelerate = FALSE, nstart = 1, threads = getOption("smacofrs.threads", 2),
  progress = interactive(), search = FALSE
) {
  control <- read_control(itmax, eps, verbose, accelerate, nstart, threads, progress, search)
  table <- symmetric_table(delta, if (!missing(w)) w, c("delta", "w"))
  bounds <- read_bounds(if (!missing(bnd)) bnd, table)
  start <- anarchic_start(
    if (!missing(xini)) xini, table, p, given_count(p, missing(p)), control, "xini"
  )
  task <- list(task = "bounded", table = engine_table(table), bounds = bounds)
  output <- run_fit(task, list(conf = start), control, old_new_line)
  fields <- triangle_fields(table, output, "Scaling with upper bounds")
  fields <- c(
    append(fields, output[c("multipliers", "constraints")], after = 3L),
    list(bnd = bounds, active = fields$dist >= bounds * (1 - active_bound_share))
  )
  new_fit(fields, c("below", "triangle", "paper"), output, control, match.call())
}

#' @rdname smacofBelow
#' @export
smacof <- function(
  delta, p = 2, xini = torgerson(symmetricFromTriangle(delta, diagonal = FALSE), p),
  w = rep(1, length(delta)), itmax = 1000, eps = 1e-10, verbose = FALSE, accelerate = FALSE,
  nstart = 1, threads = getOption("smacofrs.threads", 2), progress = interactive(), search = FALSE
) {
  control <- read_control(itmax, eps, verbose, accelerate, nstart, threads, progress, search)
  table <- symmetric_table(delta, if (!missing(w)) w, c("delta", "w"))
  start <- anarchic_start(
    if (!missing(xini)) xini, table, p, given_count(p, missing(p)), control, "xini"
  )
  output <- run_fit(
    list(task = "plain", table = engine_table(table)), list(conf = start), control, old_new_line
  )
  fields <- triangle_fields(table, output, "Metric scaling")
  new_fit(fields, c("smacof", "triangle", "paper"), output, control, match.call())
}

triangle_fields <- function(table, output, model) {
  x <- output$state$conf
  list(
    delta = as.vector(table$values),
    dist = pair_distances(x),
    x = with_row_labels(x, table$labels),
    itel = as.double(length(output$history)),
    stress = output$loss,
    w = table_weights(table),
    model = model
  )
}

# A distance within this share of its bound is at the bound.
active_bound_share <- 1e-8

read_bounds <- function(bnd, table) {
  bounds <- if (is.null(bnd)) {
    table$values
  } else if (is.numeric(bnd) && length(bnd) == 1L) {
    rep(as.double(bnd), length(table$values))
  } else {
    values_for(table, bnd, c("delta", "bnd"), absent = Inf)
  }
  bounds <- replace(as.vector(bounds), is.na(bounds), Inf)
  if (any(bounds <= 0)) {
    k <- which(bounds <= 0)[1L]
    abort(
      "`bnd` ", if (is.null(bnd)) "(by default `delta`) ", "is ", format(bounds[k]), " for ",
      pair_namer(table)(k), ". Bounds must be positive; write `Inf` for none."
    )
  }
  bounds
}
