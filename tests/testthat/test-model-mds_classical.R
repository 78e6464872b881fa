double_centred <- function(delta) {
  centring <- diag(attr(delta, "Size")) - 1 / attr(delta, "Size")
  -centring %*% as.matrix(delta)^2 %*% centring / 2
}

test_that("the axes, eigenvalues and strain are those of a full decomposition", {
  set.seed(1)
  for (delta in list(eurodist, noisy_dist(150, 5), dist(random_points(60, 7)) * 1e-6)) {
    fit <- suppressMessages(mds_classical(delta, 3))
    peer <- cmdscale(delta, 3, eig = TRUE)
    expect_same_axes(fit$conf, peer$points, 1e-8 * max(delta))
    expect_equal(fit$eigenvalues / peer$eig[1:3], rep(1, 3))
    expect_equal(fit$explained, peer$eig[1:3] / sum(peer$eig))
    expect_equal(fit$least_eigenvalue / fit$trace, min(peer$eig) / fit$trace, tolerance = 1e-2)
    expect_equal(fit$strain / sum((double_centred(delta) - tcrossprod(peer$points))^2), 1)
    expect_equal(fit$stress, stress_one(delta, dist(peer$points)))
  }
})

test_that("the corrections are those of cmdscale() and pcoa()", {
  set.seed(2)
  for (delta in list(eurodist, noisy_dist(70))) {
    fit <- expect_silent(mds_classical(delta, correction = "cailliez"))
    peer <- cmdscale(delta, add = TRUE, eig = TRUE)
    expect_equal(fit$constant, peer$ac)
    expect_same_axes(fit$conf, peer$points, 1e-7 * max(delta))
    expect_equal(as.vector(fit$dhat), as.vector(delta) + peer$ac)
    fit <- mds_classical(delta, correction = "lingoes")
    expect_equal(fit$constant, -min(eigen(double_centred(delta))$values))
  }
  for (correction in c("lingoes", "cailliez")) {
    expect_identical(mds_classical(dist(random_points(50)), 2, correction)$constant, 0)
  }
  skip_if_not_installed("ape")
  for (correction in c("lingoes", "cailliez")) {
    fit <- mds_classical(eurodist, correction = correction)
    peer <- ape::pcoa(eurodist, correction)
    expect_same_axes(fit$conf, peer$vectors.cor[, 1:2], 1e-4)
    expect_equal(fit$explained, peer$values$Rel_corr_eig[1:2])
  }
})

test_that("negative eigenvalues get a note, and the axes their percentages", {
  expect_message(fit <- mds_classical(eurodist), "not Euclidean", class = "smacofrs_message")
  expect_output(print(fit), "63.7%, 38.6%.*Note: ")
  expect_match(toString(drawn(plot(fit))$C_title), "63.7", fixed = TRUE)
  flat <- expect_silent(mds_classical(dist(1:9), 3))
  expect_identical(flat$least_eigenvalue, 0)
  expect_equal(flat$explained, c(1, 0, 0))
})

test_that("new objects land where principal components put them", {
  set.seed(3)
  x <- random_points(40, 4)
  distances <- as.matrix(dist(x))
  fit <- mds_classical(distances[-(1:3), -(1:3)])
  peer <- predict(prcomp(x[-(1:3), ]), x[1:3, ])[, 1:2]
  expect_same_axes(predict(fit, distances[1:3, 40:4]), peer, 1e-9)
  for (correction in c("none", "lingoes", "cailliez")) {
    fit <- suppressMessages(mds_classical(eurodist, correction = correction))
    expect_equal(predict(fit, as.matrix(eurodist)), fit$conf)
  }
  expect_refusal(predict(fit, as.matrix(eurodist)[, -2]), "Barcelona")
})

test_that("gaps and unknown corrections are refused, and large fits defer their pairs", {
  expect_refusal(mds_classical(replace(eurodist, 1, NA)), "Athens", "mds()")
  expect_refusal(mds_classical(eurodist, correction = "gower"), "lingoes")
  set.seed(4)
  delta <- dist(random_points(500))
  fit <- mds_classical(delta)
  expect_true("confdist" %in% fit$deferred)
  expect_near(fit$confdist, delta, 1e-9)
})
