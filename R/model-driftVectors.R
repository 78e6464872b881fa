#' Show the asymmetry of a table
#'
#' In an asymmetric table, the dissimilarity from A to B differs from that from B to A.
#' `symdecomp()` splits it into a symmetric part, the mean of the two, and a skew-symmetric
#' part, half their difference.
#'
#' `driftVectors()` maps the symmetric part with [mds()], and gives each object an arrow. It
#' points towards the objects to which the dissimilarity is smaller going there than coming
#' back: it is the mean of the directions to all others, each multiplied by that asymmetry.
#'
#' @param P A square matrix or data frame.
#' @param data A square table of asymmetric dissimilarities.
#' @param type The transformation: `"ratio"`, `"interval"`, `"ordinal"` or `"mspline"`.
#' @inheritParams mds
#' @return `symdecomp()` returns a list with the symmetric part `M` and the skew-symmetric part
#'   `N`. `driftVectors()` returns a list of class `smacofrs_drift`:
#' \item{fitsym, stress, niter, nobj}{The fit, and three of its fields.}
#' \item{sym, skewsym}{The two parts.}
#' \item{driftcoor}{The arrows' tips. The arrows are multiplied by `sqrt(n)` for `n` objects,
#'   and divided by the mean dissimilarity.}
#' \item{call}{The call.}
#' @seealso [ssmacof()] to model the asymmetry.
#' @family tools for interpretation
#' @examples
#' symdecomp(vegetables)
#' plot(driftVectors(morse2, type = "ordinal"))
#' @export
driftVectors <- function(
  data, type = c("ratio", "interval", "ordinal", "mspline"), weightmat = NULL, init = "torgerson",
  ties = "primary", verbose = FALSE, relax = FALSE, modulus = 1, itmax = 1000, eps = 1e-6,
  spline.degree = 2, spline.intKnots = 2, accelerate = FALSE, nstart = 1,
  threads = getOption("smacofrs.threads", 2), progress = interactive(), search = FALSE
) {
  parts <- square_parts(data, "data")
  fit <- mds(
    hollow(parts$M), 2, type, weightmat, init, ties, FALSE, verbose, relax, modulus, itmax, eps,
    spline.degree, spline.intKnots, accelerate = accelerate, nstart = nstart, threads = threads,
    progress = progress, search = search
  )
  x <- fit$conf
  pulls <- t(replace(parts$N, is.na(parts$N), 0)) * inverse_distances(x)
  drift <- -laplacian(pulls) %*% x / (nrow(x) - 1) * sqrt(nrow(x)) / mean(parts$M, na.rm = TRUE)
  structure(
    class = "smacofrs_drift",
    list(
      fitsym = fit, sym = parts$M, skewsym = parts$N, driftcoor = x + drift, nobj = nrow(x),
      stress = fit$stress, niter = fit$niter, call = match.call()
    )
  )
}

#' @rdname driftVectors
#' @export
symdecomp <- function(P) structure(square_parts(P, "P"), class = "smacofrs_symdecomp")

square_parts <- function(x, name) {
  form <- read_form(x, name)
  square <- array(
    form_square(form), c(form$n, form$n), if (!is.null(form$labels)) list(form$labels, form$labels)
  )
  list(M = (square + t(square)) / 2, N = (square - t(square)) / 2)
}

#' @export
print.smacofrs_symdecomp <- function(x, ...) {
  print_table("Symmetric part (M)", x$M)
  print_table("Skew-symmetric part (N)", x$N)
  invisible(x)
}

#' @export
print.smacofrs_drift <- function(x, ...) {
  print_result(
    x,
    "Drift vectors",
    c(
      "Number of objects" = x$nobj,
      "Stress-1" = figure(x$stress, 4L),
      "Number of iterations" = x$niter
    )
  )
}
