plain_rank_loss <- function(x, delta, images) {
  known <- !is.na(delta)
  d <- dist(matrix(x, attr(delta, "Size")))[known]
  delta <- delta[known]
  if (images == "guttman") {
    return(sum((sort(d) - d[order(delta, d)])^2) / sum(d^2))
  }
  (sum(sort(delta) * sort(d)) - sum(delta * d)) / sqrt(sum(delta^2) * sum(d^2))
}

test_that("a general optimizer gets no lower", {
  set.seed(1)
  tables <- list(as.dist(gruijter), replace(round(4 * dist(random_points(8, 4))), c(3, 11), NA))
  for (delta in tables) {
    for (images in c("guttman", "shepard")) {
      fit <- mds_rank_images(delta, images = images)
      expect_true(fit$converged)
      expect_equal(fit$rank_loss, plain_rank_loss(fit$conf, delta, images))
      expect_equal(stress(fit, images), fit$rank_loss)
      expect_equal(stress(fit, "alienation"), fit$alienation)
      least <- function(start, method) {
        settings <- list(maxit = 2000, reltol = 1e-10)
        optim(
          c(start), plain_rank_loss, delta = delta, images = images, method = method,
          control = settings
        )$value
      }
      expect_lt(fit$rank_loss, 1.001 * least(fit$conf, "Nelder-Mead"))
      expect_lt(fit$rank_loss, 1.01 * least(fit$init, "BFGS"))
    }
  }
})

test_that("a planted map is found from the order of its distances, at any scale", {
  set.seed(2)
  x <- random_points(30)
  for (images in c("guttman", "shepard")) {
    fit <- mds_rank_images(1e-8 * dist(x)^3, images = images)
    expect_lt(fit$alienation, 1e-3)
    expect_gt(Procrustes(x, fit)$r, 0.9999)
  }
})

test_that("a weight of zero is a gap, and other weights are refused", {
  pairs <- data.frame(t(combn(rownames(gruijter), 2)), delta = c(as.dist(gruijter)), weight = 5)
  pairs$weight[4] <- 0
  expect_equal(
    mds_rank_images(pairs)$rank_loss, mds_rank_images(replace(as.dist(gruijter), 4, NA))$rank_loss
  )
  pairs$weight[5] <- 1
  expect_refusal(mds_rank_images(pairs), "no weights")
  expect_refusal(mds_rank_images(gruijter, images = "kruskal"), "images")
})

test_that("Shepard's loss descends, and is the same to three digits in any order", {
  set.seed(3)
  for (n in 7:12) {
    delta <- as.matrix(noisy_dist(n))
    shuffle <- sample(n)
    fit <- quietly(mds_rank_images(delta, images = "shepard"))
    other <- quietly(mds_rank_images(delta[shuffle, shuffle], images = "shepard"))
    expect_never_rises(fit$history)
    expect_near(other$rank_loss, fit$rank_loss, 1e-3 * fit$rank_loss + 1e-10)
  }
})
