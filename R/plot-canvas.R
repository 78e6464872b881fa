# Opens a plot. `overrides` are the user's graphical parameters, which win over ours in `...`.
open_plot <- function(x, y, overrides, ...) {
  arguments <- list(type = "n", ...)
  arguments[names(overrides)] <- overrides
  do.call(
    graphics::plot.default,
    c(list(range(x, finite = TRUE), range(y, finite = TRUE)), arguments)
  )
}

padded <- function(x, share = 0.08) grDevices::extendrange(x, f = share)

read_plot_dimensions <- function(dimensions, available, count = 2L) {
  if (available == 1L && count == 2L) {
    return(1L)
  }
  if (
    !is.numeric(dimensions) ||
      length(dimensions) != count ||
      !all(dimensions %in% seq_len(available))
  ) {
    abort("`plot.dim` must be ", count, " dimensions of the ", available, " that the fit has.")
  }
  dimensions
}

# Two columns to draw. A single dimension is spread out by rank, so that labels have room.
plane_of <- function(points, dimensions) {
  if (length(dimensions) == 2L) {
    return(points[, dimensions, drop = FALSE])
  }
  cbind(points[, 1L, drop = FALSE], rank(points[, 1L], ties.method = "first"))
}

# Opens a map with equal scales that has room for `plane` and for `more` points.
open_map <- function(plane, dimensions, overrides, main, more = NULL) {
  all <- rbind(plane, more)
  flat <- length(dimensions) == 1L
  if (flat) {
    overrides$asp <- NULL
  }
  open_plot(
    all[, 1L], all[, 2L], overrides, main = main, xlab = paste("Dimension", dimensions[1L]),
    ylab = if (flat) "Rank" else paste("Dimension", dimensions[2L]), xlim = padded(all[, 1L]),
    ylim = padded(all[, 2L]), asp = if (flat) NA else 1
  )
}

# Many points are drawn smaller and translucent, and of very many only a sample.
draw_points <- function(x, y, col = 1, pch = 20, cex = 1, type = "p", most = 2e5) {
  count <- length(x)
  if (count > 2000L) {
    cex <- cex * max(0.25, (2000 / count)^0.25) * 0.6
    translucent <- isTRUE(grDevices::dev.capabilities("semiTransparency")$semiTransparency)
    if (translucent) col <- grDevices::adjustcolor(col, max(0.15, min(0.7, (2000 / count)^0.4)))
  }
  kept <- if (count > most) thinned(count, most) else seq_len(count)
  pick <- function(values) if (length(values) == 1L) values else rep_len(values, count)[kept]
  graphics::points(x[kept], y[kept], col = pick(col), pch = pick(pch), cex = pick(cex), type = type)
}

draw_labelled <- function(plane, labels = list(), ...) {
  draw_points(plane[, 1L], plane[, 2L], ...)
  draw_labels(plane[, 1L], plane[, 2L], rownames(plane), label_options(labels, nrow(plane)))
}

# Leaves out arrows too short to have a direction, of which arrows() would warn.
draw_arrows <- function(from, to, length = 0.08, ...) {
  inches <- (to - from) / rep(c(graphics::xinch(), graphics::yinch()), each = nrow(to))
  long <- rowSums(inches^2) > 1e-5
  graphics::arrows(from[long, 1L], from[long, 2L], to[long, 1L], to[long, 2L], length = length, ...)
}

unit_circle <- function() {
  angles <- seq(0, 2 * pi, length.out = 181L)
  cbind(cos(angles), sin(angles))
}

accent <- "#B2182B"
second_accent <- "#2166AC"
