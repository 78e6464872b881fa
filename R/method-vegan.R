#' Fits in vegan
#'
#' Once vegan is loaded, `scores()` gives the coordinates of any fit. Through it,
#' vegan's `envfit()`, `ordiplot()` and `procrustes()` take our fits.
#'
#' @param x A fit.
#' @param choices The dimensions to take.
#' @param display `"sites"` for the objects. In unfolding those are the rows, and
#'   `"species"` the columns.
#' @param ... Not used.
#' @return A matrix with a row for each point, or a list of two if you ask for both sets.
#' @examples
#' if (requireNamespace("vegan", quietly = TRUE)) vegan::scores(mds(gruijter))
#' @exportS3Method vegan::scores
scores.smacofrs_fit <- function(x, choices = NULL, display = "sites", ...) {
  sets <- if (inherits(x, "smacofrs_unfolding")) {
    list(sites = x$conf.row, species = x$conf.col)
  } else {
    list(sites = fit_points(x))
  }
  sets <- lapply(sets, function(points) {
    points <- label_dimensions(points, rownames(points))
    points[, intersect(choices %||% seq_len(ncol(points)), seq_len(ncol(points))), drop = FALSE]
  })
  wanted <- vapply(
    names(sets), function(name) any(startsWith(name, display) | display %in% c("both", "all")), NA
  )
  if (sum(wanted) > 1L) {
    sets
  } else if (any(wanted)) {
    sets[[which(wanted)]]
  }
}
