#' Stress of a fit, and its derivatives
#'
#' With disparities \eqn{\hat d} (or the dissimilarities, if the model does not
#' transform them), raw stress is \eqn{\sum w (\hat d - d)^2} over the pairs that
#' the model sums over. Normalized stress divides that by \eqn{\sum w \hat d^2};
#' its root is the stress-1 of [mds()]. Kruskal's stress is the root of raw stress
#' over \eqn{\sum w d^2}, with the disparities scaled to fit the distances.
#'
#' The derivatives are those of half the raw stress,
#' \eqn{\frac12 \sum_{i<j} w_{ij} (\hat d_{ij} - d_{ij}(X))^2}, for fixed
#' disparities. The gradient is \eqn{VX - B(X)X}. Pairs of coincident points,
#' where stress has no derivative, add only their term of \eqn{V}.
#'
#' @param fit A fit.
#' @param kind The kind of stress.
#' @param x A fit of one symmetric table with Euclidean distances, or a configuration.
#' @param delta,weightmat For a configuration, the [dissimilarities] and their weights.
#' @return `stress()` returns a number, `stress_gradient()` a matrix shaped like
#'   the configuration, and `stress_hessian()` a square matrix over its
#'   coordinates, column by column. It takes at most 20,000 coordinates.
#' @examples
#' fit <- mds(gruijter, eps = 1e-12)
#' stress(fit, "kruskal")
#' max(abs(stress_gradient(fit)))
#' round(eigen(stress_hessian(fit))$values, 3)
#' @export
stress <- function(fit, kind = c("normalized", "raw", "kruskal")) {
  check_fit(fit, "fit")
  kind <- check_choice(kind, "kind", c("normalized", "raw", "kruskal"))
  sums <- Reduce(
    `+`,
    lapply(fit_parts(fit), function(part) {
      total <- function(x) sum(part$weight * x, na.rm = TRUE)
      c(
        total((part$dhat - part$distance)^2), total(part$dhat^2), total(part$distance^2),
        total(part$dhat * part$distance)
      )
    })
  )
  switch(
    kind,
    raw = sums[1L],
    normalized = sums[1L] / sums[2L],
    kruskal = sqrt(max(0, 1 - (sums[4L] / sums[2L]) * (sums[4L] / sums[3L])))
  )
}

check_fit <- function(fit, name, classes = "smacofrs_fit", makers = "this package") {
  if (!inherits(fit, classes)) {
    abort("`", name, "` must be a fit from ", makers, ", not ", shown_value(fit), ".")
  }
}
