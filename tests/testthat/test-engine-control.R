test_that("acceleration takes a third of the passes, in the median over the data sets", {
  sets <- list(
    gruijter, 1 - ekman, morse, kinshipdelta, trading, sim2diss(wish, 7), sim2diss(crimes),
    abs(qnorm(vegetables)), (paper$td + t(paper$td)) / 2, helm[[1]], bread[[1]]
  )
  for (type in c("ratio", "ordinal")) {
    gains <- vapply(
      sets,
      function(delta) {
        fit <- function(...) quietly(mds(delta, type = type, eps = 1e-10, ...))
        plain <- fit(itmax = 1e5)
        reached <- which(fit(itmax = 1e5, accelerate = TRUE)$history^2 <= plain$stress^2 + 1e-10)[1]
        if (is.na(reached)) 0 else plain$passes / fit(itmax = reached, accelerate = TRUE)$passes
      },
      0
    )
    expect_gte(median(gains), 3)
  }
})

test_that("constraints hold under acceleration", {
  expect_lte(max(smacofBelow(paper$gv, accelerate = TRUE)$dist / paper$gv), 1 + 1e-8)
  expect_identical(psmacof(paper$g, paper$pat, 3, paper$l2, accelerate = TRUE)$lambda[1, 3], 0)
  circle <- smacofSphere(trading, 3, algorithm = "primal", accelerate = TRUE)
  expect_near(sqrt(rowSums(circle$conf^2)), rep(circle$radius, 20), 1e-12)
  expect_true(smacofSphere.dual(trading, ndim = 3, accelerate = TRUE)$converged)
})

test_that("many starts are reproducible, and counted", {
  fits <- lapply(1:2, function(threads) {
    withr::with_seed(1, mds(gruijter, nstart = 12, threads = threads))
  })
  expect_identical(fits[[1]][c("conf", "starts")], fits[[2]][c("conf", "starts")])
  starts <- fits[[1]]$starts
  expect_equal(starts$stress[1], mds(gruijter)$stress)
  expect_equal(fits[[1]]$stress, min(starts$stress))
  expect_equal(mds(gruijter, init = fits[[1]]$init)$conf, fits[[1]]$conf)
  expect_output(print(fits[[1]]), paste(starts$found, "of 12 found the best"))
  set.seed(1)
  easy <- mds(1 - ekman, nstart = 10, eps = 1e-10)$starts
  expect_equal(easy$found, sum(easy$stress < min(easy$stress) + 1e-6))
})

test_that("results do not depend on the number of threads", {
  set.seed(2)
  delta <- noisy_dist(420)
  too_slow <- c("below", "absolute", "absolute_squared", "geodesic", "quadric")
  for (name in setdiff(names(every_model), too_slow)) {
    fits <- lapply(1:2, function(threads) {
      quietly(every_model[[name]](delta, itmax = 3, threads = threads))
    })
    expect_identical(coef(fits[[1]]), coef(fits[[2]]), label = name)
  }
})

test_that("reaching itmax warns, and the print says so", {
  expect_warning(fit <- mds(morse, itmax = 2), "itmax", class = "smacofrs_warning_itmax")
  expect_false(fit$converged)
  expect_output(print(fit), "not converged at `itmax` = 2")
  expect_output(print(mds(morse)), "Stress-1: 0.29994.*converged.*`eps`")
})

test_that("a progress bar appears once its delay has passed", {
  set.seed(3)
  delta <- noisy_dist(300)
  withr::local_options(cli.progress_show_after = 0, cli.dynamic = FALSE)
  shown <- capture_messages(quietly(mds(delta, eps = -1, itmax = 10000, progress = TRUE)))
  expect_match(paste(shown, collapse = ""), "Iterations")
  withr::local_options(cli.progress_show_after = 1000)
  expect_silent(quietly(mds(delta, eps = -1, itmax = 3000, progress = TRUE)))
})

test_that("bad arguments are named", {
  expect_refusal(mds(morse, ndim = 2.5), "`ndim`", "2.5")
  expect_refusal(mds(morse, eps = NaN), "`eps`")
  expect_refusal(mds(morse, itmax = 0), "`itmax`")
  expect_refusal(mds(morse, type = "ordnal"), "`type`", "ordinal")
  expect_refusal(mds(morse, accelerate = NA), "`accelerate`")
  expect_refusal(mds(morse, threads = 0), "`threads`")
  expect_refusal(mds(morse, init = matrix(NA_real_, 36, 2)), "`init`")
  expect_error(mds(morse, wieghtmat = morse), "wieghtmat")
  expect_refusal(summary(mds(morse), digts = 2), "digts")
})
