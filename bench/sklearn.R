# An iteration beside scikit-learn's, if some Python has it.

has_sklearn <- function(python) {
  nzchar(python) &&
    system2(python, c("-c", shQuote("import sklearn")), stdout = FALSE, stderr = FALSE) == 0L
}
python <- Find(has_sklearn, Sys.which(c("python3", "/usr/bin/python3")))

if (!is.null(python)) {
  points <- clusters(1000L)
  path <- tempfile()
  write.table(points, path, row.names = FALSE, col.names = FALSE)
  theirs <- as.double(system2(python, c("bench/sklearn_iteration.py", path), stdout = TRUE))
  delta <- dist(points)
  ours <- seconds_per_iteration(mds(delta, itmax = 200, eps = -Inf, verbose = TRUE))
  report_times("scikit-learn / ours, one iteration, n = 1000", c(theirs, ours), 20)
}
