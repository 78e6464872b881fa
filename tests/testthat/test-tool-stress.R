test_that("the gradient and Hessian agree with finite differences", {
  set.seed(1)
  delta <- replace(noisy_dist(7), 2, NA)
  weights <- replace(delta, TRUE, runif(21))
  for (p in 1:3) {
    x <- random_points(7, p)
    half_stress <- function(x) sum(weights * (delta - dist(x))^2, na.rm = TRUE) / 2
    expect_near(stress_gradient(x, delta, weights), numeric_gradient(half_stress, x), 1e-7)
    expect_near(
      stress_hessian(x, delta, weights),
      numeric_gradient(function(x) c(stress_gradient(x, delta, weights)), x), 1e-6
    )
  }
  expect_lt(
    max(abs(stress_gradient(mds(morse, type = "ordinal", eps = 1e-15, accelerate = TRUE)))),
    1e-5
  )
})

test_that("each kind of stress is as defined", {
  fit <- mds(morse, type = "ordinal", ties = "secondary")
  expect_equal(stress(fit, "raw"), sum((fit$dhat - dist(fit$conf))^2))
  expect_equal(stress(fit, "normalized"), fit$stress^2)
  regression <- residuals(lm(c(fit$confdist) ~ c(fit$dhat) - 1))
  expect_equal(stress(fit, "kruskal"), sqrt(sum(regression^2) / sum(fit$confdist^2)))
})

test_that("summary tells a minimum from a saddle and from an unfinished fit", {
  fit <- mds(1 - ekman)
  expect_true(summary(fit)$minimum$is_minimum)
  expect_equal(summary(fit)$r_squared, cor(fit$dhat, fit$confdist)^2)
  flat <- mds(1 - ekman, init = cbind(fit$conf[, 1], 0))
  expect_output(print(summary(flat)), "a saddle point")
  expect_output(print(summary(quietly(mds(morse, itmax = 1)))), "not yet")
})

test_that("stress0 evaluates without moving", {
  x <- torgerson(gruijter)
  fit <- stress0(gruijter, x)
  expect_equal(cor(c(fit$conf), c(x)), 1)
  line <- fitted(lm(c(dist(x)) ~ paper$gv))
  expect_near(fit$dhat, line * sqrt(36 / sum(line^2)), 1e-12)
  expect_equal(
    stress0(gruijter, x, "ratio")$stress,
    sqrt(1 - sum(dist(x) * paper$gv)^2 / sum(dist(x)^2) / sum(paper$gv^2))
  )
})

test_that("the stress of rank images is as worked by hand", {
  # The distances are 1, 3, 2, so Guttman's images are 1, 2, 3 and Shepard's 2, 9, 4.
  fit <- stress0(c(2, 4, 9), cbind(c(0, 1, 3)), "ratio")
  expect_equal(stress(fit, "guttman"), 2 / 14)
  expect_equal(stress(fit, "alienation"), sqrt(1 - (13 / 14)^2))
  expect_equal(stress(fit, "shepard"), (5 * 3 - 5 * 2) / sqrt(101 * 14))
  weighted <- stress0(c(2, 4, 9), cbind(c(0, 1, 3)), "ratio", c(1, 2, 3))
  expect_equal(stress(weighted, "guttman"), (2 + 3) / (1 + 18 + 12))
})

test_that("rank images see only order, within a source or a row, and no left-out pair", {
  set.seed(2)
  x <- random_points(12)
  coarse <- replace(round(dist(x)^2), 3, NA)
  by_row <- quietly(unfolding(breakfast, type = "ordinal", conditionality = "row", itmax = 5))
  by_row$obsdiss <- by_row$confdist * seq_len(42)
  sources <- indscal(list(dist(x), 100 * dist(x)), init = x)
  for (kind in c("guttman", "shepard", "alienation")) {
    expect_near(stress(stress0(coarse, x), kind), 0, 1e-7)
    expect_near(stress(by_row, kind), 0, 1e-7)
    expect_near(stress(sources, kind), 0, 1e-7)
    expect_equal(
      stress(stress0(c(dist(x[12:1, 1])), unname(x), weightmat = 1 * !is.na(c(coarse))), kind),
      stress(stress0(c(dist(x[12:1, 1])) + 0 * c(coarse), unname(x)), kind)
    )
  }
})

test_that("stress0 gives a fit's own map its stress, and any map that of the best regression", {
  for (type in c("ratio", "interval", "ordinal", "mspline")) {
    fit <- mds(gruijter, type = type, eps = 1e-13, itmax = 1e4)
    expect_equal(stress0(gruijter, fit$conf * 1e5, type)$stress, fit$stress, tolerance = 1e-7)
  }
  set.seed(3)
  x <- matrix(rt(200, 2), 50)
  distances <- c(dist(x[, 1:2]))[order(dist(x))]
  expect_equal(
    stress0(dist(x), x[, 1:2], "ordinal")$stress,
    sqrt(sum((isoreg(distances)$yf - distances)^2) / sum(distances^2))
  )
})
