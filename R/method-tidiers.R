#' Fits as data frames, and in ggplot2
#'
#' These methods work for every fit, once you have loaded the package of their
#' generic: generics or broom for `tidy()`, `glance()` and `augment()`, and ggplot2 for
#' `autoplot()`.
#'
#' @param x,object A fit.
#' @param row.names,optional,... Not used.
#' @param plot.type `"confplot"`, `"Shepard"`, `"stressplot"` or `"history"`.
#' @param plot.dim The dimensions to take.
#' @param label Label the points? With ggrepel installed, labels keep apart.
#' @return
#' * `tidy()` and `as.data.frame()`: a row for each point, with its label
#'   (`object`), coordinates (`D1`, ...), percentage of stress (`stress_share`),
#'   and for unfolding its `set`.
#' * `glance()`: one row with `model`, `nobj`, `ndim`, `stress`, `stress_kind`,
#'   `r_squared`, `niter` and `converged`.
#' * `augment()`: a row for each known pair, with its `source`, its objects `row`
#'   and `col`, `delta`, `weight`, the disparity `.dhat`, the distance `.fitted`,
#'   and `.resid`.
#' * `autoplot()`: a ggplot.
#' @examples
#' fit <- mds(gruijter)
#' as.data.frame(fit)
#' if (requireNamespace("generics", quietly = TRUE)) generics::glance(fit)
#' if (requireNamespace("ggplot2", quietly = TRUE)) ggplot2::autoplot(fit)
#' @name tidiers
NULL

#' @rdname tidiers
#' @export
as.data.frame.smacofrs_fit <- function(x, row.names = NULL, optional = FALSE, ...) point_frame(x)

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.smacofrs_fit <- function(x, ...) {
  check_no_dots(...)
  point_frame(x)
}

#' @rdname tidiers
#' @exportS3Method generics::glance
glance.smacofrs_fit <- function(x, ...) {
  check_no_dots(...)
  points <- fit_points(x)
  data.frame(
    model = x$model,
    nobj = nrow(points),
    ndim = ncol(points),
    stress = x$stress,
    stress_kind = stress_name(x),
    r_squared = r_squared(fit_pairs(x, most = 2e6)),
    niter = x[["niter"]] %||% x[["itel"]],
    converged = x$converged
  )
}

#' @rdname tidiers
#' @exportS3Method generics::augment
augment.smacofrs_fit <- function(x, ...) {
  check_no_dots(...)
  pairs <- fit_pairs(x)
  labels <- rownames(fit_points(x))
  data.frame(
    source = (names(source_shares(x)) %||% "1")[pairs$source],
    row = labels[pairs$i],
    col = labels[pairs$j],
    delta = pairs$delta,
    weight = pairs$weight,
    .dhat = pairs$dhat,
    .fitted = pairs$distance,
    .resid = pairs$dhat - pairs$distance
  )
}
