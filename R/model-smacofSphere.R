#' Scaling with the points on a sphere
#'
#' Minimizes the loss of [mds()], with Euclidean distances, for points on a
#' circle or sphere around the origin. The primal method puts them exactly on
#' it, by block relaxation. The dual method adds `penalty` times the squared
#' deviations of their radii from the mean, so they lie close to it. `eps`
#' applies to that sum as it is, not normalized. `smacofSphere.primal()` and
#' `smacofSphere.dual()` take the arguments of the 2009 paper.
#'
#' The dual method converges slowly; `accelerate = TRUE` helps most here.
#'
#' @param ndim The number of dimensions, at least 2.
#' @param type The transformation: `"ratio"`, `"interval"`, `"ordinal"` or `"mspline"`.
#' @param algorithm The method.
#' @param penalty The weight of the dual method's penalty.
#' @param relax For the dual method, as in [mds()].
#' @inheritParams mds
#' @return A fit with all fields of [mds()], and
#' \item{radius}{The mean distance of the points from the centre.}
#' \item{algorithm}{The method.}
#' \item{dummyvec}{For the dual method, each point's distance from the centre.}
#' In `smacofSphere.dual()` the first row of `conf` is the centre. `stress`
#' leaves the penalty out, and `history` has it in.
#' @inherit mds references
#' @family curved models
#' @examples
#' fit <- smacofSphere(1 - ekman, type = "ordinal", algorithm = "primal")
#' plot(fit)
#' smacofSphere.dual(trading, ndim = 3, accelerate = TRUE)
#' @export
smacofSphere <- function(
  delta, ndim = 2, type = c("ratio", "interval", "ordinal", "mspline"),
  algorithm = c("dual", "primal"), weightmat = NULL, init = "torgerson", ties = "primary",
  verbose = FALSE, penalty = 100, relax = FALSE, modulus = 1, itmax = 1000, eps = 1e-6,
  spline.degree = 2, spline.intKnots = 2, metric = NULL, accelerate = FALSE, nstart = 1,
  threads = getOption("smacofrs.threads", 2), progress = interactive(), search = FALSE
) {
  control <- read_control(itmax, eps, verbose, accelerate, nstart, threads, progress, search)
  algorithm <- check_choice(algorithm, "algorithm", c("dual", "primal"))
  method <- if (algorithm == "dual") dual_sphere(penalty, relax) else primal_sphere()
  transform <- read_transform(type, ties, spline.degree, spline.intKnots, metric)
  fit_sphere(delta, weightmat, ndim, init, transform, method, modulus, control, match.call())
}

#' @rdname smacofSphere
#' @export
smacofSphere.primal <- function(
  delta, ndim = 2, weightmat = NULL, init = NULL, metric = TRUE, ties = "primary", verbose = FALSE,
  modulus = 1, itmax = 1000, eps = 1e-6, type = NULL, spline.degree = 2, spline.intKnots = 2,
  accelerate = FALSE, nstart = 1, threads = getOption("smacofrs.threads", 2),
  progress = interactive(), search = FALSE
) {
  control <- read_control(itmax, eps, verbose, accelerate, nstart, threads, progress, search)
  transform <- read_transform(
    type, ties, spline.degree, spline.intKnots, if (!missing(metric)) metric
  )
  method <- primal_sphere()
  fit_sphere(delta, weightmat, ndim, init, transform, method, modulus, control, match.call())
}

#' @rdname smacofSphere
#' @export
smacofSphere.dual <- function(
  delta, penalty = 100, ndim = 2, weightmat = NULL, init = NULL, metric = TRUE, ties = "primary",
  verbose = FALSE, relax = 1, modulus = 1, itmax = 1000, eps = 1e-6, type = NULL, spline.degree = 2,
  spline.intKnots = 2, accelerate = FALSE, nstart = 1, threads = getOption("smacofrs.threads", 2),
  progress = interactive(), search = FALSE
) {
  control <- read_control(itmax, eps, verbose, accelerate, nstart, threads, progress, search)
  transform <- read_transform(
    type, ties, spline.degree, spline.intKnots, if (!missing(metric)) metric
  )
  method <- dual_sphere(penalty, relax)
  fit <- fit_sphere(delta, weightmat, ndim, init, transform, method, modulus, control, match.call())
  fit$conf <- rbind(centre = 0, fit$conf)
  fit
}

# The two methods of keeping the points on a sphere: by projection, and by a penalty.
primal_sphere <- function() {
  list(algorithm = "primal", constraint = list(type = "sphere"), relaxation = 1)
}

dual_sphere <- function(penalty, relax) {
  penalty <- check_number(penalty, "penalty", positive = TRUE)
  list(
    algorithm = "dual",
    constraint = list(type = "penalized_sphere", penalty = penalty),
    relaxation = read_relaxation(relax)
  )
}

fit_sphere <- function(delta, weightmat, ndim, init, transform, method, modulus, control, call) {
  table <- symmetric_table(delta, weightmat)
  ndim <- check_ndim(check_count(ndim, "ndim", 2), table$n)
  algorithm <- method$algorithm
  dual <- algorithm == "dual"
  settings <- scaling_settings(
    method$constraint, read_modulus(modulus, control), method$relaxation, raw_eps = TRUE
  )
  task <- scaling_task(table, transform, ndim, settings)
  start <- symmetric_start(init, table, ndim, control)
  output <- run_fit(task, list(conf = start), control, raw_stress_line)
  radii <- stats::setNames(sqrt(rowSums(output$state$conf^2)), table$labels)
  symmetric_fit(
    table, transform, output, control, call, "sphere", paste0("Spherical SMACOF (", algorithm, ")"),
    extra = list(radius = mean(radii), algorithm = algorithm, dummyvec = if (dual) radii else NA),
    eps_unit = pair_count(table$n)
  )
}

#' @export
fit_points.smacofrs_sphere <- function(fit) {
  if (nrow(fit$conf) > fit$nobj) fit$conf[-1L, , drop = FALSE] else fit$conf
}
