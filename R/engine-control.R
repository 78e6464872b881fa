#' Arguments that all fitting functions share
#'
#' Every model runs on one loop, so these arguments mean the same everywhere.
#'
#' @param itmax The most iterations. Reaching it gives a warning.
#' @param eps The run stops when an iteration lowers the loss by less than this.
#' @param verbose Print a line for each iteration (of the first start)?
#' @param accelerate Use Anderson acceleration? It needs far fewer passes over
#'   the pairs, never raises the loss and keeps all constraints, but it may end
#'   in another local minimum than the plain iterations do.
#' @param nstart The number of starts: the usual one, and `nstart - 1` random
#'   ones from R's generator. The best fit is returned. They run on threads, or
#'   through the future package if you have set a plan, with the same result.
#' @param threads The most threads to use. Results do not depend on it.
#' @param progress Show a progress bar once the fit has taken two seconds?
#' @name fit-controls
#' @seealso [fit-methods] for the fields that every fit has.
NULL

# Checks the arguments that all fitting functions share.
read_control <- function(itmax, eps, verbose, accelerate, nstart, threads, progress) {
  if (!is_number(eps)) {
    abort("`eps` must be a number, not ", shown_value(eps), ".")
  }
  # `Inf` means no limit.
  if (is_number(itmax)) {
    itmax <- min(itmax, .Machine$integer.max)
  }
  list(
    itmax = check_count(itmax, "itmax"),
    eps = as.double(eps),
    verbose = check_flag(verbose, "verbose"),
    accelerate = check_flag(accelerate, "accelerate"),
    nstart = check_count(nstart, "nstart"),
    threads = check_threads(threads),
    progress = check_flag(progress, "progress")
  )
}

check_threads <- function(threads) check_count(threads, "threads", most = 1024L)

# Accelerated steps need disparities that follow the configuration.
read_modulus <- function(modulus, control) {
  modulus <- check_count(modulus, "modulus")
  if (control$accelerate) 1L else modulus
}

# A function that draws configurations of the shape and size of `x`.
random_like <- function(x) {
  size <- max(abs(centre(x)))
  spread <- array(if (size > 0) size / 2 else 1, dim(x))
  # n objects span n - 1 dimensions.
  spread[, seq_len(ncol(x)) >= nrow(x)] <- 0
  function() spread * stats::rnorm(length(spread))
}

# A function that draws starts like `start`, with the first `count` blocks random.
random_blocks <- function(start, count = 1L) {
  draws <- lapply(start[seq_len(count)], random_like)
  function() c(lapply(draws, function(draw) draw()), start[-seq_len(count)])
}

# `start`, followed by the other starts that `vary(start)` draws.
all_starts <- function(start, count, vary = random_blocks) {
  draw <- if (count > 1L) vary(start)
  c(list(start), lapply(seq_len(count - 1L), function(k) draw()))
}

# Fits `task` from `start`, a list of matrices, and from the others of `all_starts()`.
run_fit <- function(
  task, start, control, line = stress_line, vary = random_blocks, project = NULL
) {
  several <- control$nstart > 1L
  task$starts <- all_starts(start, control$nstart, vary)
  task$control <- c(control, counted = TRUE)
  bar <- progress_bar(
    control$progress && !control$verbose, if (several) "Starts" else "Iterations",
    if (several) control$nstart else NA
  )
  on.exit(bar$close())
  # A function of the user's can only run in this process, on R's own thread.
  here <- !is.null(project) || control$verbose
  output <- if (several && !here && future_workers() > 0L) {
    run_starts_on_workers(task, bar$poll)
  } else {
    threads <- if (several && !is.null(project)) 1L else control$threads
    report <- function(figures) cat(line(figures), "\n")
    run_engine(task, threads, list(poll = bar$poll, report = report, project = project))
  }
  warn_if_unfinished(output, control)
  output$settings <- task_settings(task)
  output$first_state <- task$starts[[output$best]]
  output
}

warn_if_unfinished <- function(output, control) {
  if (output$stop == "itmax") {
    warn(
      "The fit reached `itmax = ", control$itmax, "` before it converged. Raise `itmax`",
      if (!control$accelerate) ", or set `accelerate = TRUE`", ".",
      class = "itmax"
    )
  }
}

task_settings <- function(task) {
  task[names(task) %in% c("constraint", "modulus", "relaxation", "raw_eps")]
}

run_starts_on_workers <- function(task, poll) {
  count <- length(task$starts)
  blocks <- index_blocks(count, ceiling(count / future_workers()))
  make_input <- function(k) replace(task, "starts", list(task$starts[blocks[[k]]]))
  outputs <- run_blocks(length(blocks), make_input, 1L, poll, lengths(blocks))
  losses <- unlist(lapply(outputs, `[[`, "start_losses"))
  configurations <- lapply(outputs, function(output) {
    if (length(output$start_losses) > 1L) output$start_configurations else output$state[1L]
  })
  best <- outputs[[which.min(vapply(outputs, `[[`, 0, "loss"))]]
  best$best <- as.double(which.min(losses))
  best$start_losses <- losses
  best$start_configurations <- unlist(configurations, recursive = FALSE)
  best
}
