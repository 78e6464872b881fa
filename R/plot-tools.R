#' Plots of the tools' results
#'
#' Each tool's result has a `plot()` method. Maps follow the conventions of
#' [plot.smacofrs_fit()].
#'
#' @param x The result of a tool.
#' @param plot.dim The two dimensions to show.
#' @param col,type,pch,cex,col.conf How the points are drawn.
#' @param label.conf A list of `label`, `pos`, `col` and `cex` for the labels.
#' @param ell A list of `lty`, `lwd` and `col` for the ellipses.
#' @param eps The share by which stress rises on an ellipse.
#' @param alpha The significance level to mark.
#' @param hclpar,col.p,col.l The jackknife's chroma and luminance, or the colours
#'   of its centres and lines.
#' @param plot.lines,arrows,length Join related points, and with what size of arrow head?
#' @param legend,inset,cex.legend For the jackknife, whether to draw a legend in
#'   place of labels, and its inset and size. For Procrustes, a list of `plot`,
#'   `labels` and `pos`.
#' @param plot.type `"jointplot"` for the target and the matched configuration, or
#'   `"transplot"` for the latter before and after.
#' @param col.X,col.Y,col.Yhat,col.drift Colours of the configurations and the drift vectors.
#' @param cex.scale How strongly stress shows in the size of a solution's circle.
#' @param vecscale,adjust A factor for the arrows' length. A biplot's fill the map by default.
#' @param vec.conf A list of `col`, `cex` and `length` for the biplot's arrows.
#' @param ... Graphical parameters such as `main`, `xlab`, `ylab`, `xlim`, `ylim` and `asp`.
#' @return `x`, invisibly.
#' @examples
#' plot(jackmds(mds(gruijter)), main = "Parties")
#' @name plot-tools
NULL

# Points, and labelled arrows from the origin.
plot_with_vectors <- function(
  points, vectors, dimensions, main, overrides, scale = NULL, labels = list(), arrows = list(), ...
) {
  plane <- plane_of(points, dimensions)
  tips <- plane_of(vectors, dimensions)
  along <- seq_along(dimensions)
  tips[, along] <- tips[, along] *
    (scale %||% (0.9 * max(abs(plane[, along])) / max(abs(tips[, along]), .Machine$double.xmin)))
  tails <- tips
  tails[, along] <- 0
  open_map(plane, dimensions, overrides, main, tips)
  colour <- arrows$col %||% accent
  draw_arrows(tails, tips, arrows$length %||% 0.08, col = colour)
  draw_points(plane[, 1L], plane[, 2L], ...)
  own <- label_options(labels, nrow(plane))
  # The smaller set gets the best places for its labels.
  order <- order(rep(c(nrow(tips), nrow(plane)), c(nrow(tips), nrow(plane))))
  both <- function(first, second) c(rep_len(first, nrow(tips)), rep_len(second, nrow(plane)))[order]
  options <- list(
    label = both(nrow(tips) <= most_labels, own$label),
    col = both(colour, own$col),
    cex = both(arrows$cex %||% 0.8, own$cex),
    pos = own$pos
  )
  draw_labels(
    both(tips[, 1L], plane[, 1L]), both(tips[, 2L], plane[, 2L]),
    both(rownames(tips), rownames(plane)), options
  )
}

plot_heat <- function(
  square, main, overrides, palette = grDevices::hcl.colors(25L, "Blues", rev = TRUE),
  limits = range(square, finite = TRUE)
) {
  at <- seq_len(nrow(square))
  edges <- c(0.5, nrow(square) + 0.5)
  open_plot(
    edges, edges, overrides, main = main, xlab = "", ylab = "", axes = FALSE, xaxs = "i", yaxs = "i"
  )
  graphics::image(at, at, t(square[rev(at), ]), zlim = limits, col = palette, add = TRUE)
  labels <- rownames(square) %||% at
  graphics::axis(1L, at, labels, las = 2L, cex.axis = 0.7, tick = FALSE)
  graphics::axis(2L, at, rev(labels), las = 2L, cex.axis = 0.7, tick = FALSE)
  graphics::box()
}
