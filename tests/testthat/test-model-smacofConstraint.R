complete <- replace(as.matrix(kinshipscales), 3, 1.5)

test_that("a linear constraint recovers planted coefficients, also from awkward variables", {
  set.seed(1)
  external <- unname(random_points(15, 4))
  delta <- dist(external %*% matrix(rnorm(8), 4))
  for (variables in list(
    external, cbind(external, external[, 1] - external[, 2], 7),
    cbind(external, random_points(15, 20))
  )) {
    fit <- smacofConstraint(delta, "linear", variables)
    expect_lt(fit$stress, 1e-7)
    expect_near(fit$conf, fit$external %*% fit$C, 1e-10)
  }
  holed <- smacofConstraint(delta, "linear", replace(external, 1, NA), eps = 1e-14, itmax = 1e4)
  expect_equal(cor(holed$external[, 1], external[, 1]), 1, tolerance = 1e-6)
  expect_equal(ncol(smacofConstraint(delta, "linear", external, ndim = 1)$conf), 1)
})

test_that("diagonal, designed and mixed models have their structure", {
  fit <- smacofConstraint(kinshipdelta, "diagonal", complete, free_ndim = 1)
  expect_near(abs(diag(cor(fit$conf[, -1], complete))), rep(1, 3), 1e-12)
  expect_lt(fit$stress, smacofConstraint(kinshipdelta, "diagonal", complete)$stress)
  steps <- outer(1:8, 1:7, ">=") %*% diag(1:7)
  expect_lt(smacofConstraint(dist(steps), "diagonal", list("simplex", 7), eps = 1e-14)$stress, 1e-5)
  ring <- smacofConstraint(1 - ekman, "diagonal", list("circumplex", 4, 1, 3))
  expect_equal(unname(ring$extvars[[2]]$x), as.numeric(abs(1:14 - 2) %in% 1:3))
})

test_that("transformed variables keep their order", {
  linear <- smacofConstraint(kinshipdelta, "linear", complete)$stress
  for (type in c("ordinal", "mspline")) {
    fit <- smacofConstraint(
      kinshipdelta, "linear", complete, constraint.type = type, constraint.ties = "secondary"
    )
    for (s in 1:3) {
      expect_gt(min(diff(fit$external[order(complete[, s]), s])), -1e-10)
    }
    expect_lte(fit$stress, linear)
  }
  expect_lte(
    smacofConstraint(kinshipdelta, "linear", complete, constraint.type = "spline")$stress,
    linear
  )
})

test_that("uniquenesses are recovered", {
  set.seed(2)
  unique <- runif(12, 0.3, 1)
  delta <- dist(cbind(random_points(12), diag(unique)))
  fit <- smacofConstraint(delta, "unique", eps = 1e-14, accelerate = TRUE)
  expect_equal(fit$stress, stress_one(fit$dhat, dist(fit$conf)))
  expect_near(fit$uniqueness / fit$dhat[1] * delta[1], unique, 1e-4)
  mixed <- smacofConstraint(kinshipdelta, "linear", complete, 3, free_ndim = 1, uniqueness = TRUE)
  expect_equal(dim(mixed$conf), c(15, 18))
  expect_lt(
    mixed$stress,
    smacofConstraint(kinshipdelta, "linear", complete, 3, free_ndim = 1)$stress
  )
})

test_that("a projection of the user's is used, and its conditions reach the user", {
  project <- function(x, v, z) z %*% solve(crossprod(z, v %*% z), crossprod(z, v %*% x))
  expect_equal(
    smacofConstraint(kinshipdelta, project, complete)$stress,
    smacofConstraint(kinshipdelta, "linear", complete)$stress
  )
  set.seed(3)
  expect_length(
    smacofConstraint(kinshipdelta, project, complete, nstart = 3, accelerate = TRUE)$starts$stress,
    3
  )
  mine <- errorCondition("100%s broken", class = "mine")
  expect_identical(
    tryCatch(smacofConstraint(kinshipdelta, function(x) stop(mine)), mine = identity),
    mine
  )
  expect_identical(
    tryCatch(
      smacofConstraint(kinshipdelta, function(x) warning("heed")),
      warning = conditionMessage
    ),
    "heed"
  )
  expect_refusal(smacofConstraint(kinshipdelta, function(x) x[-1, ]), "`constraint(x)`", "15 x 2")
  expect_equal(
    smacofConstraint(kinshipdelta, function(x) x + 0 * mds(gruijter)$stress)$stress,
    mds(kinshipdelta)$stress
  )
})

test_that("unusable variables are named", {
  expect_refusal(smacofConstraint(kinshipdelta, "linear"), "`external`")
  expect_refusal(
    smacofConstraint(kinshipdelta, "diagonal", kinshipscales, ndim = 2), "Gender", "`ndim`"
  )
  expect_refusal(smacofConstraint(kinshipdelta, "linear", cbind(kinshipscales, side = "a")), "side")
  expect_warning(
    smacofConstraint(kinshipdelta, "linear", complete[, 2, drop = FALSE]),
    "Generation"
  )
})
