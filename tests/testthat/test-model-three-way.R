expect_planted <- function(fit, planted) {
  matches <- abs(cor(planted$space, fit$gspace))
  order <- apply(matches, 1, which.max)
  expect_near(apply(matches, 1, max), rep(1, ncol(matches)), 1e-6)
  ratios <- fit$weights[, order] / planted$weights
  expect_near(ratios / rep(colMeans(ratios), each = nrow(ratios)), ratios * 0 + 1, 1e-4)
}

test_that("carroll_chang and alscal recover a planted space and weights", {
  set.seed(1)
  for (p in 2:3) {
    planted <- planted_sources(p = p)
    fit <- carroll_chang(planted$delta, p)
    expect_planted(fit, planted)
    expect_true(fit$agree)
    expect_near(c(fit$vaf, fit$vaf_source), rep(1, 7), 1e-8)
    expect_near(fit$confdist$s2, planted$delta$s2, 1e-3)
    fit <- alscal(planted$delta, p)
    expect_planted(fit, planted)
    expect_near(fit$confdist$s2, planted$delta$s2, 1e-5)
    expect_lt(alscal(lapply(planted$delta, `+`, 2), p, "interval")$sstress, 1e-6)
    expect_lt(alscal(lapply(planted$delta, exp), p, "ordinal", accelerate = TRUE)$sstress, 1e-3)
    for (init in c("carroll_chang", "alscal")) {
      started <- indscal(planted$delta, p, init = init)
      expect_lt(started$stress, 1e-4)
      expect_lte(started$niter, 3)
    }
  }
})

test_that("carroll_chang reports the variance accounted for in the scalar products", {
  fit <- carroll_chang(helm)
  centring <- diag(10) - 0.1
  sums <- vapply(
    seq_along(helm),
    function(k) {
      products <- -centring %*% as.matrix(helm[[k]])^2 %*% centring / 2
      c(sum((products - fit$left %*% (fit$weights[k, ] * t(fit$right)))^2), sum(products^2))
    },
    c(0, 0)
  )
  expect_equal(unname(fit$vaf_source), 1 - sums[1, ] / sums[2, ])
  expect_equal(fit$vaf, 1 - sum(sums[1, ]) / sum(sums[2, ]))
  expect_refusal(carroll_chang(replace(helm, 2, list(replace(helm[[2]], 1, NA)))), "N2", "indscal")
})

test_that("negative weights warn, and can be constrained", {
  set.seed(2)
  planted <- planted_sources()
  across <- dist(planted$space[, 2])^2
  planted$delta$s1 <- sqrt(dist(planted$space[, 1])^2 + max(across) - across)
  expect_warning(
    fit <- carroll_chang(planted$delta), "s1", class = "smacofrs_warning_negative_weights"
  )
  expect_lt(min(fit$weights), 0)
  expect_equal(min(expect_silent(carroll_chang(planted$delta, nonnegative = TRUE))$weights), 0)
})

test_that("S-stress is as defined, and its gradient vanishes at the solution", {
  delta <- helm[c(1:3, 12:14)]
  delta[[2]][3] <- NA
  for (type in c("ratio", "interval", "ordinal")) {
    fit <- alscal(delta, type = type, eps = 1e-14)
    sstress <- function(x) {
      sqrt(mean(vapply(
        1:6,
        function(k) {
          stress_one(fit$dhat[[k]]^2, dist(x %*% diag(sqrt(fit$weights[k, ])))^2)^2
        },
        0
      )))
    }
    expect_equal(fit$sstress, sstress(fit$gspace))
    expect_lt(max(abs(numeric_gradient(sstress, fit$gspace))), 1e-6)
    expect_gte(min(fit$weights), 0)
    expect_never_rises(fit$history)
    expect_equal(fit$source_fit$r_squared[1], cor(fit$dhat[[1]], fit$confdist[[1]])^2)
  }
  single <- alscal(gruijter)
  expect_equal(single$sstress, stress_one(paper$gv^2, dist(single$gspace)^2))
  expect_true(all(alscal(helm, weighted = FALSE)$weights == 1))
})

test_that("indscal and idioscal take weights and missing pairs by source", {
  set.seed(3)
  planted <- planted_sources()
  holes <- lapply(planted$delta, function(delta) replace(delta, sample(66, 12), NA))
  weights <- lapply(holes, function(delta) replace(delta, TRUE, runif(66)))
  for (model in list(indscal, idioscal)) {
    fit <- model(holes, weightmat = weights, eps = 1e-12, itmax = 1e5)
    expect_lt(fit$stress, 1e-5)
    expect_equal(cor(c(fit$confdist$s3), c(planted$delta$s3)), 1, tolerance = 1e-8)
    expect_equal(fit$conf$s3, fit$gspace %*% fit$cweights$s3)
  }
})

test_that("the IDIOSCAL decompositions rebuild the normalized metrics", {
  fit <- idioscal(helm)
  with(fit$decomposition, {
    expect_near(Reduce(`+`, H) / 16, diag(2), 1e-12)
    expect_equal(gspace %*% cweights$CD1, fit$conf$CD1)
    expect_near(with(carroll_chang$CD1, U %*% diag(lambda) %*% t(U)), H$CD1, 1e-12)
    expect_near(with(tucker_harshman$CD1, D %*% R %*% D), H$CD1, 1e-12)
    expect_near(diag(tucker_harshman$CD1$R), c(1, 1), 1e-12)
  })
})

test_that("smacofIndDiff fits today's model when given today's arguments", {
  today <- indscal(helm)$stress
  expect_equal(smacofIndDiff(helm, type = "ratio")$stress, today)
  expect_equal(smacofIndDiff(helm, constraint = "indscal")$stress, today)
  expect_equal(smacofIndDiff(helm, constraint = "diagonal")$stress, today)
  expect_equal(smacofIndDiff(helm, 2, "ratio", "idioscal")$stress, idioscal(helm)$stress)
  ordinal <- smacofIndDiff(bread, metric = FALSE, constraint = "identity")
  expect_equal(ordinal$stress.nm, 8 * ordinal$stress^2)
})

test_that("independent sources each keep their best start, and no random one is shown", {
  plain <- smacofIndDiff(bread)
  set.seed(1)
  several <- smacofIndDiff(bread, nstart = 100)
  alone <- vapply(bread, function(d) mds(d, nstart = 100, eps = 1e-9)$stress^2, 0)
  expect_near(several$stress.m, sum(alone), 1e-5)
  expect_near(several$stress.m, 0.1839, 1e-4)
  expect_equal(min(several$starts$stress), several$stress)
  expect_equal(several$gspace, plain$gspace)
  expect_equal(smacofIndDiff(bread, init = "random")$gspace, plain$gspace)
  ordinal <- function(...) smacofIndDiff(helm[1:3], metric = FALSE, ...)$stress
  expect_lte(ordinal(nstart = 5), ordinal())
})

test_that("sources come in any form and order, but must share their objects", {
  expected <- indscal(helm)$gspace
  expect_equal(indscal(paper$h)$gspace, expected)
  mixed <- helm
  mixed[[2]] <- as.data.frame(as.matrix(helm[[2]])[10:1, 10:1])
  expect_equal(indscal(mixed)$gspace, expected)
  mixed$N3 <- as.matrix(helm$N3)[-2, -2]
  expect_refusal(indscal(mixed), "N3", "lacks \"Red\"")
  expect_refusal(indscal(helm, weightmat = helm[1:2]), "`weightmat`")
})

test_that("large three-way fits compute their pairwise fields on request", {
  set.seed(6)
  delta <- replicate(3, noisy_dist(300), simplify = FALSE)
  fit <- indscal(delta, eps = 1e-2)
  expect_null(unclass(fit)$confdist)
  distances <- lapply(fit$conf, function(conf) c(dist(conf)))
  expect_equal(lapply(fit$confdist, c), distances)
  losses <- Map(function(dhat, distance) (c(dhat) - distance)^2, fit$dhat, distances)
  expect_equal(fit$resmat[lower.tri(fit$resmat)], Reduce(`+`, losses))
  expect_equal(fit$rss, sum(unlist(losses)))
})
