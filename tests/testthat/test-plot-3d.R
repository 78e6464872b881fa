test_that("fits plot in three dimensions", {
  fit <- smacofSphere.dual(trading, ndim = 3, accelerate = TRUE)
  expect_refusal(plot3dstatic(mds(trading)), "`plot.dim`")
  skip_if_not_installed("scatterplot3d")
  calls <- drawn(plot3dstatic(fit))
  expect_identical(rev(calls)$C_text[[2]], labels(trading))
  withr::local_options(rgl.useNULL = TRUE)
  skip_if_not_installed("rgl")
  withr::defer(rgl::close3d())
  plot3d(fit, plot.sphere = FALSE)
  shapes <- rgl::ids3d()
  expect_near(rgl::rgl.attrib(shapes$id[shapes$type == "points"], "vertices"), coef(fit), 1e-6)
})

test_that("a fixed view tells the far side of a sphere from the near one", {
  # An oblique view from the front, above and to the right.
  project <- function(at) cbind(at[, 1] + at[, 2] / 2, at[, 3] + at[, 2] / 2)
  poles <- rbind(front = c(0, -1, 0), back = c(0, 1, 0), top = c(0, 0, 1), left = c(-1, 0, 0))
  expect_identical(
    smacofrs:::faces_away(poles, c(1, 1, 1), project),
    c(front = FALSE, back = TRUE, top = FALSE, left = TRUE)
  )
})

test_that("plot3d is rgl's own for anything but a fit", {
  withr::local_options(rgl.useNULL = TRUE)
  skip_if_not_installed("rgl")
  scene_of <- function(plot3d, call) {
    rgl::open3d()
    on.exit(rgl::close3d())
    data <- c(list(plot3d = plot3d), datasets::trees)
    result <- withVisible(eval(call, data, globalenv()))
    ids <- rgl::ids3d(subscene = 0)
    list(
      result$visible, class(result$value), lapply(ids$id, rgl::rgl.attrib, "vertices"),
      unlist(lapply(ids$id, rgl::rgl.attrib, "texts"))
    )
  }
  calls <- alist(
    plot3d(Girth, Height, log(Volume)), plot3d(z = Volume, x = Girth, y = Height, col = 2),
    plot3d(cbind(Girth, Height, Volume)), plot3d(Volume ~ Girth + Height),
    plot3d(function(x, y) x * y, n = 3)
  )
  for (call in calls) {
    expect_identical(scene_of(smacofrs::plot3d, call), scene_of(rgl::plot3d, call))
  }
  expect_setequal(scene_of(smacofrs::plot3d, calls[[1]])[[4]], c("Girth", "Height", "log(Volume)"))
})
