sammon_loss <- function(delta, conf) {
  kept <- which(delta > 0)
  sum(((delta - dist(conf))^2 / delta)[kept]) / sum(delta[kept])
}

test_that("the loss is MASS's, in the data's units, and never higher", {
  skip_if_not_installed("MASS")
  set.seed(1)
  for (delta in list(eurodist, dist(swiss), dist(scale(USArrests)), noisy_dist(30) * 1e-8)) {
    fit <- mds_sammon(delta)
    peer <- MASS::sammon(delta, trace = FALSE, niter = 1000, tol = 1e-9)
    expect_equal(sammon_loss(delta, peer$points), peer$stress)
    expect_equal(fit$stress, sammon_loss(delta, fit$conf))
    expect_equal(fit$stress, min(fit$history))
    expect_lte(fit$stress, peer$stress + 1e-9)
    expect_identical(fit$points, fit$conf)
  }
  expect_output(print(fit), "Sammon's stress: ")
})

test_that("duplicates share a point, and each counts", {
  set.seed(2)
  rows <- c(1, 1, 1, 2:8, 4)
  delta <- dist(unname(random_points(8, 4))[rows, ])
  fit <- mds_sammon(delta, eps = 1e-14)
  distinct <- fit$conf[!duplicated(rows), ]
  expect_equal(unname(fit$conf), unname(distinct[rows, ]))
  expect_equal(fit$stress, sammon_loss(delta, fit$conf))
  gradient <- numeric_gradient(function(x) sammon_loss(delta, x[rows, ]), distinct)
  expect_near(gradient, 0 * distinct, 1e-6)
  rounded <- mds_sammon(replace(delta, delta == 0, 1e-17), eps = 1e-14)
  expect_equal(rounded$stress, fit$stress)
})

test_that("zeros between unlike objects, and gaps, keep the loss right", {
  set.seed(3)
  delta <- replace(noisy_dist(9), c(1, 2, 20), c(0, 0, NA))
  fit <- mds_sammon(delta)
  expect_equal(fit$stress, sammon_loss(delta, fit$conf))
  expect_identical(fit$conf[1, ], fit$conf[3, ])
  expect_refusal(mds_sammon(c(0, 0, 1)), "zeros")
})

test_that("fitted objects are placed on their own points", {
  set.seed(4)
  fit <- mds_sammon(eurodist, eps = 1e-14)
  own <- as.matrix(eurodist)
  expect_equal(predict(fit, own), fit$conf)
  diag(own) <- NA
  expect_near(predict(fit, own), fit$conf, 0.1)
})
