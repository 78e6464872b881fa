test_that("maps have equal scales, with labels inside the frame and off each other", {
  for (fit in list(
    mds(morse), mds(kinshipdelta), mds(morse, 1), unfolding(breakfast),
    smacofBelow(gruijter, bnd = paper$close)
  )) {
    calls <- drawn({
      plot(fit)
      frame <- par("usr")
      units <- c(xinch(), yinch())
      sizes <- cbind(
        strwidth(rownames(coef(fit)), cex = 0.8),
        strheight(rownames(coef(fit)), cex = 0.8)
      )
    })
    if (ncol(coef(fit)) == 2) {
      expect_equal(units[1], units[2])
    }
    at <- calls$C_text[[1]]
    half <- sizes[match(calls$C_text[[2]], rownames(coef(fit))), ] / 2
    expect_true(all(
      at$x - half[, 1] > frame[1], at$x + half[, 1] < frame[2], at$y - half[, 2] > frame[3],
      at$y + half[, 2] < frame[4]
    ))
    overlaps <- abs(outer(at$x, at$x, "-")) < outer(half[, 1], half[, 1], "+") &
      abs(outer(at$y, at$y, "-")) < outer(half[, 2], half[, 2], "+")
    expect_equal(sum(overlaps), nrow(half))
  }
})

test_that("each model's own feature is drawn", {
  slide <- ssmacof(paper$td, accelerate = TRUE)
  expect_equal(unlist(drawn(plot(slide))$C_arrows[1:4]), c(0, 0, 50 * slide$z), ignore_attr = TRUE)
  below <- smacofBelow(paper$gv)
  marked <- drawn(plot(below, "Shepard"))
  expect_setequal(marked[names(marked) == "C_plotXY"][[4]][[1]]$y, below$dist[below$active])
  weights <- indscal(helm)
  expect_equal(drawn(plot(weights, "weights"))$C_text[[2]], names(helm))
  expect_equal(sum(names(drawn(plot(weights, "sources"))) == "C_plot_new"), 16)
  expect_setequal(drawn(plot(weights, "sourcestress"))$C_text[[2]], names(helm))
  curve <- mds_quadric(1 - ekman)
  lines <- drawn(plot(curve))
  outline <- lines[names(lines) == "C_plotXY"][[2]][[1]]
  expect_near(cbind(outline$x, outline$y)^2 %*% curve$equation$quadratic, rep(1, 181), 1e-12)
  expect_true(
    "C_polygon" %in%
      names(drawn(plot(mds(gruijter), hull.conf = list(hull = TRUE, ind = rep(1:3, 3)))))
  )
  expect_refusal(plot(mds(gruijter), "weights"), "dimension weights")
  expect_refusal(plot(mds(gruijter), plot.dim = 2:3), "`plot.dim`")
})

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
