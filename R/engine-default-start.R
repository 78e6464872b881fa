# The start of a symmetric table when the user gives none.

symmetric_start <- function(init, table, ndim, control, transform = list(type = "ratio")) {
  read_start(init, table$labels, ndim, function() {
    default_start(table, ndim, control$threads, transform)
  })
}

is_default_start <- function(init) {
  is.null(init) || (is.character(init) && identical(pmatch(init[1L], "torgerson"), 1L))
}

# Classical scaling fills gaps with the mean, which folds a map that has many.
default_start <- function(table, ndim, threads, transform = list(type = "ratio")) {
  if (!is_mostly_missing(table)) {
    return(classical_start(table, ndim, threads))
  }
  # Without iterations, the result is the engine's own start.
  task <- scaling_task(table, transform, ndim)
  input <- fit_input(task, list(list(conf = NULL)), quiet_control(0L, 0), brief = TRUE)
  run_engine(input, threads)$conf
}

# Do fewer than half of all pairs have a value and a weight? The engine asks the same.
is_mostly_missing <- function(table) {
  known <- if (is.null(table$weights)) {
    length(table$values) - (table$missing %||% engine("scan", values = table$values)$missing)
  } else {
    sum(table$weights > 0 & !is.na(table$values))
  }
  2 * known < pair_count(table$n)
}

# One table of what any of the sources knows: the mean of each pair's values that have weight.
pooled_sources <- function(tables) {
  sums <- counts <- 0
  for (table in tables) {
    known <- as.vector(table_weights(table)) > 0
    sums <- sums + ifelse(known, as.vector(table$values), 0)
    counts <- counts + known
  }
  list(n = tables[[1L]]$n, values = sums / counts)
}

# Geodesic scaling and ALSCAL have a start of their own, which also fills gaps with the mean.
warn_if_start_may_fold <- function(task, start) {
  takes_own <- task$task %in% c("geodesic", "alscal") && is.null(start$conf)
  if (takes_own && all(vapply(task[["tables"]] %||% list(task$table), is_mostly_missing, NA))) {
    warn(
      "Most pairs are missing, so the default start may have folded the map. Set `search = TRUE`.",
      class = "start"
    )
  }
}
