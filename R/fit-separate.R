# Three-way scaling without a constraint, in which each source has a map of its own.

# `usual` is the start without chance, whose first map stands in for the group space.
run_separate <- function(task, start, usual, control) {
  if (control$nstart == 1L && !control$search) {
    output <- run_fit(task, start, control, raw_stress_line)
  } else {
    output <- no_worse_than_one_start(run_each_source(task, start, control), task, start, control)
  }
  if (!identical(output$first_state, usual)) {
    evaluation <- fit_input(task, list(usual), quiet_control(0L, 0))
    output$resized_start <- run_engine(evaluation, control$threads)$resized_start
    output$state$spaces <- lapply(output$state$spaces, function(space) {
      space %*% procrustes_match(output$resized_start, space)$rotation
    })
  }
  output
}

# One start is seldom the best for all sources, so each is fitted alone.
run_each_source <- function(task, start, control) {
  m <- length(task$tables)
  # `eps` applies to the sum of the losses.
  control$eps <- control$eps / m
  vary <- function(start) {
    draw <- random_like(start$spaces[[1L]])
    function() list(spaces = list(draw()))
  }
  runs <- without_repeated_warnings(lapply(seq_len(m), function(k) {
    own <- replace(task, "tables", list(task$tables[k]))
    run_fit(own, list(spaces = start$spaces[k]), control, raw_stress_line, vary)
  }))
  joined_runs(runs)
}

# In a joint run the quick sources go on with the slow ones, and may so end a little lower.
no_worse_than_one_start <- function(output, task, start, control) {
  control[c("nstart", "search", "verbose")] <- list(1L, FALSE, FALSE)
  joint <- holding_warnings(run_fit(task, start, control))$value
  if (joint$loss < output$loss && joint$stop == output$stop) {
    solution <- c("state", "loss", "losses", "dhat", "history")
    output[solution] <- joint[solution]
    output$start_losses[1L] <- joint$loss
  }
  output
}

# The runs of the sources as one run. Its k-th start is made of each source's k-th best.
joined_runs <- function(runs) {
  each <- function(name) lapply(runs, `[[`, name)
  joined <- function(name) unlist(each(name), recursive = FALSE)
  steps <- seq_len(max(lengths(each("history"))))
  padded <- lapply(each("history"), function(history) history[pmin(steps, length(history))])
  unfinished <- setdiff(joined("stop"), "eps")
  starts <- seq_len(min(lengths(each("start_losses"))))
  ranked <- lapply(runs, function(run) order(run$start_losses)[starts])
  losses <- Map(function(run, order) run$start_losses[order], runs, ranked)
  maps <- Map(function(run, order) aligned_starts(run)[order], runs, ranked)
  list(
    state = list(spaces = lapply(runs, function(run) run$state$spaces[[1L]])),
    loss = sum(joined("loss")),
    losses = joined("losses"),
    scales = joined("scales"),
    dhat = joined("dhat"),
    history = Reduce(`+`, padded),
    passes = max(joined("passes")),
    stop = c(unfinished, "eps")[1L],
    best = 1,
    search = joined_searches(runs),
    start_losses = Reduce(`+`, losses),
    start_configurations = lapply(starts, function(k) do.call(rbind, lapply(maps, `[[`, k)))
  )
}

# The search of the source that was hardest to settle, with the unsettled objects of all.
joined_searches <- function(runs) {
  if (is.null(runs[[1L]]$search)) {
    return(NULL)
  }
  found <- vapply(runs, function(run) if (run$search$perfect) Inf else length(run$search$found), 0)
  hardest <- runs[[which.min(found)]]
  unsettled <- sort(unique(unlist(lapply(runs, unsettled_points))))
  c(hardest$search, list(starts = length(hardest$start_losses), unsettled = unsettled))
}

# Each start's last map, turned towards the best, so that the sources' maps can be stacked.
aligned_starts <- function(run) {
  best <- run$state$spaces[[1L]]
  lapply(run$start_configurations, function(x) x %*% procrustes_match(best, x)$rotation)
}
