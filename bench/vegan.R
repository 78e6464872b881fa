# Ordinal scaling beside vegan.

if (has_peer("vegan")) {
  for (n in c(1000L, 2000L)) {
    exact <- dist(clusters(n))
    tied <- replace(exact, TRUE, as.integer(cut(exact, 7L)))
    for (levels in c("no ties", "7 levels")) {
      delta <- if (levels == "no ties") exact else tied
      start <- torgerson(delta)
      peer <- vegan::monoMDS(delta, start)
      fit <- function(...) mds(delta, type = "ordinal", init = start, accelerate = TRUE, ...)
      # The whole call, run for as long as it takes to come within 1e-4 of the peer's stress.
      reached <- which(fit(eps = 1e-9)$history <= peer$stress + 1e-4)[1L]
      what <- paste0("monoMDS / ours to its stress, n = ", n, ", ", levels)
      if (is.na(reached)) {
        report(what, "stress not reached", 0, 10)
        next
      }
      times <- race(vegan::monoMDS(delta, start), fit(itmax = reached + 1L, eps = 1e-9))
      report_times(what, times, 10)
    }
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
