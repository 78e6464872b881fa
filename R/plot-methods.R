#' Plot a fit
#'
#' | `plot.type` | shows |
#' | --- | --- |
#' | `"confplot"` | the map, with its surface or slide vector if it has one |
#' | `"Shepard"` | distances and disparities against dissimilarities, active bounds marked |
#' | `"resplot"` | distances against disparities |
#' | `"stressplot"` | stress per point |
#' | `"bubbleplot"` | the map, with larger bubbles for worse fitting points |
#' | `"histogram"` | the weighted dissimilarities |
#' | `"history"` | the loss by iteration |
#' | `"weights"` | the dimension weights of sources, groups or columns |
#' | `"sources"` | each source's own space |
#' | `"sourcestress"` | stress per source |
#'
#' For three-way fits, `"resplot"` has residuals against distances, both summed
#' over the sources.
#'
#' Maps have equal scales. A map of one dimension is spread out by rank. A slide
#' vector too short to see is drawn longer, and the plot says by how much. Labels
#' move aside to stay inside the frame and off each other, and are left out for
#' more than 150 points unless you ask for them. Diagrams of the pairs show at
#' most 50,000, and maps at most 200,000 points.
#'
#' @param x A fit.
#' @param plot.type See the table.
#' @param plot.dim The two dimensions to show.
#' @param sphere Draw the surface of a curved model?
#' @param bubscale A factor for the bubbles' size.
#' @param col,type,pch,cex How the points are drawn.
#' @param label.conf,label.conf.rows,label.conf.columns A list of `label` (draw
#'   them?), `pos` (the preferred side, as in [text()]), `col` and `cex`.
#' @param hull.conf A list of `hull` (draw convex hulls?), `ind` (each point's
#'   group), `col` and `lwd`.
#' @param shepard.x Values for the Shepard diagram's horizontal axis, such as the
#'   original similarities.
#' @param identify Label only the points that you click on?
#' @param col.hist The colour of the histogram's bars.
#' @param what For unfolding, which points to show.
#' @param col.rows,col.columns,col.dhat For unfolding, the colours of the rows,
#'   the columns and the disparities.
#' @param joint,plot.array Accepted for old scripts. The map is joint unless
#'   `what` says otherwise, and the sources share one Shepard diagram.
#' @param ... Graphical parameters such as `main`, `xlab`, `ylab`, `xlim`, `ylim` and `asp`.
#' @return `x`, invisibly.
#' @seealso [plot3d()], [autoplot.smacofrs_fit()]
#' @examples
#' fit <- mds(1 - ekman, type = "ordinal")
#' plot(fit)
#' plot(fit, plot.type = "Shepard")
#' plot(indscal(helm), plot.type = "sources")
#' @export
plot.smacofrs_fit <- function(
  x, plot.type = "confplot", plot.dim = c(1, 2), sphere = TRUE, bubscale = 1, col = 1,
  label.conf = list(), hull.conf = list(), shepard.x = NULL, identify = FALSE, type = "p", pch = 20,
  cex = 1, col.hist = NULL, plot.array = NULL, ...
) {
  types <- c(
    "confplot", "Shepard", "resplot", "stressplot", "bubbleplot", "histogram", "history", "weights",
    "sources", "sourcestress"
  )
  plot.type <- check_choice(plot.type, "plot.type", types)
  style <- list(
    dimensions = read_plot_dimensions(plot.dim, ncol(fit_points(x))), surface = sphere, col = col,
    pch = pch, cex = cex, type = type, labels = label.conf, hull = hull.conf, identify = identify,
    overrides = list(...)
  )
  switch(
    plot.type,
    confplot = plot_configuration(x, style),
    bubbleplot = plot_bubbles(x, style, bubscale),
    weights = plot_weights(x, style),
    sources = plot_sources(x, style),
    Shepard = plot_shepard(x, style, shepard.x),
    resplot = plot_residuals(x, style),
    stressplot = plot_shares(point_shares(x), "Objects", style),
    sourcestress = plot_shares(
      source_shares(x) %||% refuse_plot(plot.type, "several sources"), "Sources", style
    ),
    histogram = plot_histogram(x, style, col.hist),
    history = plot_history(x, style)
  )
  invisible(x)
}

refuse_plot <- function(type, needs) {
  abort("`plot.type = ", quoted(type), "` needs a fit with ", needs, ".")
}

#' @rdname plot.smacofrs_fit
#' @export
plot.smacofrs_unfolding <- function(
  x, plot.type = "confplot", what = c("both", "columns", "rows"), plot.dim = c(1, 2),
  col.rows = "#C77C88", col.columns = "#2166AC", label.conf.rows = list(),
  label.conf.columns = list(), col.dhat = NULL, joint = TRUE, pch = 20, cex = 1, type = "p", ...
) {
  if (is.na(pmatch(plot.type[1L], "confplot"))) {
    plot.smacofrs_fit(x, plot.type, plot.dim, col = col.dhat %||% 1, pch = pch, cex = cex, ...)
    return(invisible(x))
  }
  what <- check_choice(what, "what", c("both", "columns", "rows"))
  dimensions <- read_plot_dimensions(plot.dim, x$ndim)
  plane <- plane_of(fit_points(x), dimensions)
  # Columns come first, so that their labels get the best places.
  sets <- list(
    columns = list(at = x$nind + seq_len(x$nobj), col = col.columns, labels = label.conf.columns),
    rows = list(at = seq_len(x$nind), col = col.rows, labels = label.conf.rows)
  )[if (what == "both") 1:2 else what]
  shown <- unlist(lapply(sets, `[[`, "at"))
  circled <- c(identical(x$settings$rows, "circle"), identical(x$settings$columns, "circle"))
  circle <- if (any(circled) && x$ndim == 2L) {
    unit_circle() * sqrt(sum(plane[if (circled[1L]) 1L else nrow(plane), ]^2))
  }
  open_map(plane[shown, , drop = FALSE], dimensions, list(...), "Joint configuration", circle)
  if (!is.null(circle)) {
    graphics::lines(circle, col = "grey70", lty = 2)
  }
  for (set in rev(sets)) {
    draw_points(plane[set$at, 1L], plane[set$at, 2L], set$col, pch, cex, type)
  }
  options <- lapply(sets, function(set) label_options(set$labels, length(set$at), set$col))
  merged <- lapply(c(label = "label", col = "col", cex = "cex"), function(name) {
    unlist(
      Map(function(own, set) rep_len(own[[name]], length(set$at)), options, sets),
      use.names = FALSE
    )
  })
  draw_labels(
    plane[shown, 1L], plane[shown, 2L], rownames(plane)[shown],
    c(merged, list(pos = options[[1L]]$pos))
  )
  invisible(x)
}
