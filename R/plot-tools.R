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

#' @rdname plot-tools
#' @export
plot.smacofrs_symdecomp <- function(x, ...) {
  old <- graphics::par(mfrow = c(1L, 2L), pty = "s")
  on.exit(graphics::par(old))
  plot_heat(x$M, "Symmetric part", list(...))
  plot_heat(x$N, "Skew-symmetric part", list(...), grDevices::hcl.colors(25L, "Blue-Red"))
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_drift <- function(
  x, adjust = 1, pch = 20, col.conf = "black", col.drift = "#B2182B", label.conf = list(), ...
) {
  conf <- x$fitsym$conf
  tips <- conf + adjust * (x$driftcoor - conf)
  open_map(conf, 1:2, list(...), "Drift vectors", tips)
  draw_arrows(conf, tips, col = col.drift)
  draw_labelled(conf, label.conf, col.conf, pch)
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_vmu <- function(x, plot.dim = c(1, 2), ...) {
  dimensions <- read_plot_dimensions(plot.dim, x$ndim)
  plot_with_vectors(
    x$conf.col, x$conf.row, dimensions, "Vector model", list(...),
    arrows = list(col = "#C77C88", cex = 0.6)
  )
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_gravity <- function(x, ...) {
  plot_heat(x$co.occ, "Co-occurrences", list(...))
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_procrustes <- function(
  x, plot.type = "jointplot", plot.dim = c(1, 2), pch = 20, col.X = "#2166AC", col.Y = "grey50",
  col.Yhat = "#B2182B", label.conf = list(), arrows = TRUE, length = 0.1, legend = list(), ...
) {
  joint <- check_choice(plot.type, "plot.type", c("jointplot", "transplot")) == "jointplot"
  dimensions <- read_plot_dimensions(plot.dim, ncol(x$X))
  from <- plane_of(if (joint) x$X else x$Y, dimensions)
  to <- plane_of(x$Yhat, dimensions)
  colours <- c(if (joint) col.X else col.Y, col.Yhat)
  open_map(from, dimensions, list(...), "Procrustes matching", to)
  if (arrows && joint) {
    graphics::segments(from[, 1L], from[, 2L], to[, 1L], to[, 2L], col = "grey70")
  }
  if (arrows && !joint) {
    draw_arrows(from, to, length, col = "grey70")
  }
  draw_points(to[, 1L], to[, 2L], colours[2L], pch)
  draw_labelled(from, label.conf, colours[1L], pch)
  if (legend$plot %||% TRUE) {
    names <- legend$labels %||% c(if (joint) "Target" else "Before", "Matched")
    graphics::legend(
      legend$pos %||% "bottomright", names, col = colours, pch = pch, cex = 0.8, bty = "n"
    )
  }
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_biplot <- function(
  x, vecscale = NULL, plot.dim = c(1, 2), col = 1, label.conf = list(), vec.conf = list(),
  type = "p", pch = 20, ...
) {
  vectors <- t(replace(x$coefficients, is.na(x$coefficients), 0))
  dimensions <- read_plot_dimensions(plot.dim, ncol(x$conf))
  plot_with_vectors(
    x$conf, vectors, dimensions, "Biplot", list(...), vecscale, label.conf, vec.conf, col, pch,
    type = type
  )
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_bootstrap <- function(
  x, plot.dim = c(1, 2), col = 1, label.conf = list(), ell = list(), type = "p", pch = 20, ...
) {
  dimensions <- read_plot_dimensions(plot.dim, ncol(x$conf))
  level <- stats::qchisq(1 - x$alpha, length(dimensions))
  shapes <- lapply(x$cov, function(covariance) {
    level * covariance[dimensions, dimensions, drop = FALSE]
  })
  plot_ellipses(
    x$conf, dimensions, shapes, "Bootstrap confidence ellipses", ell, list(...), label.conf, col,
    pch, type = type
  )
  invisible(x)
}

# Each of `shapes` is the matrix whose root maps the unit circle to an object's ellipse.
plot_ellipses <- function(conf, dimensions, shapes, main, line, overrides, ...) {
  plane <- plane_of(conf, dimensions)
  outlines <- lapply(seq_len(nrow(plane)), function(i) {
    shape <- matrix(0, 2L, 2L)
    shape[seq_along(dimensions), seq_along(dimensions)] <- replace(
      shapes[[i]], !is.finite(shapes[[i]]), 0
    )
    parts <- eigen(shape, symmetric = TRUE)
    unit_circle() %*%
      (sqrt(pmax(parts$values, 0)) * t(parts$vectors)) +
      rep(plane[i, ], each = 181L)
  })
  open_map(plane, dimensions, overrides, main, do.call(rbind, outlines))
  colours <- rep_len(line$col %||% "grey60", nrow(plane))
  for (i in seq_along(outlines)) {
    graphics::lines(outlines[[i]], col = colours[i], lty = line$lty %||% 1, lwd = line$lwd %||% 1)
  }
  draw_labelled(plane, ...)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_ellipses <- function(
  x, eps = 0.05, plot.dim = c(1, 2), col = 1, label.conf = list(), ell = list(), type = "p",
  pch = 20, ...
) {
  dimensions <- read_plot_dimensions(plot.dim, ncol(x$X))
  rise <- check_number(eps, "eps", positive = TRUE) * x$s
  shapes <- lapply(seq_len(nrow(x$X)), function(i) {
    own <- (dimensions - 1L) * nrow(x$X) + i
    parts <- eigen(x$h[own, own, drop = FALSE], symmetric = TRUE)
    parts$vectors %*% (ifelse(parts$values > 0, rise / parts$values, NA) * t(parts$vectors))
  })
  plot_ellipses(
    x$X, dimensions, shapes, "Pseudo-confidence ellipses", ell, list(...), label.conf, col, pch,
    type = type
  )
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_circle <- function(x, ...) {
  outline <- unit_circle() * x$radius + rep(c(x$cx, x$cy), each = 181L)
  open_map(x$points, 1:2, list(...), "Fitted circle", outline)
  graphics::lines(outline, col = "grey60", lty = 2)
  draw_labelled(x$points)
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_starts <- function(x, cex.scale = 10, cex = NULL, ...) {
  excess <- x$stressvec - min(x$stressvec, na.rm = TRUE)
  best <- which.min(excess)
  open_map(stats::na.omit(x$conf), 1:2, list(...), "Solutions from random starts (larger is worse)")
  graphics::points(
    x$conf, cex = cex %||% (1 + cex.scale / 3 * excess / max(excess, 1e-3, na.rm = TRUE)),
    col = "grey40"
  )
  draw_labelled(
    with_row_labels(x$conf[best, , drop = FALSE], paste("best:", best)), list(col = accent), accent,
    19
  )
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_jackknife <- function(
  x, plot.dim = c(1, 2), hclpar = list(c = 50, l = 70), col.p = NULL, col.l = NULL,
  plot.lines = TRUE, legend = FALSE, inset = 0, cex.legend = 0.7, ...
) {
  dimensions <- read_plot_dimensions(plot.dim, ncol(x$comparison.conf))
  centres <- plane_of(x$comparison.conf, dimensions)
  from <- centres[rep(seq_len(x$nobj), x$nobj), ]
  stars <- from
  stars[, seq_along(dimensions)] <- aperm(
    x$jackknife.conf[, dimensions, , drop = FALSE], c(1L, 3L, 2L)
  )
  colours <- do.call(grDevices::hcl, c(list(h = 360 * seq_len(x$nobj) / x$nobj), hclpar))
  open_map(centres, dimensions, list(...), "Jackknife", stats::na.omit(stars))
  if (plot.lines) {
    graphics::segments(from[, 1L], from[, 2L], stars[, 1L], stars[, 2L], col = col.l %||% colours)
  }
  graphics::points(stars, col = col.l %||% colours, pch = 20, cex = 0.4)
  draw_labelled(centres, list(label = !legend), col.p %||% 1)
  if (legend) {
    graphics::legend(
      "topright", rownames(centres), col = col.l %||% colours, pch = 20, inset = inset,
      cex = cex.legend
    )
  }
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_scree <- function(x, ...) {
  open_plot(
    x$ndim, c(0, x$upper, x$stress), list(...), main = "Scree plot", xlab = "Dimensions",
    ylab = "Stress-1", xaxt = "n"
  )
  graphics::axis(1L, x$ndim)
  graphics::polygon(c(x$ndim, rev(x$ndim)), c(x$lower, rev(x$upper)), col = "grey90", border = NA)
  graphics::matlines(
    x$ndim, cbind(x$stress, x$permuted), type = "o", pch = 20, lty = 1:2, col = c(1, "grey40")
  )
  graphics::legend(
    "topright", c("data", "permuted"), pch = 20, lty = 1:2, col = c(1, "grey40"), bty = "n"
  )
  invisible(x)
}

#' @rdname plot-tools
#' @export
plot.smacofrs_permtest <- function(x, alpha = 0.05, ...) {
  stresses <- sort(x$stressvec)
  open_plot(
    c(stresses, x$stress.obs), 0:1, list(...), main = "Permutation test", xlab = "Stress",
    ylab = "Share of replicates"
  )
  graphics::lines(
    c(stresses[1L], stresses), c(0, seq_along(stresses)) / length(stresses), type = "s"
  )
  graphics::abline(h = alpha, col = "grey60", lty = 2)
  graphics::abline(v = x$stress.obs, col = accent)
  graphics::mtext("observed", at = x$stress.obs, col = accent, cex = 0.8)
  invisible(x)
}
