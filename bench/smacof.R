# Whole calls beside CRAN's smacof.

if (has_peer("smacof")) {
  large <- dist(clusters(1000L))
  ekman_delta <- 1 - ekman
  scales_start <- torgerson(kinshipdelta)
  versus <- function(what, call, goal) {
    times <- race(eval(call, asNamespace("smacof")), eval(call))
    report_times(paste("smacof / ours,", what), times, goal)
  }
  versus("ratio mds, n = 1000", bquote(mds(.(large))), 300)
  versus("ordinal mds, 14 objects", bquote(mds(.(ekman_delta), type = "ordinal")), 10)
  versus("indscal(helm)", bquote(indscal(.(helm))), 100)
  versus("primal sphere, trading", bquote(smacofSphere(.(trading), 3, algorithm = "primal")), 50)
  versus(
    "primal sphere, ekman",
    bquote(smacofSphere(.(ekman_delta), type = "ordinal", algorithm = "primal")), 50
  )
  versus("dual sphere, ekman", bquote(smacofSphere(.(ekman_delta), itmax = 5000)), 50)
  constrained <- function(what, ...) {
    call <- as.call(list(quote(smacofConstraint), kinshipdelta, external = kinshipscales, ...))
    versus(paste(what, "constraint, kinship"), call, 50)
  }
  constrained("linear", "linear", init = scales_start)
  constrained("diagonal", "diagonal", ndim = 3, init = torgerson(kinshipdelta, 3))
  constrained(
    "ordinal linear", "linear", type = "ordinal", constraint.type = "ordinal", init = scales_start
  )

  theirs <- smacof::mds(morse)
  ours <- mds(morse)
  report_times("smacof / ours, jackmds on morse", race(smacof::jackmds(theirs), jackmds(ours)), 100)
  report_times(
    "smacof / ours, permtest on morse",
    race(smacof::permtest(theirs, verbose = FALSE), permtest(ours, verbose = FALSE)), 100
  )
}
