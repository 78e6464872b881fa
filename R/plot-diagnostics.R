# The plots that show how well a fit does.

most_pairs_plotted <- 5e4

plotted_pairs <- function(fit) {
  pairs <- fit_pairs(fit, most_pairs_plotted)
  pairs[pairs$weight > 0, ]
}

# Sorts the pairs along each transformation, which the column `curve` numbers.
with_curve_order <- function(pairs, fit) {
  pairs$curve <- if (identical(fit[["conditionality"]], "row")) pairs$i else pairs$source
  pairs[order(pairs$curve, pairs$delta, pairs$dhat), ]
}

shepard_axis <- function(fit, pairs, given) {
  if (is.null(given)) {
    return(pairs$delta)
  }
  if (inherits(fit, "smacofrs_unfolding")) {
    return(aligned_rectangle(given, "shepard.x", dimnames(fit$obsdiss))[pairs$position])
  }
  labels <- rownames(fit_points(fit))
  square_for(list(labels = labels), given, c("delta", "shepard.x"), NA_real_)[cbind(
    pairs$i, pairs$j
  )]
}

plot_shepard <- function(fit, style, given) {
  pairs <- with_curve_order(plotted_pairs(fit), fit)
  x <- shepard_axis(fit, pairs, given)
  open_plot(
    x, c(0, pairs$distance, pairs$dhat), style$overrides, main = "Shepard diagram",
    xlab = if (is.null(given)) "Dissimilarities" else "Proximities", ylab = "Distances"
  )
  draw_points(x, pairs$distance, "grey60", style$pch, style$cex * 0.8)
  curves <- split(seq_along(x), pairs$curve)
  colours <- rep_len(style$col, length(curves))
  for (k in seq_along(curves)) {
    members <- curves[[k]]
    graphics::lines(
      x[members], pairs$dhat[members], col = colours[k], lwd = if (length(curves) == 1L) 2 else 0.5
    )
  }
  active <- fit[["active"]][pairs$position]
  if (any(active)) {
    graphics::points(x[active], pairs$distance[active], col = accent, pch = 1, cex = 1.5, lwd = 1.5)
    graphics::legend("topleft", "active bound", col = accent, pch = 1, pt.cex = 1.5, bty = "n")
  }
}

plot_residuals <- function(fit, style) {
  pairs <- plotted_pairs(fit)
  summed <- inherits(fit, "smacofrs_three_way")
  plane <- cbind(pairs$dhat, pairs$distance)
  titles <- c("Disparities", "Distances")
  if (summed) {
    plane <- rowsum(cbind(pairs$distance, pairs$dhat - pairs$distance), pairs$position)
    titles <- paste(c("Distances", "Residuals"), "summed over the sources")
  }
  open_plot(
    plane[, 1L], plane[, 2L], style$overrides, main = "Residuals", xlab = titles[1L],
    ylab = titles[2L], asp = if (summed) NA else 1
  )
  draw_points(plane[, 1L], plane[, 2L], "grey50", style$pch, style$cex * 0.8)
  graphics::abline(0, if (summed) 0 else 1, col = style$col[1L])
}

plot_shares <- function(shares, what, style) {
  shares <- sort(shares, decreasing = TRUE)
  ranks <- seq_along(shares)
  open_plot(
    ranks, c(0, shares), style$overrides, main = "Stress decomposition",
    xlab = paste0(what, ", worst first"), ylab = "Share of stress (%)",
    xlim = c(0, 1.03 * length(ranks)), ylim = c(0, 1.15 * max(shares))
  )
  if (length(shares) <= most_labels) {
    graphics::segments(ranks, 0, ranks, shares, col = "grey85")
  }
  draw_points(ranks, shares, style$col, style$pch, style$cex)
  label_stems(shares, label_options(style$labels, length(shares)))
}

# Labels run up along the stems if there is room between these.
label_stems <- function(shares, options) {
  ranks <- seq_along(shares)
  if (graphics::xinch(1.4 * max(options$cex) * graphics::strheight("M", "inches")) > 1) {
    return(draw_labels(ranks, shares, names(shares), options))
  }
  labels <- ifelse(rep_len(options$label, length(ranks)), names(shares), "")
  graphics::text(
    ranks, max(0, graphics::par("usr")[3L]), labels,
    srt = 90, adj = c(0, -0.4), col = options$col, cex = options$cex
  )
}

plot_histogram <- function(fit, style, fill) {
  pairs <- plotted_pairs(fit)
  breaks <- pretty(pairs$delta, max(2L, grDevices::nclass.Sturges(pairs$delta)), min.n = 1L)
  if (length(breaks) < 2L) {
    breaks <- breaks + c(-0.5, 0.5)
  }
  bins <- findInterval(pairs$delta, breaks, left.open = TRUE, all.inside = TRUE)
  totals <- tapply(pairs$weight, factor(bins, seq_along(breaks[-1L])), sum, default = 0)
  open_plot(
    breaks, c(0, totals), style$overrides, main = "Weighted histogram", xlab = "Dissimilarities",
    ylab = "Total weight"
  )
  graphics::rect(utils::head(breaks, -1L), 0, breaks[-1L], totals, col = fill %||% "grey80")
}

plot_history <- function(fit, style) {
  iterations <- seq_along(fit$history)
  open_plot(
    iterations, fit$history, style$overrides, main = "Convergence", xlab = "Iteration",
    ylab = history_name(fit)
  )
  graphics::lines(
    iterations, fit$history, type = if (length(iterations) < 50L) "o" else "l", col = style$col,
    pch = style$pch
  )
}

history_name <- function(fit) {
  own <- c(pstress = "Penalized stress", sstress = "S-stress", vaf = "Variance not accounted for")
  c(own[lengths(unclass(fit)[names(own)]) > 0L], stress_name(fit))[[1L]]
}
