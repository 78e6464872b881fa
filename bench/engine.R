# The pass over the pairs, the start and the acceleration.

for (n in c(2000L, 10000L)) {
  delta <- dist(clusters(n))
  start <- torgerson(delta, 3L)
  iteration <- function(p = 2L, threads = 1L, ...) {
    function() {
      seconds_per_iteration(mds(
        delta, p, init = start[, seq_len(p)], itmax = 2e5 / n, eps = -Inf, verbose = TRUE,
        threads = threads, ...
      ))
    }
  }
  times <- in_turns(iteration(), iteration(threads = 2L), iteration(3L), budget = 20)
  size <- paste0(", n = ", n)
  report_times(paste0("ratio iteration, one thread / two", size), times[1:2], 1.7)
  report_times(paste0("p = 3 / plain iteration", size), times[c(3L, 1L)], 2, at_most = TRUE)
  if (n == 2000L) {
    times <- in_turns(iteration(weightmat = 1 / delta), iteration())
    report_times(paste0("weighted / plain iteration", size), times, 2, at_most = TRUE)
    report_times(paste0("cmdscale / torgerson", size), race(cmdscale(delta), torgerson(delta)), 20)
  }
}

report_times(
  "mds(morse), two threads / one", race(mds(morse, threads = 2), mds(morse, threads = 1)), 1.1,
  at_most = TRUE
)

sets <- list(
  gruijter, 1 - ekman, morse, kinshipdelta, trading, sim2diss(wish, 7), sim2diss(crimes),
  abs(qnorm(vegetables)), helm[[1L]], bread[[1L]]
)
for (type in c("ratio", "ordinal")) {
  gains <- vapply(
    sets,
    function(delta) {
      fit <- function(...) suppressWarnings(mds(delta, type = type, eps = 1e-10, ...))
      plain <- fit(itmax = 1e5)
      reached <- which(fit(itmax = 1e5, accelerate = TRUE)$history^2 <= plain$stress^2 + 1e-10)[1L]
      if (is.na(reached)) 0 else plain$passes / fit(itmax = reached, accelerate = TRUE)$passes
    },
    0
  )
  report(
    paste("plain / accelerated passes,", type), paste("median of", length(sets), "data sets"),
    median(gains), 3
  )
}
