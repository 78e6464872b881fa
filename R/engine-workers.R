# Work goes through the future framework only when the user has set a plan.
future_workers <- function() {
  if (!isNamespaceLoaded("future") || inherits(future::plan(), "sequential")) {
    return(0L)
  }
  min(future::nbrOfWorkers(), 100L)
}

# Runs the engine on `make_input(1)` to `make_input(count)`. Inputs are made here,
# in order, so random ones do not depend on the plan. `sizes` are the units of
# progress in each.
run_blocks <- function(count, make_input, threads, poll, sizes) {
  before <- c(0, cumsum(sizes))
  workers <- future_workers()
  if (workers == 0L) {
    return(lapply(seq_len(count), function(k) {
      nested <- if (!is.null(poll)) function(done) poll(before[k] + done)
      output <- run_engine(make_input(k), threads, list(poll = nested))
      if (!is.null(poll)) {
        poll(before[k + 1L])
      }
      output
    }))
  }
  outputs <- vector("list", count)
  for (round in split(seq_len(count), (seq_len(count) - 1L) %/% workers)) {
    futures <- lapply(round, function(k) engine_future(make_input(k)))
    outputs[round] <- lapply(futures, future::value)
    if (!is.null(poll)) poll(before[max(round) + 1L])
  }
  outputs
}

# Each worker gets one thread: the plan already says how many cores to use.
engine_future <- function(input) {
  force(input)
  # Starting a worker may draw random numbers, which must not reach the user's stream.
  seed <- globalenv()[[".Random.seed"]]
  on.exit(restore_seed(seed))
  limit <- options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  on.exit(options(limit), add = TRUE)
  future::future(
    quote(run_engine(input, threads = 1L)), substitute = FALSE,
    globals = list(run_engine = run_engine, input = input), packages = "smacofrs"
  )
}

restore_seed <- function(seed) {
  home <- globalenv()
  if (!is.null(seed)) {
    home[[".Random.seed"]] <- seed
  } else if (exists(".Random.seed", home, inherits = FALSE)) {
    rm(".Random.seed", envir = home)
  }
}

# Consecutive runs of 1 to `count`, of at most `size` each.
index_blocks <- function(count, size) {
  size <- max(1, floor(size))
  lapply(seq(1, count, by = size), function(first) first:min(count, first + size - 1))
}
