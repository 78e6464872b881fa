test_that("each method gives its formula", {
  s <- rbind(c(0.9, 0.2, 0.5), c(0.2, 0.8, 0.1), c(0.5, 0.1, 1))
  expected <- c(
    corr = sqrt(0.8), reverse = 0.9, reciprocal = 5, ranks = 6.5, exp = log(5),
    Gaussian = sqrt(log(5)), cooccurrence = 1 / (1 + 0.2 * 4.3 / (1.6 * 1.1)),
    gravity = sqrt(1.6 * 1.1 / (4.3 * 0.2)), confusion = 0.8, transition = sqrt(5),
    membership = 0.8, probability = asin(0.2)^-0.5, neglog = log(5), counts = log(18)
  )
  for (method in names(expected)) {
    expect_equal(sim2diss(s, method)[2, 1], expected[[method]], label = method)
    expect_silent(mds(sim2diss(ekman + 0, if (method == "counts") 1 else method)))
  }
  expect_equal(c(sim2diss(wish, 7, to.dist = TRUE)), 7 - c(wish))
  expect_identical(dimnames(sim2diss(breakfast, "reverse")), dimnames(as.matrix(breakfast)))
})

test_that("zeros become missing, and wrong ranges are refused", {
  expect_identical(c(is.na(sim2diss(ekman, "neglog", TRUE))), c(ekman == 0))
  expect_refusal(sim2diss(wish), "corr", "-1 to 1")
  expect_refusal(sim2diss(wish, "counts"), "diagonal")
})

test_that("a vector gives a vector", {
  expect_equal(sim2diss(c(a = 0.75, b = 1, c = NA)), c(a = 0.5, b = 0, c = NA))
  expect_identical(sim2diss(0.25, 1), 0.75)
  expect_identical(sim2diss(c(2L, 7L, 3L), "reverse"), c(7, 2, 6))
  expect_equal(mds(sim2diss(c(wish), 7, to.dist = TRUE))$stress, mds(7 - wish)$stress)
  expect_refusal(sim2diss(1:4, 7, to.dist = TRUE), "triangle")
  expect_refusal(sim2diss(1:3, "gravity"), "matrix")
})
