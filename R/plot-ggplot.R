# Draws the description of a figure with ggplot2.

# ggplot2's sizes for one unit of base graphics' `cex` and `lwd`.
gg_point_size <- 2.4
gg_text_size <- 3.7
gg_line_width <- 0.45

as_ggplot <- function(figure, style) {
  panels <- figure$panels
  limits <- figure_limits(panels %||% list(figure))
  facets <- if (!is.null(panels)) gg_facets(figure)
  if (!is.null(panels)) {
    figure <- merged_panels(panels)
  }
  legend <- figure_legend(figure)
  # The plot's own data are those that users will want to map and facet.
  main <- intersect(c("objects", "pairs", names(figure$layers)), names(figure$layers))[1L]
  geoms <- lapply(names(figure$layers), function(name) {
    gg_layer(figure$layers[[name]], legend$entries, is_main = name == main)
  })
  data <- figure$layers[[main]]$data
  mapping <- c(x = "x", y = "y", label = if ("object" %in% names(data)) "object")
  ggplot2::ggplot(data, gg_mapping(mapping)) +
    geoms +
    gg_labels(figure, limits) +
    gg_legend(legend) +
    gg_size_key(figure_size_key(figure)) +
    gg_frame(figure, limits) +
    facets +
    gg_legend_place(style$legend_place)
}

# `columns` names the column for each aesthetic.
gg_mapping <- function(columns) do.call(ggplot2::aes, lapply(columns, as.name))

# One figure, whose layers and labels say in a column `panel` where they belong.
merged_panels <- function(panels) {
  titles <- make.unique(names(panels))
  stack <- function(name, field) {
    tables <- lapply(seq_along(panels), function(k) {
      table <- panels[[k]]$layers[[name]][[field]]
      if (NROW(table) > 0L) cbind(table, panel = factor(titles[k], titles))
    })
    do.call(rbind, tables)
  }
  figure <- panels[[1L]]
  for (name in names(figure$layers)) {
    figure$layers[[name]]$data <- stack(name, "data") %||% figure$layers[[name]]$data
    figure$layers[[name]]$labels <- stack(name, "labels")
  }
  figure
}

gg_facets <- function(figure) {
  no_axes <- ggplot2::theme(
    axis.text = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank()
  )
  list(ggplot2::facet_wrap("panel", ncol = figure$grid[2L]), if (!figure$axes) no_axes)
}

# The aesthetics that tell the legend's entries apart.
keyed_aesthetics <- function(entries) {
  differs <- function(values) length(unique(values)) > 1L
  c("colour", if (differs(entries$shape)) "shape", if (differs(entries$line)) "linetype")
}

# The geom of a kind of layer, the `columns` that place it, and its `looks`.
gg_parts <- function(layer) {
  data <- layer$data
  width <- layer[["width"]] * gg_line_width
  switch(
    layer$kind,
    points = list(
      geom = if (layer$type == "n") ggplot2::geom_blank else ggplot2::geom_point,
      looks = if (layer$type != "n") gg_point_looks(data)
    ),
    paths = list(
      geom = ggplot2::geom_path, columns = c(group = "path"),
      looks = list(colour = data$colour, linetype = data$line, linewidth = width)
    ),
    polygons = list(
      geom = ggplot2::geom_polygon, columns = c(group = "path"),
      looks = list(
        colour = data$colour, fill = data$fill, alpha = layer$fill_opacity, linewidth = width
      )
    ),
    segments = list(
      geom = ggplot2::geom_segment, columns = c(xend = "x_end", yend = "y_end"),
      looks = list(colour = data$colour, linetype = "solid", linewidth = width),
      settings = if (layer$head > 0) {
        list(arrow = ggplot2::arrow(length = ggplot2::unit(layer$head, "inches")))
      }
    ),
    upright_text = list(
      geom = ggplot2::geom_text, columns = c(label = "text"),
      looks = list(colour = data$colour, size = data$size * gg_text_size),
      settings = list(angle = 90, hjust = 0, vjust = -0.4)
    )
  )
}

# What is plain is left unset, so that the theme or a user's aes() can set it.
gg_point_looks <- function(data) {
  plain_symbol <- all(data$shape %in% 20L) && all(data$size %in% 1)
  looks <- list(
    colour = if (!all(data$colour == "#000000")) data$colour,
    shape = if (!plain_symbol) data$shape,
    size = if (!plain_symbol) data$size * gg_point_size,
    alpha = if (!all(data$opacity == 1)) data$opacity
  )
  Filter(Negate(is.null), looks)
}

gg_layer <- function(layer, entries, is_main) {
  data <- layer$data
  if (nrow(data) == 0L) {
    return(NULL)
  }
  parts <- gg_parts(layer)
  columns <- c(x = "x", y = "y", parts$columns)
  in_legend <- !is.null(layer$legend)
  if ("key" %in% names(data)) {
    keyed <- if (in_legend) keyed_aesthetics(entries) else c("colour", "fill")
    available <- c("colour", names(parts$looks), if (layer$kind == "points") "shape")
    columns[intersect(keyed, available)] <- "key"
  }
  if (!is.null(layer$size_key)) {
    data$drawn_size <- data$size * gg_point_size
    columns["size"] <- "drawn_size"
  }
  looks <- parts$looks[setdiff(names(parts$looks), names(columns))]
  arguments <- list(
    mapping = gg_mapping(columns), inherit.aes = is_main, na.rm = TRUE,
    data = if (!is_main || !is.null(layer$size_key)) data,
    show.legend = gg_shown_guides(layer, is_main)
  )
  do.call(parts$geom, c(arguments, lapply(looks, one_if_equal), parts$settings))
}

gg_shown_guides <- function(layer, is_main) {
  if (is_main || !is.null(layer$legend)) {
    return(NA)
  }
  if (is.null(layer$size_key)) FALSE else c(size = TRUE, colour = FALSE, shape = FALSE)
}

one_if_equal <- function(values) if (length(unique(values)) == 1L) values[1L] else values

# The shares of the axes by which a label starts out towards its preferred side.
gg_nudge <- c(x = 0.06, y = 0.025)

gg_labels <- function(figure, limits) {
  labels <- figure_labels(figure)
  if (NROW(labels) == 0L) {
    return(NULL)
  }
  if (!anyNA(labels$point)) {
    # So that a user's facets split the labels along with their points.
    objects <- figure$layers$objects$data
    facets <- intersect(c("set", "group"), names(objects))
    labels[facets] <- objects[match(labels$point, objects$point), facets, drop = FALSE]
  }
  keyed <- !anyNA(labels$key)
  looks <- list(size = labels$size * gg_text_size, fontface = labels$face)
  if (!keyed) {
    looks$colour <- labels$colour
  }
  arguments <- c(
    list(
      mapping = gg_mapping(c(x = "x", y = "y", label = "text", colour = if (keyed) "key")),
      data = labels, inherit.aes = FALSE, show.legend = FALSE
    ),
    lapply(looks, one_if_equal)
  )
  most_in_panel <- max(table(labels[["panel"]] %||% rep(1L, nrow(labels))))
  if (most_in_panel > most_labels_placed || !requireNamespace("ggrepel", quietly = TRUE)) {
    return(do.call(ggplot2::geom_text, c(arguments, vjust = -0.7)))
  }
  side <- match(labels$side, 1:4, nomatch = 3L)
  repelling <- list(
    nudge_x = label_directions$x[side] * gg_nudge[["x"]] * diff(limits$x),
    nudge_y = label_directions$y[side] * gg_nudge[["y"]] * diff(limits$y),
    max.overlaps = Inf, seed = 1L, box.padding = 0.15, segment.alpha = 0.5, segment.size = 0.3
  )
  if (NROW(figure$layers$objects$data) > most_row_numbers) {
    # A white edge keeps a label legible on a cloud of points.
    repelling$bg.colour <- "white"
  }
  do.call(ggrepel::geom_text_repel, c(arguments, repelling))
}

gg_legend <- function(legend) {
  if (is.null(legend)) {
    return(NULL)
  }
  entries <- legend$entries
  scale <- function(make, values, ...) {
    make(values = stats::setNames(values, entries$text), limits = entries$text, ...)
  }
  keyed <- keyed_aesthetics(entries)
  symbols <- list(alpha = 1, size = entries$size * gg_point_size)
  list(
    scale(ggplot2::scale_colour_manual, entries$colour),
    scale(ggplot2::scale_fill_manual, entries$colour, guide = "none"),
    if ("shape" %in% keyed) scale(ggplot2::scale_shape_manual, entries$shape),
    if ("linetype" %in% keyed) scale(ggplot2::scale_linetype_manual, entries$line),
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = symbols)),
    ggplot2::labs(colour = legend$title, shape = legend$title, linetype = legend$title)
  )
}

gg_size_key <- function(key) {
  if (!is.null(key)) {
    sizes <- key$entries$size * gg_point_size
    symbols <- list(colour = key$entries$colour, alpha = 1)
    ggplot2::scale_size_identity(
      key$title, breaks = sizes, labels = key$entries$text,
      limits = function(drawn) range(drawn, sizes),
      guide = ggplot2::guide_legend(override.aes = symbols)
    )
  }
}

gg_legend_place <- function(place) {
  if (place %in% c("none", "top", "bottom", "left", "right")) {
    ggplot2::theme(legend.position = place)
  }
}

gg_frame <- function(figure, limits) {
  # Fixed limits would cut off what users add, so they are only for layers that must be cut.
  cut <- if (!all(vapply(figure$layers, `[[`, NA, "framed"))) limits
  coordinates <- if (figure$equal_scales) ggplot2::coord_equal else ggplot2::coord_cartesian
  list(
    ggplot2::expand_limits(x = limits$x, y = limits$y),
    if (figure$equal_scales || !is.null(cut)) coordinates(xlim = cut$x, ylim = cut$y),
    if (!is.null(figure$x_breaks)) ggplot2::scale_x_continuous(breaks = figure$x_breaks),
    ggplot2::labs(
      x = figure$x_title, y = figure$y_title,
      caption = if (length(figure$notes) > 0L) paste(figure$notes, collapse = "\n")
    )
  )
}
