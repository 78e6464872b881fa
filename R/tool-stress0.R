#' The stress of a given configuration
#'
#' Rescales a configuration to fit the dissimilarities, fits the transformation to
#' its distances, and reports the stress-1 of [mds()] without moving any point.
#'
#' @param init The configuration.
#' @param type The transformation: `"interval"`, `"ratio"`, `"ordinal"` or `"mspline"`.
#' @inheritParams mds
#' @return A fit with the fields of [mds()], and `niter` zero.
#' @family tools for interpretation
#' @examples
#' stress0(gruijter, torgerson(gruijter), type = "ratio")$stress
#' @export
stress0 <- function(
  delta, init, type = c("interval", "ratio", "ordinal", "mspline"), weightmat = NULL,
  ties = "primary", spline.degree = 2, spline.intKnots = 2
) {
  table <- symmetric_table(delta, weightmat, sparse = TRUE)
  if (missing(init)) {
    abort("`init` is missing. Give the configuration to evaluate.")
  }
  x <- check_configuration(init, "init", table$labels)
  if (all(centre(x) == 0)) {
    abort("All points of `init` coincide.")
  }
  evaluated_fit(table, read_transform(type, ties, spline.degree, spline.intKnots), x, match.call())
}

evaluated_fit <- function(table, transform, x, call) {
  control <- list(
    itmax = 0L, eps = 0, verbose = FALSE, accelerate = FALSE, nstart = 1L,
    threads = default_threads(), progress = FALSE
  )
  output <- run_fit(scaling_task(table, transform, ncol(x)), list(conf = x), control)
  symmetric_fit(table, transform, output, control, call, "mds", "Symmetric SMACOF")
}
