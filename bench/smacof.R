# Whole calls beside CRAN's smacof.

if (has_peer("smacof")) {
  large <- dist(scale(quakes))
  ekman_delta <- 1 - ekman
  scales_start <- torgerson(kinshipdelta)
  versus <- function(what, call, goal = NULL) {
    times <- race(eval(call, asNamespace("smacof")), eval(call))
    report_times(paste("smacof / ours,", what), times, goal)
  }
  versus("ratio mds, quakes, n = 1000", bquote(mds(.(large))))
  versus("ordinal mds, 14 objects", bquote(mds(.(ekman_delta), type = "ordinal")), 10)
  versus("indscal(helm)", bquote(indscal(.(helm))), 100)
  versus("primal sphere, trading", bquote(smacofSphere(.(trading), 3, algorithm = "primal")), 50)
  versus(
    "linear constraint, kinship",
    bquote(smacofConstraint(.(kinshipdelta), "linear", .(kinshipscales), init = .(scales_start)))
  )

  theirs <- smacof::mds(morse)
  ours <- mds(morse)
  report_times("smacof / ours, jackmds on morse", race(smacof::jackmds(theirs), jackmds(ours)), 100)
  report_times(
    "smacof / ours, permtest on morse",
    race(smacof::permtest(theirs, verbose = FALSE), permtest(ours, verbose = FALSE)), 100
  )
}
