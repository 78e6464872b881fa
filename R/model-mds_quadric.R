#' Scaling with the points on an ellipse, hyperbola or parabola
#'
#' Minimizes the loss of [mds()], with Euclidean distances, over configurations
#' that lie exactly on a quadric, whose shape is fitted too. In more than two
#' dimensions the surface is an ellipsoid, a hyperboloid of one sheet or an
#' elliptic paraboloid. The result is in standard position.
#'
#' @param surface The kind of surface.
#' @param ndim The number of dimensions, at least 2.
#' @param type The transformation: `"ratio"`, `"interval"`, `"ordinal"` or `"mspline"`.
#' @inheritParams mds
#' @return A fit with all fields of [mds()], and
#' \item{surface}{The kind of surface.}
#' \item{equation}{A list that gives the surface as `sum(quadratic * x^2) +
#'   sum(linear * x) + constant = 0`. An ellipse has semi-axes `1 / sqrt(quadratic)`.}
#' @inherit mds references
#' @family curved models
#' @examples
#' fit <- mds_quadric(1 - ekman, "ellipse", type = "ordinal")
#' plot(fit)
#' @export
mds_quadric <- function(
  delta, surface = c("ellipse", "hyperbola", "parabola"), ndim = 2,
  type = c("ratio", "interval", "ordinal", "mspline"), weightmat = NULL, init = "torgerson",
  ties = "primary", verbose = FALSE, itmax = 10000, eps = 1e-10, spline.degree = 2,
  spline.intKnots = 2, accelerate = FALSE, nstart = 1, threads = getOption("smacofrs.threads", 2),
  progress = interactive()
) {
  control <- read_control(itmax, eps, verbose, accelerate, nstart, threads, progress)
  surface <- check_choice(surface, "surface", c("ellipse", "hyperbola", "parabola"))
  table <- symmetric_table(delta, weightmat)
  ndim <- check_count(ndim, "ndim", 2, 20)
  transform <- read_transform(type, ties, spline.degree, spline.intKnots)
  start <- symmetric_start(init, table, ndim, control)
  start <- quadric_start(table, transform, start, control)
  task <- scaling_task(table, transform, ndim, scaling_settings(list(type = surface)))
  output <- run_fit(task, list(conf = start), control)
  equation <- quadric_equation(surface, drop(output$state$shape), ndim)
  symmetric_fit(
    table, transform, output, control, match.call(), "quadric",
    paste("SMACOF on a quadric:", surface), extra = list(surface = surface, equation = equation)
  )
}

# The surface is first fitted to the free solution, which is exact if the data are.
quadric_start <- function(table, transform, start, control) {
  free <- utils::modifyList(
    control, list(accelerate = TRUE, verbose = FALSE, nstart = 1L, progress = FALSE)
  )
  task <- scaling_task(table, transform, ncol(start))
  suppressWarnings(run_fit(task, list(conf = start), free), "smacofrs_warning")$state$conf
}

# The engine's limit on the logarithm of a coefficient, which keeps its square finite.
largest_log_coefficient <- 60

# The surface is where sum(quadratic * x^2) + sum(linear * x) + constant is zero.
quadric_equation <- function(surface, log_coefficients, ndim) {
  limited <- pmin(pmax(log_coefficients, -largest_log_coefficient), largest_log_coefficient)
  last_sign <- switch(surface, ellipse = 1, hyperbola = -1, parabola = 0)
  parabola <- surface == "parabola"
  list(
    quadratic = exp(limited) * c(rep(1, ndim - 1L), last_sign),
    linear = c(rep(0, ndim - 1L), if (parabola) -1 else 0),
    constant = if (parabola) 0 else -1
  )
}
