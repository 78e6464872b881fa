test_that("spherical scaling finds a planted sphere", {
  set.seed(1)
  points <- random_points(15, 3)
  delta <- dist(points / sqrt(rowSums(points^2)))
  weights <- replace(delta, TRUE, runif(105))
  primal <- smacofSphere(
    replace(delta, 4, NA), 3, algorithm = "primal", weightmat = weights, eps = 1e-13
  )
  expect_lt(primal$stress, 1e-5)
  expect_near(sqrt(rowSums(primal$conf^2)), rep(primal$radius, 15), 1e-12)
  dual <- smacofSphere.dual(delta, ndim = 3, weightmat = weights, eps = 1e-13, accelerate = TRUE)
  expect_lt(dual$stress, 1e-5)
  expect_near(as.matrix(dist(dual$conf))[1, -1], rep(dual$radius, 15), 1e-5)
})

test_that("the dual method's penalty follows the weights, and rises until the radii agree", {
  heavy <- smacofSphere(gruijter, weightmat = matrix(1000, 9, 9))
  expect_near(heavy$stress, 0.2394, 1e-4)
  expect_identical(heavy$penalty, 100)
  set.seed(1)
  delta <- dist(random_points(80))
  fit <- expect_silent(smacofSphere(delta))
  expect_lte(max(fit$dummyvec) / min(fit$dummyvec), 1.1)
  expect_identical(smacofSphere(delta, penalty = fit$penalty, accelerate = TRUE)$conf, fit$conf)
  expect_warning(
    given <- smacofSphere.dual(delta, 100, accelerate = TRUE), "not on a sphere",
    class = "smacofrs_warning_sphere"
  )
  expect_identical(given$penalty, 100)
})

test_that("a quadric that degenerates says what it has become", {
  expect_limit <- function(delta, surface, limit) {
    expect_warning(mds_quadric(delta, surface), limit, class = "smacofrs_warning_degenerate")
  }
  expect_limit(gruijter, "hyperbola", "two crossing lines")
  t <- c(-2, -1.3, -0.4, 0.1, 0.9, 1.7)
  for (surface in c("ellipse", "hyperbola", "parabola")) {
    expect_limit(dist(t), surface, "a straight line")
    expect_limit(dist(cbind(c(t, t + 0.3), rep(0:1, each = 6))), surface, "two parallel lines")
  }
  expect_limit(dist(cbind(t, t^2)), "ellipse", "a parabola")
})

off_surface <- function(fit) {
  terms <- fit$equation
  max(abs(fit$conf^2 %*% terms$quadratic + fit$conf %*% terms$linear + terms$constant))
}

test_that("points on each quadric are recovered", {
  for (seed in 1:5) {
    set.seed(seed)
    t <- runif(14, -1.5, 1.5)
    round <- random_points(20, 3)
    planted <- list(
      ellipse = cbind(3 * cos(2 * t), sin(2 * t)),
      ellipse = cbind(2 * cos(t / 2), 5 * sin(t / 2)),
      hyperbola = cbind(sample(c(-1, 1), 14, TRUE) * cosh(t), 2 * sinh(t)),
      hyperbola = cbind(cosh(t), sinh(t) / 2),
      parabola = cbind(t, 0.7 * t^2),
      parabola = cbind(t + 2, -3 * (t + 2)^2),
      ellipse = round / sqrt(rowSums(round^2)) * rep(1:3, each = 20)
    )
    for (k in seq_along(planted)) {
      fit <- expect_silent(mds_quadric(dist(planted[[k]]), names(planted)[k], ncol(planted[[k]])))
      expect_lt(fit$stress, 1e-6)
      expect_lt(off_surface(fit), 1e-9)
    }
  }
})

test_that("inexact data end on the surface, between the circle's stress and the free one", {
  for (surface in c("ellipse", "hyperbola", "parabola")) {
    fit <- quietly(mds_quadric(
      replace(1 - ekman, 3, NA), surface, type = "ordinal", weightmat = 2 - ekman
    ))
    expect_lt(off_surface(fit), 1e-9)
    expect_never_rises(fit$history)
  }
  ellipse <- mds_quadric(1 - ekman)$stress
  expect_lt(ellipse, smacofSphere(1 - ekman, algorithm = "primal")$stress)
  expect_gt(ellipse, mds(1 - ekman)$stress)
})

great_circles <- function(latitude, longitude) {
  a <- latitude * pi / 180
  b <- longitude * pi / 180
  as.dist(
    6371 * acos(pmin(outer(sin(a), sin(a)) + outer(cos(a), cos(a)) * cos(outer(b, b, "-")), 1))
  )
}

test_that("the Earth's radius follows from distances between cities", {
  world <- great_circles(
    c(51.5, 40.7, 35.7, -33.9, -33.9, -12, 1.3, 61.2),
    c(-0.1, -74, 139.7, 151.2, 18.4, -77, 103.8, -149.9)
  )
  europe <- great_circles(
    c(51.5, 48.9, 41.9, 59.3, 40.4, 38, 52.2),
    c(-0.1, 2.4, 12.5, 18.1, -3.7, 23.7, 21)
  )
  for (delta in list(world, europe, replace(world, 2, NA))) {
    fit <- mds_geodesic(delta)
    expect_lt(fit$stress, 1e-4)
    expect_equal(fit$radius, 6371, tolerance = 1e-3)
    expect_near(sqrt(rowSums(fit$conf^2)), rep(fit$radius, fit$nobj), 1e-6)
  }
  expect_lt(mds_geodesic(world + 5000, type = "interval")$stress, 1e-4)
})

test_that("flat data leave the radius open, and say so", {
  set.seed(1)
  expect_warning(mds_geodesic(dist(random_points(12))), class = "smacofrs_warning_degenerate")
})

test_that("a long ordinal geodesic fit is not upset by a pair without weight", {
  set.seed(1)
  delta <- noisy_dist(10)
  fit <- function(...) quietly(mds_geodesic(..., type = "ordinal"))$stress
  expect_equal(fit(delta, weightmat = replace(delta^0, 1:3, 0)), fit(replace(delta, 1:3, NA)))
})

test_that("a geodesic fit is stationary", {
  fit <- mds_geodesic(trading, eps = 1e-15, accelerate = TRUE)
  loss <- function(x) stress_one(trading, fit$radius * 2 * asin(dist(x / sqrt(rowSums(x^2))) / 2))
  expect_equal(loss(fit$conf), fit$stress)
  expect_lt(max(abs(numeric_gradient(loss, fit$conf))), 1e-6)
})
