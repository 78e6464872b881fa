#' @section Where to begin:
#' [mds()] maps one table of dissimilarities, [indscal()] several, and
#' [unfolding()] a table of preferences. [dissimilarities] lists the forms of
#' input, and [fit-methods] what every result has. `vignette("smacofrs")` is a tour.
#'
#' @section Options:
#' `smacofrs.threads` is the default of the argument `threads`, itself 2 by default.
#' @useDynLib smacofrs, .registration = TRUE
#' @importFrom stats coef fitted residuals predict
#' @keywords internal
"_PACKAGE"
