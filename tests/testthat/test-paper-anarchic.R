test_that("asmacof and bsmacof follow a plain implementation", {
  set.seed(1)
  for (case in list(c(7, 1), c(9, 2), c(8, 3), c(10, 5))) {
    n <- case[1]
    delta <- asymmetric_square(n)
    w <- patchy_weights(n)
    start <- unname(random_points(n, case[2]))
    cells <- ordered_pairs(n)
    for (f in list(0, 0.4, as.matrix(noisy_dist(n)) / 3, asymmetric_square(n) / 3)) {
      extra <- if (is.matrix(f)) f[cells] else f
      x <- start
      for (k in 1:4) {
        x <- plain_step(x, pair_design(n), delta[cells], w[cells], extra = extra)$x
      }
      fit <- quietly(asmacof(delta, f, w, xold = start, itmax = 4, eps = -1))
      expect_near(fit$x, x, 1e-11)
      expect_equal(
        fit$stress,
        plain_step(x, pair_design(n), delta[cells], w[cells], extra = extra)$loss
      )
    }
    step <- plain_step(start, pair_design(n), delta[cells], w[cells], extra = 1)
    fit <- quietly(bsmacof(delta, w, xold = start, itmax = 1))
    expect_near(c(fit$x, fit$f), c(step$x, weighted.mean(step$ratios, w[cells])), 1e-11)
  }
})

test_that("the models with dimension weights follow a plain implementation", {
  set.seed(2)
  # The largest case is solved by conjugate gradients.
  for (case in list(c(8, 1), c(9, 2), c(7, 4), c(70, 2))) {
    n <- case[1]
    p <- case[2]
    cells <- ordered_pairs(n)
    delta <- asymmetric_square(n)
    w <- patchy_weights(n)
    x <- unname(random_points(n, p))
    check <- function(fit, plain) {
      expect_near(
        c(fit$x, fit$lambda, fit$stress / plain$stress), c(plain$x, plain$lambda, 1), 1e-9
      )
    }

    lambda <- matrix(runif(n * p, 0.5, 2), n)
    plain <- plain_weighted(x, lambda, pair_design(n), delta[cells], w[cells], cells[, 2], 3)
    check(quietly(zsmacof(delta, p, lambda, x, w, itmax = 3, eps = -1)), plain)

    group <- matrix(sample(2, n * n, TRUE), n)
    lambda <- matrix(runif(2 * p, 0.5, 2), 2)
    for (fit_lambda in c(TRUE, FALSE)) {
      plain <- plain_weighted(
        x, lambda, pair_design(n), delta[cells], w[cells], group[cells], 3, fit_lambda
      )
      pattern <- array(c(group == 1, group == 2), c(n, n, 2))
      check(quietly(psmacof(delta, pattern, p, lambda, x, w, 3, -1, fit_lambda)), plain)
    }

    other <- list(asymmetric_square(n), patchy_weights(n))
    plain <- plain_weighted(
      x, lambda, rbind(pair_design(n), pair_design(n)), c(delta[cells], other[[1]][cells]),
      c(w[cells], other[[2]][cells]), rep(1:2, each = nrow(cells)), 3
    )
    check(
      quietly(ismacof(list(delta, other[[1]]), p, x, list(w, other[[2]]), lambda, 3, -1)),
      plain
    )
  }
})

test_that("ssmacof follows a plain implementation, also when weights leave the slide open", {
  set.seed(3)
  delta <- asymmetric_square(7)
  cells <- ordered_pairs(7)
  for (w in list(patchy_weights(7), 1 * (row(delta) + 1 == col(delta)))) {
    start <- unname(random_points(8))
    step <- plain_step(start, cbind(pair_design(7), 1), delta[cells], w[cells])
    fit <- quietly(ssmacof(delta, 2, start[8, ], start[-8, ], w, itmax = 1))
    expect_near(rbind(fit$x, fit$z), step$x, 1e-11)
  }
})

test_that("zeros in lambda stay zero when a dimension's graph falls apart", {
  set.seed(4)
  cells <- ordered_pairs(8)
  delta <- asymmetric_square(8)
  x <- unname(random_points(8))
  group <- 1 + outer(rep(1:3, c(3, 3, 2)), rep(1:3, c(3, 3, 2)), "==")
  lambda <- rbind(c(1, 0), c(1, 1))
  plain <- plain_weighted(x, lambda, pair_design(8), delta[cells], rep(1, 56), group[cells], 5)
  fit <- quietly(psmacof(delta, list(group == 1, group == 2), 2, lambda, x, itmax = 5))
  expect_identical(fit$lambda[1, 2], 0)
  expect_near(c(fit$x, fit$lambda), c(plain$x, plain$lambda), 1e-10)
})

test_that("full lambda recovers rotated sources that diagonal lambda cannot", {
  set.seed(5)
  space <- random_points(10)
  delta <- lapply(1:4, function(k) dist(space %*% matrix(rnorm(4), 2)))
  for (w in list(1 - diag(10), lapply(1:4, function(k) patchy_weights(10)))) {
    full <- ismacof(delta, w = w, lambda = repMatrix(diag(2), 4), itmax = 10000, eps = 1e-14)
    expect_lt(full$stress, 1e-8)
    expect_near(dist(full$x %*% full$lambda[, , 3]), delta[[3]], 1e-4)
  }
  expect_gt(ismacof(delta, itmax = 10000)$stress, 0.01)
  diagonal <- psmacof(paper$g, paper$pat, itmax = 10000)
  start <- lapply(1:2, function(k) diag(diagonal$lambda[k, ]))
  expect_lte(psmacof(paper$g, paper$pat, lambda = start, xold = diagonal$x)$stress, diagonal$stress)
})

test_that("mds_nested keeps its earlier dimensions", {
  three <- mds_nested(gruijter, 3)
  expect_equal(three$x[, 1:2], mds_nested(gruijter, 2)$x)
  expect_equal(three$x[, 1], asmacof(gruijter, 0, p = 1)$x[, 1])
  expect_lte(three$stress_by_dimension[2], 204.9934645543)
  expect_equal(three$stress, sum((gruijter - as.matrix(dist(three$x)))^2))
})

test_that("NA is a missing pair, and coincident points do no harm", {
  missing <- replace(paper$td, c(2, 40), NA)
  w <- replace(1 - diag(16), c(2, 40), 0)
  start <- torgerson(paper$td)
  start[2, ] <- start[1, ]
  for (model in list(function(...) asmacof(..., f = 0), bsmacof, ssmacof, zsmacof)) {
    fit <- quietly(model(missing, xold = start, itmax = 20))
    expect_true(all(is.finite(fit$x)))
    expect_equal(fit$x, quietly(model(paper$td, xold = start, w = w, itmax = 20))$x)
  }
})

test_that("verbose lines are the scripts'", {
  number <- " +[0-9]+[.][0-9]{8}"
  line <- function(...) {
    paste0("^Iteration:    1", paste0(" ", c(...), ":", number, collapse = ""), " $")
  }
  first <- function(code) capture.output(invisible(quietly(code)))[1]
  expect_match(first(asmacof(gruijter, 0, verbose = TRUE)), line("sold", "snew"))
  expect_match(first(bsmacof(gruijter, verbose = TRUE)), line("sold", "smid", "snew", "fnew"))
  expect_match(first(zsmacof(gruijter, verbose = TRUE)), line("sold", "smid", "snew"))
  start <- 1 - sum((paper$gv - dist(torgerson(gruijter)))^2) / sum(paper$gv^2)
  expect_identical(
    first(smacof(paper$gv, verbose = TRUE)),
    sprintf("Iteration:    1 sold:  %12s snew:  %12.8f ", "Inf", 1 - start)
  )
})

test_that("bad input to the papers' functions is named", {
  expect_refusal(asmacof(gruijter[, 1:4], 0), "`delta`", "square")
  expect_refusal(asmacof(-gruijter, 0), "`delta`", "negative", "PvdA")
  expect_refusal(asmacof(replace(gruijter, 2, Inf), 0), "infinite")
  expect_refusal(asmacof(gruijter), "`f`")
  expect_refusal(asmacof(gruijter, matrix(1, 3, 3)), "`f`")
  expect_refusal(asmacof(gruijter, 0, p = 2, xold = matrix(1, 9, 3)), "`xold`", "9 x 2")
  expect_refusal(ssmacof(gruijter, zold = 1:3), "`zold`")
  expect_refusal(psmacof(gruijter, array(1, c(9, 9, 2))), "`pattern`", "overlap")
  expect_refusal(psmacof(gruijter, paper$pat, lambda = diag(3)), "`lambda`")
  expect_refusal(smacof(1:7), "`delta`", "triangle")
  split <- outer(1:9 < 3, 1:9 < 3, "==") - diag(9)
  expect_refusal(bsmacof(gruijter, split), "`w`", "{\"KVP\", \"PvdA\"}", "VVD")
  expect_warning(bsmacof(gruijter, matrix(1, 9, 9)), class = "smacofrs_warning_diagonal")
})
