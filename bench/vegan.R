# Ordinal scaling beside vegan.

if (has_peer("vegan")) {
  tables <- real_tables()
  for (name in names(tables)) {
    delta <- tables[[name]]
    start <- torgerson(delta)
    their_time <- seconds(peer <- vegan::monoMDS(delta, start), 0)
    fit <- function(itmax) {
      suppressWarnings(
        mds(delta, type = "ordinal", init = start, accelerate = TRUE, itmax = itmax, eps = 1e-10)
      )
    }
    # The whole call, with as many iterations as it takes to reach the peer's stress. The history
    # of the early ones is a little above the stress that a fit would have if it ended there.
    goal <- peer$stress + 1e-6
    itmax <- which(fit(1000L)$history <= goal)[1L]
    what <- paste("monoMDS / ours to its stress,", name)
    if (is.na(itmax)) {
      report(what, "stress not reached", 0, 30)
      next
    }
    while (itmax > 5L && fit(floor(0.9 * itmax))$stress <= goal) {
      itmax <- floor(0.9 * itmax)
    }
    report_times(what, c(their_time, seconds(fit(itmax), 1, 3L)), 30)
  }

  for (name in c("dune", "varespec", "BCI")) {
    delta <- vegan::vegdist(get(data(list = name, package = "vegan", envir = environment())))
    times <- race(
      peer <- withr::with_seed(1, vegan::metaMDS(delta, trace = 0)),
      fit <- withr::with_seed(
        1, mds(delta, type = "ordinal", nstart = 20, accelerate = TRUE, eps = 1e-10)
      )
    )
    report_times(paste("metaMDS / ours, 20 starts,", name), times, 5)
    report(
      paste("our stress / metaMDS's,", name), sprintf("%.7f / %.7f", fit$stress, peer$stress),
      round(fit$stress / peer$stress, 6L), 1, at_most = TRUE
    )
  }
}
