# More labels than this cannot be read, so none is drawn unless asked for.
most_labels <- 150L

label_options <- function(given, count, col = 1) {
  if (!is.list(given)) {
    abort("Label options must be a list, such as `list(label = FALSE)`.")
  }
  utils::modifyList(list(label = count <= most_labels, pos = 3, col = col, cex = 0.8), given)
}

# The places to try, as multiples of half a label's width and height: the
# preferred side (1 to 4, as in text()), the other sides, the corners, then further out.
label_places <- function(pos) {
  sides <- rbind(c(0, -1), c(-1, 0), c(0, 1), c(1, 0), c(1, 1), c(-1, 1), c(1, -1), c(-1, -1))
  sides <- sides[unique(c(intersect(pos[1L], 1:4), 3L, 4L, 2L, 1L, 5:8)), ]
  cbind(sides[rep(1:8, 6L), ], reach = rep(0:5, each = 8L))
}

# The centre of each label, such that it is inside the frame and covers no other
# label or point. NA for one that fits nowhere.
place_labels <- function(x, y, widths, heights, gap, frame, pos = 3) {
  places <- label_places(pos)
  centres <- matrix(NA_real_, length(x), 3L)
  frame <- c(range(frame[1:2]), range(frame[3:4]))
  for (i in which(x >= frame[1L] & x <= frame[2L] & y >= frame[3L] & y <= frame[4L])) {
    across <- x[i] + places[, 1L] * (widths[i] / 2 + gap[1L] * (1 + 2.5 * places[, 3L]))
    up <- y[i] + places[, 2L] * (heights[i] / 2 + gap[2L] * (1 + 2.5 * places[, 3L]))
    covers <- function(at_x, at_y, width, height) {
      near_x <- abs(outer(at_x, across, `-`)) < (width + widths[i]) / 2
      colSums(near_x & abs(outer(at_y, up, `-`)) < (height + heights[i]) / 2, na.rm = TRUE)
    }
    inside <- across - widths[i] / 2 >= frame[1L] &
      across + widths[i] / 2 <= frame[2L] &
      up - heights[i] / 2 >= frame[3L] &
      up + heights[i] / 2 <= frame[4L]
    free <- which(
      inside & covers(centres[, 1L], centres[, 2L], widths + gap[1L], heights + gap[2L] / 2) == 0
    )
    best <- free[which.min(covers(x, y, gap[1L], gap[2L])[free] + places[free, 3L] / 3)]
    if (length(best) > 0L) centres[i, ] <- c(across[best], up[best], places[best, 3L])
  }
  centres
}

draw_labels <- function(x, y, labels, options) {
  shown <- rep_len(options$label, length(x))
  if (is.null(labels) || !any(shown)) {
    return(invisible())
  }
  each <- function(values) rep_len(values, length(shown))[shown]
  x <- x[shown]
  y <- y[shown]
  labels <- as.character(labels[shown])
  cex <- each(options$cex)
  gap <- abs(graphics::par("cxy")) * c(0.4, 0.3)
  widths <- abs(graphics::strwidth(labels)) * cex
  heights <- abs(graphics::strheight(labels)) * cex * 1.2
  centres <- place_labels(x, y, widths, heights, gap, graphics::par("usr"), options$pos)
  far <- which(centres[, 3L] > 0)
  edge <- function(at, centre, size) pmin(pmax(at, centre - size / 2), centre + size / 2)
  graphics::segments(
    x[far], y[far], edge(x, centres[, 1L], widths)[far], edge(y, centres[, 2L], heights)[far],
    col = "grey70"
  )
  graphics::text(centres[, 1L], centres[, 2L], labels, cex = cex, col = each(options$col))
}
