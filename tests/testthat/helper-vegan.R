vegan_data <- function(name) {
  testthat::skip_if_not_installed("vegan")
  get(utils::data(list = name, package = "vegan", envir = environment()))
}

# What metaMDS() makes of the minimum that `fit` is in.
converged_peer <- function(counts, fit, k = 2, ...) {
  # Another size and place, which it must undo itself.
  start <- 3 * fit$conf + 1
  vegan::metaMDS(
    counts, k = k, previous.best = start, try = 0, trymax = 0, trace = 0, maxit = 2000,
    sratmax = 1 - 1e-13, sfgrmin = 1e-13, ...
  )
}
