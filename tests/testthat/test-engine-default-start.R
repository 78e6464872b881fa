# Ten pairs for each point: its `near` nearest neighbours, and random others.
few_pairs <- function(points, near) {
  distances <- as.matrix(dist(points))
  known <- array(FALSE, dim(distances))
  for (i in seq_len(nrow(points))) {
    others <- order(distances[i, ])[-1L]
    known[i, c(others[seq_len(near)], sample(others, 10L - near))] <- TRUE
  }
  known <- known | t(known)
  ends <- which(known & lower.tri(known), arr.ind = TRUE)
  diag(known) <- TRUE
  list(
    square = replace(distances, !known, NA),
    list = data.frame(from = ends[, 1L], to = ends[, 2L], delta = distances[ends])
  )
}

expect_planted <- function(conf, points) {
  conf <- conf[as.character(seq_len(nrow(points))), ]
  expect_gt(cor(dist(conf), dist(points)), 0.9999)
}

test_that("a map with most pairs missing does not fold", {
  set.seed(1)
  points <- matrix(runif(240), 120)
  for (near in c(10L, 5L, 0L)) {
    known <- few_pairs(points, near)
    seed <- .Random.seed
    fit <- mds(known$square)
    expect_identical(.Random.seed, seed)
    expect_lt(fit$stress, 1e-4)
    expect_planted(fit$conf, points)
    weights <- 1 * !is.na(known$square) - diag(120)
    expect_equal(mds(dist(points), weightmat = weights)$conf, fit$conf, ignore_attr = TRUE)
  }
})

test_that("the form of the input does not decide an ordinal map", {
  set.seed(2)
  points <- matrix(runif(920), 460)
  known <- few_pairs(points, 0L)
  listed <- mds(transform(known$list, delta = delta^2), type = "ordinal")
  expect_s3_class(listed$delta, "data.frame")
  expect_planted(listed$conf, points)
  expect_planted(mds(known$square^2, type = "ordinal")$conf, points)
})

test_that("the other models of such tables start from the same map, or warn", {
  set.seed(3)
  points <- matrix(runif(160), 80)
  square <- few_pairs(points, 10L)$square
  expect_lt(indscal(list(square, 2 * square))$stress, 1e-3)
  expect_lt(smacofConstraint(square, identity)$stress, 1e-3)
  expect_warning(
    alscal(square, eps = 1e-3), "`search = TRUE`", class = "smacofrs_warning_start"
  )
})
