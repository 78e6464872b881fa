# The plots that show points in the fitted space.

plot_configuration <- function(fit, style) {
  plane <- plane_of(fit_points(fit), style$dimensions)
  outline <- if (isTRUE(style$surface)) surface_outline(fit, plane, style$dimensions)
  slide <- if (!is.null(fit[["z"]])) slide_arrow(fit$z, style$dimensions, plane)
  # An outline far larger than the points would hide them.
  near <- !is.null(outline) && max(abs(outline), na.rm = TRUE) < 2 * max(abs(plane))
  main <- if (inherits(fit, "smacofrs_three_way")) "Group configuration" else "Configuration"
  open_map(plane, style$dimensions, style$overrides, main, rbind(if (near) outline, slide$ends))
  if (!is.null(outline)) {
    graphics::lines(outline, col = "grey60", lty = 2)
  }
  if (!is.null(slide)) {
    ends <- slide$ends
    draw_arrows(ends[1L, , drop = FALSE], ends[2L, , drop = FALSE], col = accent, lwd = 2)
    graphics::legend("bottomleft", slide$caption, text.col = accent, cex = 0.8, bty = "n")
  }
  draw_hulls(plane, style$hull)
  labels <- if (isTRUE(style$identify)) list(label = FALSE) else style$labels
  draw_labelled(plane, labels, style$col, style$pch, style$cex, style$type)
  if (isTRUE(style$identify)) graphics::identify(plane, labels = rownames(plane))
}

# A slide vector too short to see is drawn longer, by a factor that the caption gives.
slide_arrow <- function(z, dimensions, plane) {
  z <- z[dimensions]
  share <- max(abs(z)) / max(abs(plane[, seq_along(z)]))
  factors <- c(outer(c(1, 2, 5), 10^(0:3)))
  factor <- if (isTRUE(share > 1e-6 && share < 0.1)) max(factors[factors * share < 0.5]) else 1
  ends <- rbind(0, z * factor)
  list(
    ends = if (length(z) == 2L) ends else cbind(ends, nrow(plane) / 2),
    caption = paste0("slide vector", if (factor > 1) paste0(", ", factor, " times its length"))
  )
}

# The surface's section with the plane of two axes, as a line that NA may break.
surface_outline <- function(fit, plane, dimensions) {
  if (!is.null(fit[["radius"]])) {
    return(unit_circle() * fit$radius)
  }
  if (is.null(fit[["equation"]])) {
    return(NULL)
  }
  quadratic <- fit$equation$quadratic[dimensions]
  if (fit$surface == "parabola" && all(quadratic > 0)) {
    return(NULL)
  }
  if (all(quadratic > 0)) {
    return(unit_circle() * rep(1 / sqrt(quadratic), each = 181L))
  }
  columns <- order(quadratic, decreasing = TRUE)
  quadratic <- quadratic[columns]
  along <- function(k) seq(-1.15, 1.15, length.out = 181L) * max(abs(plane[, columns[k]]))
  curve <- if (fit$surface == "parabola") {
    cbind(along(1L), quadratic[1L] * along(1L)^2)
  } else {
    across <- sqrt((1 - quadratic[2L] * along(2L)^2) / quadratic[1L])
    cbind(c(across, NA, -across), c(along(2L), NA, along(2L)))
  }
  curve[, order(columns)]
}

draw_hulls <- function(plane, options) {
  if (!isTRUE(options$hull)) {
    return(invisible())
  }
  if (length(options$ind) != nrow(plane)) {
    abort("`hull.conf$ind` must give the group of each of the ", nrow(plane), " points.")
  }
  groups <- split(seq_len(nrow(plane)), options$ind, drop = TRUE)
  colours <- rep_len(options$col %||% 1, length(groups))
  for (k in seq_along(groups)) {
    members <- plane[groups[[k]], , drop = FALSE]
    graphics::polygon(
      members[grDevices::chull(members), , drop = FALSE], border = colours[k],
      lwd = options$lwd %||% 1
    )
  }
}

plot_bubbles <- function(fit, style, scale) {
  plane <- plane_of(fit_points(fit), style$dimensions)
  shares <- point_shares(fit)
  sizes <- scale * 2.5 * sqrt(shares / max(mean(shares, na.rm = TRUE), .Machine$double.xmin))
  open_map(plane, style$dimensions, style$overrides, "Bubble plot")
  draw_points(plane[, 1L], plane[, 2L], col = second_accent, pch = 1, cex = sizes)
  draw_labelled(plane, style$labels, style$col, style$pch, style$cex / 2)
}

plot_weights <- function(fit, style) {
  weights <- abs(dimension_weights(fit) %||% refuse_plot("weights", "dimension weights"))
  if (!is.null(fit[["weights"]])) {
    weights <- fit$weights
  }
  plane <- plane_of(with_row_labels(weights, rownames(dimension_weights(fit))), style$dimensions)
  open_map(plane, style$dimensions, style$overrides, "Dimension weights")
  if (length(style$dimensions) == 2L) {
    graphics::abline(0, 1, col = "grey70", lty = 2)
  }
  draw_labelled(plane, style$labels, style$col, style$pch, style$cex)
}

plot_sources <- function(fit, style) {
  if (!inherits(fit, c("smacofrs_three_way", "smacofrs_ismacof", "smacofrs_psmacof"))) {
    refuse_plot("sources", "several sources or groups")
  }
  planes <- lapply(source_spaces(fit), plane_of, style$dimensions)
  old <- graphics::par(
    mfrow = grDevices::n2mfrow(min(length(planes), 16L)), mar = c(0.5, 0.5, 1.5, 0.5)
  )
  on.exit(graphics::par(old))
  overrides <- utils::modifyList(
    list(xaxt = "n", yaxt = "n", xlab = "", ylab = ""), style$overrides
  )
  for (k in seq_along(planes)) {
    open_map(
      planes[[k]], style$dimensions, overrides, names(planes)[k] %||% k, do.call(rbind, planes)
    )
    draw_labelled(planes[[k]], style$labels, style$col, style$pch, style$cex)
  }
}
