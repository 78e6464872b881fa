#' Bootstrap of a map
#'
#' Resamples the rows of the data that the dissimilarities came from, refits the
#' model, and matches each map to the fit's by [Procrustes()]. See [replicates].
#'
#' @param object A fit from [mds()].
#' @param data The data, with a column for each object.
#' @param method.dat How the dissimilarities came from the columns: a correlation
#'   (`"pearson"`, `"spearman"`, `"kendall"`) passed through [sim2diss()], a method
#'   of [stats::dist()], or a function that takes the data and returns them.
#' @param nrep The number of replicates.
#' @param alpha One less the confidence level.
#' @param verbose Print each replicate's stress?
#' @param ... Passed to [sim2diss()], or to your function.
#' @inheritParams fit-controls
#' @return A list of class `smacofrs_bootstrap`:
#' \item{conf, bootconf}{The fit's map, and the list of matched maps.}
#' \item{cov}{For each object, the covariance of its coordinates.}
#' \item{stressvec, bootci}{The replicates' stress-1, and its percentile interval.}
#' \item{stab}{Stability, as in [jackmds()].}
#' \item{nrep, nobj, alpha, failures, call}{The settings, failed replicates, and the call.}
#' @family tools for stability
#' @examples
#' set.seed(1)
#' boot <- bootmds(mds(sim2diss(cor(mtcars))), mtcars, nrep = 50)
#' boot
#' plot(boot)
#' @export
bootmds <- function(
  object, data, method.dat = "pearson", nrep = 100, alpha = 0.05, verbose = FALSE, ...,
  threads = getOption("smacofrs.threads", 2), progress = interactive()
) {
  check_fit(object, "object", "smacofrs_mds", "`mds()`")
  if (missing(data)) {
    abort("`data` is missing. The bootstrap resamples the rows that the dissimilarities came from.")
  }
  nrep <- check_count(nrep, "nrep", 2)
  alpha <- check_number(alpha, "alpha", most = 1, positive = TRUE)
  table <- dense_table_of(object)
  data <- read_object_data(data, table, is.function(method.dat))
  resample <- function(data) data[sample.int(nrow(data), replace = TRUE), , drop = FALSE]
  make_task <- data_task_maker(object, data, resample, data_dissimilarities(method.dat, table, ...))
  outputs <- run_replicates(nrep, make_task, pair_count(table$n), threads, progress)
  stresses <- replicate_stress(outputs, table$n)
  print_replicates(verbose, "Replication", stresses)
  conf <- object$conf
  maps <- lapply(outputs, function(output) {
    array(
      if (is.null(output)) NA_real_ else procrustes_match(conf, output$conf)$Yhat, dim(conf),
      dimnames(conf)
    )
  })
  good <- maps[!is.na(stresses)]
  stacked <- array(unlist(good), c(dim(conf), length(good)))
  covariances <- lapply(seq_len(table$n), function(i) {
    stats::cov(t(matrix(stacked[i, , ], ncol(conf))))
  })
  structure(
    class = "smacofrs_bootstrap",
    list(
      cov = stats::setNames(covariances, table$labels),
      conf = conf,
      bootconf = maps,
      stressvec = stresses,
      nrep = nrep,
      nobj = table$n,
      alpha = alpha,
      bootci = stats::quantile(stresses, c(alpha / 2, 1 - alpha / 2), na.rm = TRUE),
      stab = stability(stacked, rowMeans(stacked, dims = 2L)),
      failures = attr(outputs, "failures"),
      call = match.call()
    )
  )
}

data_task_maker <- function(fit, data, shuffle, to_table) {
  refit <- refit_maker(fit)
  force(to_table)
  function(k) {
    table <- to_table(shuffle(data))
    if (inherits(table, "error")) table else refit(table)
  }
}

print_replicates <- function(verbose, name, stresses) {
  if (check_flag(verbose, "verbose")) {
    cat(sprintf("%s: %3d Stress: %15.10f\n", name, seq_along(stresses), stresses), sep = "")
  }
}

#' @export
print.smacofrs_bootstrap <- function(x, ...) {
  print_result(
    x,
    "Bootstrap",
    c(
      "Number of objects" = x$nobj,
      "Number of replicates" = x$nrep,
      "Mean stress-1" = figure(mean(x$stressvec, na.rm = TRUE), 4L),
      stats::setNames(figure(x$bootci, 4L), paste0(100 * (1 - x$alpha), "% interval")),
      Stability = figure(x$stab, 4L)
    )
  )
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
