inner <- c(0.1, 0.5, 0.55, 0.9)

test_that("B-splines are those of the manual's tables and of splineDesign", {
  expect_near(bspline_basis(0.2, 2, inner, 0:1), c(0, 0.45, 0.4944, 0.0556, 0, 0, 0), 5e-5)
  expect_near(
    bspline_basis(0.6, 3, inner, 0:1), c(0, 0, 0, 0.2411, 0.6748, 0.0824, 0.0018, 0), 5e-5
  )
  expect_near(
    bspline_basis(0.4, 4, inner, 0:1), c(0, 0.002, 0.0524, 0.4738, 0.4093, 0.0625, 0, 0, 0), 5e-5
  )
  for (knots in list(inner, c(0.3, 0.3), numeric())) {
    for (degree in 0:6) {
      design <- splines::splineDesign(
        c(rep(0, degree + 1), knots, rep(1, degree + 1)), 0:10 / 10, degree + 1
      )
      expect_near(bspline_basis(0:10 / 10, degree, knots), design, 1e-13)
    }
  }
})

test_that("I-splines are the integrals of the M-splines, and end at one", {
  area <- function(j) {
    integrate(function(x) bspline_basis(x, 3, inner, 0:1, "m")[, j], 0, 0.7, rel.tol = 1e-10)$value
  }
  expect_near(bspline_basis(0.7, 3, inner, 0:1, "i"), vapply(1:8, area, 0), 1e-8)
  expect_near(bspline_basis(0:1, 3, inner, form = "i"), matrix(0:1, 2, 8), 1e-13)
  expect_refusal(bspline_basis(2, boundary = 0:1), "`x`")
})

test_that("too many knots are refused before any memory is asked for", {
  knots <- function(count) seq_len(count) / (count + 1)
  expect_refusal(bspline_basis(0:1, knots = knots(20000)), "at most 1000")
  expect_refusal(mds(morse, type = "bspline", spline_knots = knots(20000)), "at most 1000")
  expect_near(rowSums(bspline_basis(0:2 / 2, knots = knots(1000))), rep(1, 3), 1e-12)
})
