#' @rdname tidiers
#' @exportS3Method ggplot2::autoplot
autoplot.smacofrs_fit <- function(
  object, plot.type = "confplot", plot.dim = c(1, 2), label = NULL, ...
) {
  check_no_dots(...)
  switch(
    check_choice(plot.type, "plot.type", c("confplot", "Shepard", "stressplot", "history")),
    confplot = gg_configuration(object, plot.dim, label),
    Shepard = gg_base(
      with_curve_order(plotted_pairs(object), object), x = "delta", y = "distance"
    ) +
      ggplot2::geom_point(colour = "grey60", size = 0.8) +
      ggplot2::geom_path(gg_mapping(y = "dhat", group = "curve")) +
      ggplot2::labs(x = "Dissimilarities", y = "Distances"),
    stressplot = {
      shares <- utils::head(sort(point_shares(object), decreasing = TRUE), most_labels)
      labels <- make.unique(names(shares))
      gg_base(
        data.frame(object = factor(labels, rev(labels)), share = shares), x = "share", y = "object"
      ) +
        ggplot2::geom_point() +
        ggplot2::labs(x = "Share of stress (%)", y = NULL)
    },
    history = gg_base(
      data.frame(iteration = seq_along(object$history), loss = object$history), x = "iteration",
      y = "loss"
    ) +
      ggplot2::geom_line() +
      ggplot2::labs(x = "Iteration", y = history_name(object))
  )
}

gg_mapping <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

gg_base <- function(data, ...) ggplot2::ggplot(data, gg_mapping(...))

gg_configuration <- function(fit, dimensions, label) {
  dimensions <- read_plot_dimensions(dimensions, ncol(fit_points(fit)))
  plane <- plane_of(fit_points(fit), dimensions)
  data <- data.frame(x = unname(plane[, 1L]), y = unname(plane[, 2L]), object = rownames(plane))
  flat <- length(dimensions) == 1L
  plot <- gg_base(data, x = "x", y = "y", label = "object")
  if (inherits(fit, "smacofrs_unfolding")) {
    data$set <- rep(c("row", "column"), c(fit$nind, fit$nobj))
    plot <- gg_base(data, x = "x", y = "y", label = "object", colour = "set")
  }
  text <- if (requireNamespace("ggrepel", quietly = TRUE)) {
    ggrepel::geom_text_repel(size = 3, max.overlaps = Inf, seed = 1L, show.legend = FALSE)
  } else {
    ggplot2::geom_text(size = 3, vjust = -0.7, show.legend = FALSE)
  }
  plot +
    list(
      if (nrow(data) > 2000L) {
        ggplot2::geom_point(size = 0.3, alpha = 0.3)
      } else {
        ggplot2::geom_point()
      },
      if (label %||% (nrow(data) <= most_labels)) text,
      if (!flat) ggplot2::coord_equal(),
      ggplot2::labs(
        x = paste("Dimension", dimensions[1L]),
        y = if (flat) "Rank" else paste("Dimension", dimensions[2L])
      )
    )
}
