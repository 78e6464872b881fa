design <- expand.grid(a = c("p", "q", "r"), b = c("u", "v", "w", "x"))

test_that("factors recover planted main effects", {
  set.seed(1)
  effects <- list(a = random_points(3), b = random_points(4))
  delta <- dist(unname(effects$a[design$a, ] + effects$b[design$b, ]))
  fit <- smacofConstraint(delta, "linear", design, eps = 1e-14)
  expect_lt(fit$stress, 1e-6)
  expect_identical(rownames(fit$C), c("aq", "ar", "bv", "bw", "bx"))
  shifts <- rbind(0, fit$C[1:2, ])
  expect_near(dist(shifts) / dist(effects$a), rep(fit$scale, 3), 1e-5)
})

test_that("factors, text and a design matrix are one model", {
  set.seed(2)
  delta <- noisy_dist(12)
  mixed <- cbind(design, z = rnorm(12))
  expected <- smacofConstraint(delta, "linear", model.matrix(~ a + b + z, mixed)[, -1])$conf
  labelled <- cbind(name = labels(delta), mixed)[12:1, ]
  text <- transform(mixed, a = as.character(a), b = factor(b, c("x", "none", "w", "v", "u")))
  for (external in list(mixed, labelled, text)) {
    expect_near(smacofConstraint(delta, "linear", external)$conf, expected, 1e-9)
  }
  one <- smacofConstraint(delta, "linear", design$a)
  expect_near(one$conf[1:3, ], one$conf[4:6, ], 1e-12)
})

test_that("an ordered factor is one ordinal variable, and an unordered one needs no order", {
  set.seed(3)
  delta <- noisy_dist(12)
  fit <- function(external, constraint) {
    smacofConstraint(delta, constraint, external, constraint.type = "ordinal")$conf
  }
  ranked <- data.frame(lapply(design, ordered))
  expect_identical(fit(ranked, "diagonal"), fit(data.matrix(design), "diagonal"))
  expect_refusal(fit(design, "diagonal"), "\"a\"", "3 levels")
  expect_refusal(fit(design, "linear"), "\"a\"", "secondary")
  expect_refusal(smacofConstraint(delta, "linear", cbind(design, c = "same")), "\"c\"")
})
