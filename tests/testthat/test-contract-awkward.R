# A fit that says "converged" without a warning meets its constraints, and loses little more
# stress when it goes on.

# `eps = 1e-6` applies to the square of stress-1, so a slow descent may stop this short.
most_further_fall <- 0.02

# Returns the names of the models that made that claim.
expect_honest <- function(names, problem, ...) {
  outcomes <- lapply(setNames(nm = names), converged_outcome, problem = problem, ...)
  outcomes <- Filter(Negate(is.null), outcomes)
  for (name in names(outcomes)) {
    label <- paste(name, "on", problem$label)
    outcome <- outcomes[[name]]
    testthat::expect_lte(outcome$excess, 1, label = paste("the constraint of", label))
    testthat::expect_lt(outcome$fall, most_further_fall, label = paste("the fall of", label))
  }
  names(outcomes)
}

test_that("every model converges honestly on awkward data", {
  sizes <- rep(c(4, 5, 8, 12, 16, 25), 3)
  claims <- lapply(seq_along(sizes), function(seed) {
    set.seed(seed)
    expect_honest(names(weighted_models), awkward_problem(sizes[seed]), accelerate = seed %% 4 < 2)
  })
  # A model that always warned would pass unseen.
  expect_gte(min(table(factor(unlist(claims), names(weighted_models)))), 2)
})

test_that("so do they on 300 objects", {
  set.seed(1)
  # The others take more than a second at this size.
  quick <- c(
    "asmacof", "ssmacof", "smacof", "ratio", "interval", "ordinal", "mspline", "separate",
    "idioscal", "rect", "circle", "linear", "dual"
  )
  claims <- expect_honest(quick, awkward_problem(300), accelerate = TRUE, itmax = 200)
  expect_gte(length(claims), 8)
})

test_that("psmacof goes on when a vanishing weight all but splits the objects", {
  set.seed(2)
  problem <- awkward_problem(5)
  fit <- quietly(weighted_models$psmacof(problem$d, problem$w, eps = 1e-16))
  expect_never_rises(fit$history)
  expect_true(all(is.finite(fit$x)))
})
