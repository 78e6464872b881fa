# The pass over the pairs, the start and the acceleration.

for (n in c(2000L, 10000L)) {
  delta <- dist(clusters(n))
  start <- torgerson(delta, 3L)
  iteration <- function(p = 2L, ...) {
    seconds_per_iteration(
      mds(delta, p, init = start[, seq_len(p)], itmax = 4e5 / n, eps = -Inf, verbose = TRUE, ...)
    )
  }
  one <- iteration(threads = 1L)
  size <- paste0(", n = ", n)
  report_speedup(
    paste0("ratio iteration, one thread / two", size), one, iteration(threads = 2L), 1.7
  )
  slower <- function(what, time) {
    report(
      paste0(what, " / plain iteration", size), paste(duration(time), "/", duration(one)),
      time / one, 2, at_most = TRUE
    )
  }
  slower("p = 3", iteration(3L, threads = 1L))
  if (n == 2000L) {
    slower("weighted", iteration(weightmat = 1 / delta, threads = 1L))
    report_speedup(
      paste0("cmdscale / torgerson", size), seconds(cmdscale(delta)), seconds(torgerson(delta)), 20
    )
  }
}

small <- vapply(2:1, function(threads) seconds(mds(morse, threads = threads), 0.5), 0)
report(
  "mds(morse), two threads / one", paste(duration(small[1L]), "/", duration(small[2L])),
  small[1L] / small[2L], 1.1, at_most = TRUE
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
