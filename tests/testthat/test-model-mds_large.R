test_that("stress is near the full fit's, and its estimate near the truth", {
  set.seed(1)
  data <- matrix(rnorm(48, sd = 3), 8)[sample(8, 2500, TRUE), ] + rnorm(15000)
  fit <- mds_large(data)
  truth <- stress_one(dist(data), dist(fit$conf))
  expect_lt(truth, 1.02 * mds(dist(data))$stress)
  expect_lt(abs(fit$stress - truth), 4 * fit$stress_se)
  expect_lt(fit$stress_se, 0.01 * truth)
  others <- setdiff(1:50, fit$landmarks)
  expect_equal(unname(predict(fit, data[others, ])), unname(fit$conf[others, ]))
})

test_that("the standard error matches the spread of the estimates", {
  set.seed(2)
  data <- random_points(60, 4)
  fits <- replicate(100, unlist(mds_large(data, check_pairs = 400)[c("stress", "stress_se")]))
  expect_equal(sd(fits[1, ]) / mean(fits[2, ]), 1, tolerance = 0.25)
})

test_that("each measure gives the dissimilarities of its definition", {
  set.seed(3)
  data <- cbind(1, matrix(rpois(200, 1.5), 40))
  unit <- data / sqrt(rowSums(data^2))
  expected <- c(
    sapply(
      c("euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"),
      function(method) dist(data, method, p = 3),
      simplify = FALSE
    ),
    list(
      bray = as.matrix(dist(data, "manhattan")) / outer(rowSums(data), rowSums(data), "+"),
      cosine = 1 - tcrossprod(unit)
    )
  )
  for (name in names(expected)) {
    pairs <- mds_large(data, distance = name, power = 3, landmarks = 20, check_pairs = 200)$checked
    expect_near(pairs$delta, as.matrix(expected[[name]])[cbind(pairs$row, pairs$col)], 1e-12)
  }
})

test_that("a function of the user's may take tables, one table or two rows", {
  data <- withr::with_seed(4, random_points(70, 3))
  fit <- function(distance) {
    withr::with_seed(
      1,
      mds_large(data, 2, distance, type = "ordinal", landmarks = 25, check_pairs = 100)
    )$conf
  }
  expected <- fit("manhattan")
  expect_equal(
    fit(function(a, b) {
      as.matrix(dist(rbind(a, b), "manhattan"))[seq_len(nrow(a)), -seq_len(nrow(a))]
    }),
    expected
  )
  expect_equal(fit(function(x) dist(x, "manhattan")), expected)
  expect_equal(fit(function(a, b) sum(abs(a - b))), expected)
  expect_error(fit(function(a, b) stop("mine")), "mine")
})

test_that("bad input is named", {
  expect_refusal(mds_large(iris), "Species", "gower")
  expect_refusal(mds_large(airquality), "row 5, column 1", "gower")
  expect_refusal(mds_large(-cars, distance = "Bray-Curtis"), "negative")
  expect_refusal(mds_large(cars, tpye = "ordinal"), "tpye")
})

test_that("the estimate holds on heavy tails, and is exact if it has room for all pairs", {
  set.seed(5)
  for (type in c("ordinal", "ordinal", "ordinal", "interval", "mspline")) {
    data <- matrix(rt(5000, 2), 1000)
    fit <- quietly(mds_large(data, type = type, landmarks = 150, check_pairs = 30000))
    truth <- quietly(stress0(dist(data), fit$conf, type))$stress
    expect_near(fit$stress / truth, 1, 0.06)
  }
  fit <- quietly(mds_large(data[1:40, ], type = "ordinal", landmarks = 20))
  distances <- c(dist(fit$conf))[order(dist(data[1:40, ]))]
  expect_equal(fit$stress, sqrt(sum((isoreg(distances)$yf - distances)^2) / sum(distances^2)))
  expect_identical(fit$stress_se, 0)
})

mixed_table <- function(n) {
  table <- data.frame(
    size = rnorm(n) * 1e4, kind = factor(sample(letters[1:4], n, TRUE)), flag = runif(n) < 0.3,
    grade = ordered(sample(c(1, 2, 5), n, TRUE), 1:6), same = 7, count = rpois(n, 3)
  )
  for (k in seq_along(table)) {
    table[[k]][sample(n, n / 10)] <- NA
  }
  table
}

test_that("Gower's distance is that of cluster::daisy()", {
  skip_if_not_installed("cluster")
  set.seed(6)
  for (table in list(mixed_table(90), iris, airquality, as.matrix(cars))) {
    expected <- suppressWarnings(cluster::daisy(table, "gower"))
    fit <- mds_large(table, distance = "gower", landmarks = 40)
    expect_near(fit$checked$delta, expected[!is.na(expected)], 1e-14)
    expect_lt(fit$stress, 1.15 * mds(c(expected))$stress)
  }
})

test_that("predict() codes new rows of mixed data as the fitted ones were", {
  set.seed(7)
  table <- cbind(id = paste0("row", 1:90), mixed_table(90), day = as.Date("2020-01-01") + 1:90)
  fit <- mds_large(table, distance = "gower", landmarks = 40)
  others <- setdiff(1:90, fit$landmarks)[1:3]
  new <- droplevels(table[others, 8:1])
  new$kind <- as.character(new$kind)
  expect_equal(predict(fit, new), fit$conf[others, ])
  expect_true(all(is.finite(predict(fit, replace(new, "kind", "unseen")))))
  expect_refusal(predict(fit, replace(new, "grade", "top")), "grade", "top")
  expect_refusal(predict(fit, replace(new, "size", "big")), "size")
  expect_refusal(predict(fit, new[-1]), "8 columns")
  expect_refusal(predict(fit, replace(new, 1:7, NA)), "no known value", new$id[1])
  expect_refusal(mds_large(replace(table, "size", Inf), distance = "gower"), "infinite", "size")
})
