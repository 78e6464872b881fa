# Whole calls beside CRAN's smacof.

if (has_peer("smacof")) {
  large <- dist(clusters(1000L))
  ekman_delta <- 1 - ekman
  scales_start <- torgerson(kinshipdelta)
  versus <- function(what, call, goal) {
    theirs <- seconds(eval(call, asNamespace("smacof")))
    report_speedup(paste("smacof / ours,", what), theirs, seconds(eval(call), least = 5L), goal)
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
  report_speedup(
    "smacof / ours, jackmds on morse", seconds(smacof::jackmds(theirs)), seconds(jackmds(ours)), 100
  )
  report_speedup(
    "smacof / ours, permtest on morse", seconds(smacof::permtest(theirs, verbose = FALSE)),
    seconds(permtest(ours, verbose = FALSE)), 100
  )
}
