expect_optimal_within_bounds <- function(fit, bounds) {
  distances <- as.vector(dist(fit$x))
  bounded <- is.finite(bounds)
  expect_lte(max(distances / bounds), 1 + 1e-8)
  expect_gte(min(fit$multipliers), 0)
  expect_near(fit$constraints, ((distances^2 - bounds^2) / 2)[bounded], 1e-9 * max(distances)^2)
  expect_lt(max(abs(fit$constraints / bounds[bounded]^2)[fit$multipliers > 0], 0), 1e-8)
  # The Lagrangian's gradient: each pair pulls its two points along the line between them.
  pulls <- fit$w * (1 - fit$delta / distances) + replace(0 * distances, bounded, fit$multipliers)
  square <- symmetricFromTriangle(pulls, diagonal = FALSE)
  expect_lt(
    max(abs(rowSums(square) * fit$x - square %*% fit$x)) / max(distances) / nrow(fit$x),
    1e-4
  )
}

test_that("solutions meet the optimality conditions", {
  set.seed(1)
  for (case in list(c(8, 1), c(15, 2), c(12, 3), c(40, 2))) {
    delta <- as.vector(noisy_dist(case[1]))
    count <- length(delta)
    for (bounds in list(delta, ifelse(runif(count) < 0.5, Inf, delta * runif(count, 0.3, 1)))) {
      fit <- smacofBelow(
        delta, case[2], w = runif(count, 0.2, 1), bnd = bounds, eps = 1e-13, itmax = 10000
      )
      expect_optimal_within_bounds(fit, bounds)
    }
  }
})

test_that("pairs without weight can be bounded", {
  set.seed(2)
  delta <- as.vector(noisy_dist(12))
  within_set <- as.vector(dist(rep(0:1, each = 6))) == 0
  bounds <- ifelse(within_set, 1, Inf)
  fit <- smacofBelow(delta, w = 1 - within_set, bnd = bounds, eps = 1e-13, itmax = 10000)
  expect_optimal_within_bounds(fit, bounds)
  expect_gt(sum(fit$active), 0)
})

test_that("degenerate and very tight bounds are met", {
  grid <- as.vector(dist(expand.grid(1:4, 1:4)))
  expect_lt(smacofBelow(grid)$stress, 1e-15)
  expect_optimal_within_bounds(smacofBelow(grid, bnd = grid / 2), grid / 2)
  tight <- replace(rep(Inf, 36), c(3, 4, 22), 1e-5)
  expect_lte(max(smacofBelow(paper$gv, bnd = tight)$dist / tight), 1 + 1e-8)
})

test_that("no bounds is plain scaling", {
  free <- smacofBelow(paper$gv, bnd = Inf)
  expect_length(free$multipliers, 0)
  expect_near(free$stress, 0.0446033860, 1e-8)
})

test_that("a bound must be positive", {
  expect_refusal(smacofBelow(gruijter, bnd = replace(paper$gv, 2, 0)), "`bnd`", "VVD", "KVP")
  expect_refusal(smacofBelow(paper$gv, bnd = 1:6), "`bnd`")
})

test_that("absolute losses reach the minimum of a general optimizer", {
  set.seed(3)
  delta <- as.vector(noisy_dist(5, 4))
  w <- runif(10, 0.2, 1)
  bounds <- delta * runif(10, 0.7, 1)
  for (power in 1:2) {
    loss <- function(d) sum(w * (delta^power - d^power)) / sum(w * delta^power)
    name <- c("absolute", "absolute_squared")[power]
    fit <- smacofBelow(delta, w = w, bnd = bounds, loss = name, nstart = 20, eps = 1e-13)
    distances <- as.vector(dist(fit$x))
    expect_lte(max(distances / bounds), 1 + 1e-8)
    expect_near(fit$loss_value, loss(distances), 1e-12)
    expect_near(least_within_bounds(loss, fit$x, bounds), fit$loss_value, 1e-6)
    others <- replicate(3, least_within_bounds(loss, random_points(5), bounds))
    expect_gte(min(others), fit$loss_value - 1e-6)
    # The multipliers balance the gradient of the raw loss.
    pulls <- fit$multipliers - w * power * distances^(power - 2)
    square <- symmetricFromTriangle(pulls, diagonal = FALSE)
    expect_lt(max(abs(rowSums(square) * fit$x - square %*% fit$x)), 1e-5)
  }
})

test_that("absolute losses depend on neither the unit nor the size of the start", {
  for (loss in c("absolute", "absolute_squared")) {
    usual <- smacofBelow(paper$gv, loss = loss)
    other <- smacofBelow(paper$gv * 1e6, xini = torgerson(gruijter) * 1e-9, loss = loss)
    expect_near(other$x / 1e6, usual$x, 1e-6)
  }
})

test_that("an absolute loss needs bounds below the dissimilarities that count", {
  expect_refusal(smacofBelow(gruijter, bnd = 8, loss = "absolute"), "KVP", "PvdA", "pmin")
  expect_refusal(smacofBelow(gruijter, loss = "huber"), "`loss`")
  gap <- smacofBelow(replace(paper$gv, 2, NA), loss = "absolute")
  expect_lte(max(gap$dist / gap$bnd), 1 + 1e-8)
})

test_that("the print names an absolute loss, and a Gower rank", {
  fit <- smacofBelow(gruijter, loss = "absolute")
  expect_output(print(fit), paste("Absolute loss:", format(fit$loss_value)), fixed = TRUE)
  expect_output(print(mds_full(c(1, 3, 1))), "Gower rank: 1")
})
