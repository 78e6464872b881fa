# Memory and scaling at large sizes.

report_memory(
  "added memory / input, ratio, n = 10000",
  added_memory(delta <- dist(clusters(10000L)), mds(delta, itmax = 5)), dist_bytes(10000), 0.25
)
report_memory(
  "added memory / input, ordinal, n = 10000",
  added_memory(
    delta <- dist(clusters(10000L)), mds(delta, type = "ordinal", accelerate = TRUE, itmax = 3)
  ),
  dist_bytes(10000), 2
)
report_memory(
  "added memory / input, indscal, 100 sources of 200",
  added_memory(delta <- sources(200L, 100L), indscal(delta)), 100 * dist_bytes(200), 3
)
report_memory(
  "added memory / 500 MB, ssmacof, n = 1000",
  added_memory(delta <- asymmetric(1000L), ssmacof(delta)), 5e8, 1
)
report_memory(
  "added memory / 500 MB, zsmacof, n = 1000",
  added_memory(delta <- asymmetric(1000L), zsmacof(delta)), 5e8, 1
)
report_memory(
  "added memory / 500 MB, smacofBelow, n = 200",
  added_memory(delta <- dist(clusters(200L)), smacofBelow(delta)), 5e8, 1
)
report_memory(
  "added memory / 1 GB, smacofRect, 100000 x 50",
  added_memory(delta <- ratings(1e5), smacofRect(delta)), 1e9, 1
)
report_memory(
  "added memory / 1 GB, sparse, n = 100000", added_memory(delta <- neighbours(1e5), mds(delta)),
  1e9, 1
)

pairs <- neighbours(1e5)
time <- seconds(fit <- mds(pairs))
report(
  "stress-1 / 0.01, sparse, n = 100000", paste(signif(fit$stress, 2L), "in", duration(time)),
  fit$stress / 0.01, 1, at_most = TRUE
)

data <- clusters(1e5, 10L)
report("mds_large, n = 100000", duration(seconds(mds_large(data))))

data <- clusters(5000L, 10L)
delta <- dist(data)
stresses <- c(sqrt(sum((delta - dist(mds_large(data)$conf))^2) / sum(delta^2)), mds(delta)$stress)
report(
  "stress-1 of mds_large / mds, n = 5000", sprintf("%.5f / %.5f", stresses[1L], stresses[2L]),
  stresses[1L] / stresses[2L], 1.02, at_most = TRUE
)
