planted_ratings <- function(stretch = matrix(1, 8, 2)) {
  rows <- random_points(30)
  columns <- random_points(8)
  delta <- vapply(
    1:8, function(j) sqrt(colSums((stretch[j, ] * (t(rows) - columns[j, ]))^2)), numeric(30)
  )
  list(rows = rows, columns = unname(columns), delta = delta)
}

test_that("metric unfolding is scaling with weights between the two sets only", {
  set.seed(1)
  delta <- matrix(runif(35, 1, 3), 7)
  weights <- replace(matrix(runif(35), 7), 3, 0)
  start <- list(unname(random_points(7)), unname(random_points(5)))
  design <- diag(12)[row(delta), ] - diag(12)[7 + col(delta), ]
  step <- plain_step(do.call(rbind, start), design, c(delta), c(weights))
  fit <- quietly(smacofRect(
    replace(delta, 3, NA), weightmat = replace(weights, 3, 1), init = start, itmax = 1, reg = 0
  ))
  expect_near(dist(coef(fit)), dist(step$x), 1e-12)
})

test_that("penalized stress is as defined", {
  fit <- unfolding(breakfast, lambda = 0.7, omega = 2)
  size <- sqrt(mean(as.matrix(breakfast)^2) / mean(fit$dhat^2))
  penalty <- 1 + 2 * mean(fit$dhat)^2 / mean((fit$dhat - mean(fit$dhat))^2)
  expect_equal(fit$pstress, sqrt(mean((size * (fit$dhat - fit$confdist))^2)^0.7 * penalty))
  expect_equal(smacofRect(breakfast, type = "ratio", lambda = 0.7, omega = 2)$pstress, fit$pstress)
  expect_refusal(smacofRect(breakfast, tpye = "ratio"), "tpye")
})

test_that("transformations are monotone, by row if asked, with weights and NA", {
  set.seed(2)
  delta <- replace(as.matrix(breakfast), sample(630, 40), NA)
  for (type in c("interval", "ordinal", "mspline")) {
    fit <- unfolding(
      delta, type = type, conditionality = "row", weightmat = matrix(runif(630, 0.5, 1), 42)
    )
    rising <- vapply(
      1:42, function(i) all(diff(fit$dhat[i, fit$iord[[i]]]) > -1e-9, na.rm = TRUE), NA
    )
    expect_true(all(rising))
    expect_identical(is.na(fit$dhat), is.na(delta))
    expect_lt(fit$stress, unfolding(delta)$stress * 1.3)
    expect_never_rises(fit$history)
  }
  expect_refusal(
    unfolding(rbind(as.matrix(breakfast), flat = 1), conditionality = "row"),
    "\"flat\""
  )
})

test_that("fixed points and circles hold, and planted points are found", {
  set.seed(3)
  planted <- planted_ratings()
  fit <- unfolding(planted$delta, fixed = "column", fixed.coord = planted$columns, eps = 1e-9)
  factor <- fit$conf.col[1] / planted$columns[1]
  expect_near(fit$conf.col, factor * planted$columns, 1e-12)
  expect_near(fit$conf.row, factor * planted$rows, 1e-4)
  fit <- unfolding(planted$delta, fixed = "row", fixed.coord = planted$rows, eps = 1e-9)
  expect_lt(fit$stress, 1e-5)
  expect_lt(sd(rowSums(unfolding(breakfast, circle = "row", accelerate = TRUE)$conf.row^2)), 1e-12)
  expect_refusal(unfolding(breakfast, fixed = "row"), "`fixed.coord`")
})

test_that("column weights fit what equal weights cannot", {
  set.seed(4)
  planted <- planted_ratings(matrix(runif(16, 0.6, 1.6), 8))
  start <- list(planted$rows, planted$columns)
  fit <- unfolding(
    planted$delta, column_weights = TRUE, init = start, accelerate = TRUE, eps = 1e-9
  )
  expect_lt(fit$stress, 1e-5)
  expect_equal(
    fit$confdist[2, 3],
    sqrt(sum((fit$column_weights[3, ] * (fit$conf.row[2, ] - fit$conf.col[3, ]))^2))
  )
  expect_gt(unfolding(planted$delta, init = start)$stress, 0.02)
})

noisy_ratings <- function(seed) {
  set.seed(seed)
  as.matrix(dist(matrix(rnorm(40), 20)))[1:12, 13:20] * exp(rnorm(96, 0, 0.2))
}

test_that("a transformation cannot lower the loss by shrinking without end", {
  delta <- noisy_ratings(25)
  for (nstart in c(1, 5)) {
    fit <- expect_silent(unfolding(delta, type = "interval", nstart = nstart))
    expect_lt(fit$niter, 500)
    # The definition, with disparities of 80% of the data's size.
    size <- 0.8 * sqrt(mean(delta^2) / mean(fit$dhat^2))
    penalty <- 1 + mean(fit$dhat)^2 / mean((fit$dhat - mean(fit$dhat))^2)
    expect_equal(fit$pstress, sqrt(size * sqrt(mean((fit$dhat - fit$confdist)^2)) * penalty))
    expect_near(fit$stress, 0.186, 1e-3)
  }
  by_row <- function(...) unfolding(noisy_ratings(5), 2, "mspline", "row", ...)$pstress
  expect_equal(by_row(accelerate = TRUE), by_row(), tolerance = 0.01)
})

test_that("rows with their own transformation start at one size, as in CRAN's smacof", {
  delta <- as.matrix(breakfast)[1:15, 1:12]
  fit <- expect_silent(unfolding(delta, type = "ordinal", conditionality = "row"))
  expect_near(c(fit$stress, fit$pstress), c(0.195523, 5.759591), 1e-4)
  expect_near(fit$niter, 1557, 10)
  in_other_units <- unfolding(delta * 2^(1:15), type = "ordinal", conditionality = "row")
  expect_equal(in_other_units$conf.row, fit$conf.row)
})

test_that("a degenerate unfolding warns, and has its indices", {
  expect_warning(
    flat <- unfolding(breakfast, type = "ordinal", omega = 0, lambda = 1), "intermixing",
    class = "smacofrs_warning_degenerate"
  )
  expect_gt(summary(flat)$degeneracy$intermixing, 10)
  fit <- unfolding(breakfast, type = "ordinal")
  means <- c(mean(dist(fit$conf.row)), mean(dist(fit$conf.col)), mean(fit$confdist))
  expect_equal(summary(fit)$degeneracy$intermixing, sum(dist(log(means))^2))
  fit$conf.col[] <- fit$conf.col[rep(1:3, 5), ]
  expect_equal(summary(fit)$degeneracy$clumping[["columns"]], 30 / 105)
  expect_true(summary(fit)$degeneracy$degenerate)
  # Equal rows belong together.
  expect_silent(unfolding(as.matrix(breakfast)[rep(1:4, 5), ], type = "interval"))
})

test_that("summary tells a degenerate solution from a sound one", {
  expect_false(summary(unfolding(breakfast, type = "ordinal"))$degeneracy$degenerate)
  unpenalized <- quietly(unfolding(breakfast, type = "interval", omega = 0, lambda = 1))
  expect_output(print(summary(unpenalized)), "Degenerate: yes")
})

test_that("smacofRect() takes the arguments of unfolding() in its order, and evaluates them once", {
  d <- breakfast[1:10, 1:6]
  wanted <- quietly(unfolding(d, 2, "ordinal", "row", 0.7, itmax = 5))$pstress
  calls <- 0
  type <- function() {
    calls <<- calls + 1
    "ordinal"
  }
  passed_on <- function(...) smacofRect(...)
  expect_equal(quietly(smacofRect(d, 2, type(), "row", 0.7, itm = 5))$pstress, wanted)
  expect_equal(calls, 1)
  expect_equal(quietly(passed_on(d, ndim = 2, "ordinal", "row", 0.7, itmax = 5))$pstress, wanted)
  expect_equal(quietly(smacofRect(d, 2, type = "ordinal", "row", 0.7, itmax = 5))$pstress, wanted)
})
