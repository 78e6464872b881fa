test_that("triangles and squares convert both ways", {
  expect_equal(symmetricFromTriangle(1:3), rbind(1:2, 2:3))
  expect_equal(symmetricFromTriangle(1:6, FALSE, FALSE)[4, ], c(4, 5, 6, 0))
  expect_equal(symmetricFromTriangle(paper$gv, diagonal = FALSE), unname(gruijter))
  expect_equal(triangleFromSymmetric(gruijter, diagonal = FALSE), paper$gv)
  expect_equal(triangleFromSymmetric(matrix(1:4, 2), lower = FALSE), c(1, 3, 4))
  expect_refusal(symmetricFromTriangle(1:4), "triangle")
})

test_that("the other helpers do as the scripts' do", {
  expect_output(mprint(c(1, -2.345), d = 1, w = 4, f = "+"), "[1] +1.0 -2.3", fixed = TRUE)
  expect_equal(repMatrix(diag(2), 3)[, , 3], diag(2))
  expect_equal(slideDistance(cbind(c(0, 3), 0), c(1, 0)), rbind(c(1, 2), c(4, 1)))
})
