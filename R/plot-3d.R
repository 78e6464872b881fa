#' Plot a fit in three dimensions
#'
#' `plot3d()` opens a scene that you can turn, and needs the package rgl.
#' `plot3dstatic()` draws a fixed view, and needs scatterplot3d.
#'
#' @param x A fit with at least three dimensions. `plot3d()` hands anything else to rgl.
#' @param plot.dim The three dimensions to show.
#' @param sphere,plot.sphere Draw the sphere or ellipsoid of a curved model? The
#'   two names mean the same.
#' @param xlab,ylab,zlab,main Titles.
#' @param col The colour of the points.
#' @param ... Passed to `rgl::plot3d()` or `scatterplot3d::scatterplot3d()`.
#' @return `x`, invisibly.
#' @examples
#' fit <- smacofSphere(trading, ndim = 3, algorithm = "primal")
#' if (requireNamespace("scatterplot3d", quietly = TRUE)) plot3dstatic(fit)
#' if (interactive()) plot3d(fit)
#' @export
plot3d <- function(x, ...) UseMethod("plot3d")

#' @export
plot3d.default <- function(x, ...) {
  need_package("rgl", "for `plot3d()`")
  # From here, rgl's generic would find this very method again.
  do.call(rgl::plot3d, list(x, ...), envir = baseenv())
}

#' @rdname plot3d
#' @export
#' @rawNamespace S3method(rgl::plot3d, smacofrs_fit)
plot3d.smacofrs_fit <- function(
  x, plot.dim = c(1, 2, 3), sphere = TRUE, xlab = paste("Dimension", plot.dim[1]),
  ylab = paste("Dimension", plot.dim[2]), zlab = paste("Dimension", plot.dim[3]), col = "black",
  main = "Configuration", plot.sphere = sphere, ...
) {
  points <- solid_of(x, plot.dim)
  need_package("rgl", "for `plot3d()`")
  plot3d.default(
    points, xlab = xlab, ylab = ylab, zlab = zlab, col = col, main = main, aspect = "iso", ...
  )
  if (nrow(points) <= most_labels) {
    rgl::text3d(points, texts = rownames(points), col = col, adj = c(0.5, -0.5), cex = 0.8)
  }
  wires <- if (check_flag(plot.sphere, "plot.sphere")) surface_wires(x, plot.dim)
  if (!is.null(wires)) {
    rgl::lines3d(wires, col = "grey80")
  }
  invisible(x)
}

#' @rdname plot3d
#' @export
plot3dstatic <- function(
  x, plot.dim = c(1, 2, 3), main = "Configuration", xlab = paste("Dimension", plot.dim[1]),
  ylab = paste("Dimension", plot.dim[2]), zlab = paste("Dimension", plot.dim[3]), col = "black",
  sphere = TRUE, ...
) {
  check_fit(x, "x")
  points <- solid_of(x, plot.dim)
  need_package("scatterplot3d", "for `plot3dstatic()`")
  wires <- if (check_flag(sphere, "sphere")) surface_wires(x, plot.dim)
  limits <- range(points, wires, na.rm = TRUE)
  options <- utils::modifyList(
    list(type = "n", xlim = limits, ylim = limits, zlim = limits), list(...)
  )
  margins <- graphics::par("mar")
  on.exit(graphics::par(mar = margins))
  scene <- do.call(
    scatterplot3d::scatterplot3d,
    c(list(unname(points), main = main, xlab = xlab, ylab = ylab, zlab = zlab), options)
  )
  project <- function(at) do.call(cbind, scene$xyz.convert(at[, 1L], at[, 2L], at[, 3L]))
  plane <- with_row_labels(project(points), rownames(points))
  if (!is.null(wires)) {
    graphics::lines(project(wires), col = "grey85")
  }
  if (nrow(points) <= most_labels && is.null(wires)) {
    feet <- project(cbind(points[, 1:2], min(pretty(options$zlim))))
    graphics::segments(feet[, 1L], feet[, 2L], plane[, 1L], plane[, 2L], col = "grey70", lty = 3)
  }
  draw_labelled(plane, col = col)
  invisible(x)
}

solid_of <- function(fit, dimensions) {
  points <- fit_points(fit)
  points[, read_plot_dimensions(dimensions, ncol(points), 3L)]
}

# Parallels and meridians of a sphere or ellipsoid, as one line that NA breaks.
surface_wires <- function(fit, dimensions) {
  axes <- if (identical(fit[["surface"]], "ellipse")) {
    1 / sqrt(fit$equation$quadratic[dimensions])
  } else {
    fit[["radius"]]
  }
  if (is.null(axes)) {
    return(NULL)
  }
  circle <- rbind(unit_circle(), NA)
  wires <- do.call(
    rbind,
    lapply(seq(0, 5) * pi / 6, function(angle) {
      rbind(
        cbind(circle * sin(angle), cos(angle)),
        cbind(circle[, 1L] %o% c(cos(angle), sin(angle)), circle[, 2L])
      )
    })
  )
  wires * rep(rep_len(axes, 3L), each = nrow(wires))
}
