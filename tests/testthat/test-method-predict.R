test_that("a fitted object's own row lands on its point", {
  for (type in c("ratio", "interval", "ordinal", "mspline")) {
    fit <- mds(morse, type = type, eps = 1e-14, accelerate = TRUE)
    expect_near(predict(fit, as.matrix(morse)), fit$conf, 1e-4)
  }
  weighted <- mds(morse, weightmat = morse, eps = 1e-14, accelerate = TRUE)
  expect_near(predict(weighted, as.matrix(morse), weights = as.matrix(morse)), weighted$conf, 1e-4)
})

test_that("new objects land on their planted points, whatever the batch", {
  set.seed(1)
  points <- random_points(60)
  all <- as.matrix(dist(points))
  new <- replace(all[41:60, 1:40], sample(800, 200), NA)
  for (shift in c(0, 3)) {
    fit <- mds(
      as.dist(all[1:40, 1:40]) + shift, type = if (shift > 0) "interval" else "ratio", eps = 1e-15
    )
    placed <- predict(fit, new + shift)
    expect_gt(Procrustes(points, rbind(fit$conf, placed))$r, 1 - 1e-10)
  }
  expect_identical(predict(fit, new[7, ] + 3)[1, ], placed[7, ])
  expect_equal(predict(fit, as.data.frame(new[, 40:5] + 3)), placed, tolerance = 1e-5)
})

test_that("each row reaches the least loss that a search finds", {
  set.seed(2)
  for (ndim in 1:7) {
    fit <- mds(noisy_dist(27, ndim), ndim)
    distances <- function(x) sqrt(colSums((t(fit$conf) - x)^2))
    row <- distances(rnorm(ndim, sd = 0.3)) / fit$scale * runif(27, 0.6, 1.4)
    loss <- function(x) sum((row * fit$scale - distances(x))^2)
    searched <- replicate(10, optim(rnorm(ndim), loss, method = "BFGS")$value)
    expect_lte(loss(c(predict(fit, row))), min(searched) + 1e-9)
  }
})

test_that("bad rows are named", {
  fit <- mds(gruijter)
  expect_warning(
    placed <- predict(fit, rbind(lost = NA, gruijter)), "lost", class = "smacofrs_warning_placement"
  )
  expect_identical(which(is.na(placed)), c(1L, 11L))
  expect_refusal(predict(fit, 1:4), "9 fitted objects")
  expect_refusal(predict(fit, c(KVP = 1, SGP = 2)), "SGP")
  expect_refusal(predict(fit, -gruijter), "negative")
})
