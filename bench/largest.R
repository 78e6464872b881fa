# The largest sizes. They need 8 GB and some minutes, so they run only when asked for.

report_memory(
  "added memory / input, ordinal, n = 20000",
  added_memory(delta <- dist(clusters(20000L)), mds(delta, type = "ordinal", itmax = 2)),
  dist_bytes(20000), 2
)

delta <- dist(clusters(20000L, 12L))
weights <- 1 / delta
report_times(
  "weights 1 / delta / complete call, n = 20000",
  c(seconds(mds(delta, weightmat = weights), 0), seconds(mds(delta), 0)), 10,
  at_most = TRUE
)
rm(delta, weights)

report_memory(
  "added memory / 2 GB, mds_large, n = 1000000",
  added_memory(data <- clusters(1e6, 10L), mds_large(data)), 2e9, 1
)
