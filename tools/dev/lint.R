# Lints all R code. The package must be installed, so that its functions are known.

library(testthat)
# The tests call these helpers.
invisible(source_test_helpers("tests/testthat", globalenv()))
# And the benchmarks call these.
source("bench/helpers.R")

options(lintr.linter_file = normalizePath(".lintr"))
files <- list.files(
  c("R", "tests", "bench", "tools", "data-raw", "vignettes"), "\\.(R|Rmd)$", recursive = TRUE,
  full.names = TRUE
)
lints <- unlist(lapply(files, lintr::lint), recursive = FALSE)
for (lint in lints) {
  print(lint)
}
cat(length(files), "files linted,", length(lints), "lints\n")
quit(status = as.integer(length(lints) > 0L))
