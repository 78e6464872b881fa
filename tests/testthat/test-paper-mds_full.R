test_that("the full-dimensional minimum is that of a general optimizer", {
  set.seed(1)
  delta <- as.vector(noisy_dist(5, 2))^2
  delta <- delta / mean(delta)
  w <- runif(10, 0.2, 1)
  loss <- function(d) sum(w * (delta - d)^2) / sum(w * delta^2)
  for (bounds in list(rep(Inf, 10), delta, rep(1.2, 10))) {
    fit <- expect_silent(mds_full(delta, w, bounds))
    least <- least_within_bounds(loss, random_points(5, 4), bounds)
    expect_near(c(fit$stress, loss(dist(fit$x)), fit$lower_bound), rep(least, 3), 1e-6)
    expect_lte(max(dist(fit$x) / bounds), 1 + 1e-8)
  }
})

test_that("the lower bound holds far from the minimum, and a coarse fit says so", {
  delta <- 1 - ekman
  for (bounds in list(Inf, 0.9)) {
    early <- quietly(mds_full(delta, bnd = bounds, itmax = 5))
    expect_lt(early$lower_bound, mds_full(delta, bnd = bounds)$stress)
  }
  warned <- capture_warnings(mds_full(delta^3, eps = 0.1))
  expect_match(warned, "Gower rank may be wrong", all = FALSE)
})

test_that("the Gower rank is where more dimensions stop helping", {
  set.seed(2)
  expect_identical(gower_rank(dist(random_points(12, 3))), 3L)
  expect_identical(gower_rank(dist(diag(6))), 5L)
  expect_identical(gower_rank(c(1, 3, 1)), 1L)
  delta <- noisy_dist(10)
  full <- mds_full(delta)
  rank <- gower_rank(full)
  best <- function(p) smacof(delta, p, eps = 1e-14, nstart = 5, accelerate = TRUE)$stress
  expect_near(best(rank), full$stress, 1e-9)
  expect_gt(best(rank - 1), full$stress + 1e-8)
  expect_identical(full$gower_rank, rank)
  expect_refusal(gower_rank(smacof(delta)), "mds_full")
})

test_that("bounds can need an axis that classical scaling lacks", {
  # Three points on a line, whose ends are held together.
  fit <- mds_full(c(1, 2, 1), bnd = c(Inf, 1, Inf))
  expect_near(fit$dist, c(1, 1, 1), 1e-6)
  expect_identical(fit$gower_rank, 2L)
})
