test_that("Procrustes agrees with vegan", {
  skip_if_not_installed("vegan")
  set.seed(1)
  x <- random_points(10, 3) + 4
  y <- random_points(10, 3) - 1
  ours <- Procrustes(x, y[10:1, ])
  theirs <- vegan::procrustes(x, y)
  expect_near(ours$Yhat, fitted(theirs), 1e-12)
  expect_near(
    c(ours$rotation, ours$dilation, ours$translation),
    with(theirs, c(rotation, scale, translation)), 1e-12
  )
  expect_near(ours$pairdist, sort(residuals(theirs)), 1e-12)
})

test_that("uniscale finds what a search of all orders does", {
  set.seed(2)
  orders <- as.matrix(expand.grid(rep(list(1:6), 6)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  design <- pair_design(6)
  delta <- replace(noisy_dist(6), TRUE, runif(15))
  for (weights in list(delta * 0 + 1, replace(delta, TRUE, runif(15)))) {
    cells <- lapply(list(delta, weights), function(x) as.matrix(x)[ordered_pairs(6)])
    searched <- apply(orders, 1, function(order) {
      stress_one(delta, dist(plain_step(cbind(order), design, cells[[1]], cells[[2]])$x), weights)
    })
    expect_equal(uniscale(delta, weights)$stress, min(searched))
  }
  expect_lte(uniscale(trading)$stress, mds(trading, 1, nstart = 300)$stress + 1e-12)
  expect_true(uniscale(trading)$proven)
  searched <- uniscale(morse)
  # Palubeckis (2013) proved this optimal.
  expect_equal(searched$stress, 0.479907, tolerance = 2e-6)
  expect_false(searched$proven)
  expect_output(print(searched), "Not proven")
})

test_that("biplotmds is the regression on the map", {
  fit <- mds(kinshipdelta)
  biplot <- biplotmds(fit, kinshipscales[15:1, 2:3])
  plain <- lm(scale(kinshipscales$Degree) ~ fit$conf)
  expect_near(coef(biplot)[, "Degree"], coef(plain)[-1], 1e-12)
  expect_equal(biplot$R2vec[["Degree"]], summary(plain)$r.squared)
  expect_length(biplotmds(indscal(helm), 1:10)$R2vec, 1)
})

test_that("vmu is the singular value decomposition of the centred rows", {
  centred <- as.matrix(breakfast) - 8
  parts <- svd(centred, 2, 2)
  fit <- vmu(breakfast)
  expect_near(
    tcrossprod(fit$conf.row, fit$conf.col), parts$u %*% (parts$d[1:2] * t(parts$v)), 1e-10
  )
  expect_equal(fit$VAF, sum(parts$d[1:2]^2) / sum(centred^2))
  expect_equal(vmu(breakfast, col.coord = fit$conf.col)$VAF, fit$VAF)
})

test_that("drift vectors point the way that is shorter", {
  set.seed(3)
  points <- random_points(12)
  slid <- slideDistance(points, c(0.3, 0)) * (1 - diag(12))
  parts <- symdecomp(slid)
  expect_equal(parts$M + parts$N, slid)
  expect_equal(parts$N, -t(parts$N))
  drift <- driftVectors(slid)
  arrows <- (drift$driftcoor - drift$fitsym$conf) %*%
    Procrustes(points, unname(drift$fitsym$conf))$rotation
  expect_true(all(arrows[, 1] > 0))
})

test_that("dissWeights, gravity and fitCircle give their definitions", {
  delta <- dist(c(0, 1, 2, 6))
  expect_equal(c(dissWeights(delta, "unif")), c(0.6, 2.4, 0, 0.6, 1.2, 1.2))
  expect_equal(c(dissWeights(delta, "knn", k = 1)), c(1, 0, 0, 1, 0, 1))
  expect_equal(c(dissWeights(delta, "power", power = -2)), c(delta)^-2)
  pulled <- gravity(rbind(c(2, 1, 0), c(1, 1, 0), c(0, 3, 1)))
  expect_equal(c(pulled$gravdiss), c(sqrt(2 * 3 / 2), NA, sqrt(3 * 1 / 1)))
  circle <- fitCircle(3 + 2 * cos(1:5 / 3), -1 + 2 * sin(1:5 / 3))
  expect_near(unlist(circle[c("cx", "cy", "radius")]), c(3, -1, 2), 1e-9)
  expect_refusal(fitCircle(1:4, 1:4), "line")
})

test_that("each tool's result prints and plots, in one dimension too", {
  set.seed(4)
  for (ndim in 1:2) {
    fit <- mds(sim2diss(cor(mtcars)), ndim)
    results <- list(
      jackmds(fit), bootmds(fit, mtcars, nrep = 5), permtest(fit, nrep = 5, verbose = FALSE),
      confEllipse(fit), icExplore(gruijter, 5, ndim = ndim), Procrustes(fit, fit$init),
      biplotmds(fit, cor(mtcars)[, 1:2]), vmu(breakfast, ndim), driftVectors(morse2),
      symdecomp(tea), uniscale(gruijter), gravity(breakfast < 4), fitCircle(cars$speed, cars$dist),
      mds_scree(gruijter, 1:2, nrep = 3), stress0(gruijter, torgerson(gruijter))
    )
    for (result in results) {
      expect_output(print(result))
      expect_true(
        "Mine" %in% unlist(expect_silent(drawn(plot(result, main = "Mine")))$C_title[[1]])
      )
    }
  }
})

test_that("Procrustes gives the congruence of all distances, and these when asked", {
  set.seed(5)
  for (n in c(2, 7, 8, 500)) {
    x <- random_points(n)
    y <- x + rnorm(2 * n)
    matched <- Procrustes(x, y)
    expect_equal(matched$congcoef, sum(dist(x) * dist(y)) / sqrt(sum(dist(x)^2) * sum(dist(y)^2)))
    expect_equal(c(matched$confdistY), c(dist(y)))
    expect_equal(c(matched[["confdistYhat"]]), c(dist(matched$Yhat)))
    expect_equal(with(matched, labels(confdistX)), rownames(x))
  }
})

test_that("labels that disagree are named wherever rows are matched", {
  fit <- mds(gruijter)
  mistyped <- fit$conf[9:1, ]
  rownames(mistyped)[9] <- "KPV"
  expect_named_labels <- function(code) {
    expect_warning(code, "\"KPV\".*\"KVP\"", class = "smacofrs_warning_labels")
  }
  expect_named_labels(Procrustes(fit, mistyped))
  expect_named_labels(biplotmds(fit, mistyped))
  expect_named_labels(stress0(gruijter, mistyped))
  expect_named_labels(mds(gruijter, init = mistyped))
  expect_warning(Procrustes(fit, `rownames<-`(mistyped, letters[1:9])), "by position")
  expect_silent(Procrustes(fit, fit$conf[9:1, ]))
  expect_silent(Procrustes(fit, unname(mistyped)))
  expect_silent(Procrustes(fit, mds(c(as.dist(gruijter)))))
})
