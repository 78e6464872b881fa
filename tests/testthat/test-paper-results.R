# The figures are those of De Leeuw's papers, or else of their appendix scripts.

test_that("the anarchic paper's results hold", {
  rows <- list(
    list(quote(asmacof(veg, 0, p = 1)), 3, 1.4061436367),
    list(quote(asmacof(veg, 0.001, p = 1)), 4, 1.4061340118),
    list(quote(asmacof(veg, 0.01, p = 1)), 5, 1.4051869970),
    list(quote(asmacof(veg, 0.1, p = 1)), 8, 1.3398225077),
    list(quote(asmacof(veg, 0.25, p = 1)), 13, 1.3390762278),
    list(quote(asmacof(veg, 0.5, p = 1)), 15, 3.0807852274),
    list(quote(asmacof(g, 0)), 602, 128.8832581227),
    list(quote(asmacof(g, as.matrix(dist(asmacof(g, 0, p = 1)$x)), p = 1)), 94, 204.9934645543),
    list(quote(bsmacof(g)), 324, 14.5452550713),
    list(quote(bsmacof(g, xold = torgerson(sqrt(g), 2))), 175, 16.2605927675),
    list(quote(psmacof(g, pat, lambda = l1, do_lambda = FALSE)), 130, 255.1690055048),
    list(
      quote(psmacof(g, pat, lambda = l1, do_lambda = FALSE, xold = torgerson(sqrt(g), 2))), 143,
      267.5183648725
    ),
    list(quote(psmacof(g, pat, p = 3, lambda = l2, itmax = 10000)), 1922, 27.684120348),
    list(
      quote(psmacof(g, pat, p = 3, lambda = l2, itmax = 10000, xold = torgerson(sqrt(g), 3))), 1815,
      27.684120348
    ),
    list(quote(ismacof(h)), 486, 2542.2372780397),
    list(quote(ismacof(h, xold = torgerson(sqrt(rowMeans(h, dims = 2)), 2))), 494, 2542.2372780397),
    list(quote(ssmacof(td, itmax = 10000)), 1199, 2844.4928948188),
    list(quote(zsmacof(td, itmax = 10000)), 1542, 2396.1180470101)
  )
  for (row in rows) {
    fit <- eval(row[[1]], paper)
    expect_equal(fit$stress, row[[3]], tolerance = 1e-8, label = deparse1(row[[1]]))
    expect_near(fit$itel, row[[2]], if (row[[2]] > 400) 2 else 0)
    expect_never_rises(fit$history)
  }
})

test_that("the upper-bounds paper's results hold", {
  rows <- list(
    list(quote(smacof(gv)), 319, 0.0446033860, 0),
    list(quote(smacofBelow(gv)), 32, 0.0752702106, 10),
    list(quote(smacofBelow(gv, bnd = rep(8.13, 36))), 70, 0.0537645693, 6),
    list(quote(smacofBelow(gv, bnd = close)), 85, 0.1092519868, 6),
    list(quote(smacof(ev)), 26, 0.0172132469, 0),
    list(quote(smacofBelow(ev)), 16, 0.0274106473, 15)
  )
  for (row in rows) {
    fit <- eval(row[[1]], paper)
    expect_near(fit$stress, row[[3]], 1e-9)
    expect_equal(c(fit$itel, sum(fit$multipliers > 0), sum(fit$active)), unlist(row[c(2, 4, 4)]))
    expect_never_rises(fit$history)
  }
})

test_that("equal dissimilarities reach the printed minima from the best of many starts", {
  set.seed(1)
  expect_near(smacof(rep(1, 45), nstart = 40)$stress, 0.1098799783, 1e-9)
  below <- smacofBelow(rep(1, 45), nstart = 60)
  expect_near(below$stress, 0.1520077612, 1e-9)
  expect_equal(sum(below$active), 10)
  expect_near(sort(below$multipliers)[36:45], rep(c(0.0885, 1.22084), each = 5), 1e-4)
})

test_that("the printed configurations and weights hold", {
  printed <- read.csv(test_path("fixtures", "printed.csv"))
  table <- function(name) {
    own <- as.matrix(printed[printed$table == name, -1])
    own[, colSums(is.na(own)) == 0]
  }
  with(paper, {
    expect_same_axes(bsmacof(g, xold = torgerson(sqrt(g), 2))$x, table("bsmacof"), 1e-6)
    fixed <- psmacof(g, pat, lambda = l1, do_lambda = FALSE, xold = torgerson(sqrt(g), 2))
    expect_same_axes(fixed$x, table("psmacof2"), 1e-6)
    free <- psmacof(g, pat, p = 3, lambda = l2, itmax = 10000, xold = torgerson(sqrt(g), 3))
    expect_same_axes(free$x, table("psmacof3"), 1e-5)
    expect_same_axes(ssmacof(td, itmax = 10000)$x, table("ssmacof"), 1e-4)
    weighted <- zsmacof(td, itmax = 10000)
    expect_same_axes(weighted$x, table("zsmacof"), 1e-4)
    expect_near(weighted$lambda, table("zsmacof_lambda"), 1e-4)
    expect_near(ismacof(h)$svec, table("ismacof_svec"), 0.0051)
  })
})

test_that("the 2009 paper's results hold", {
  free <- smacofIndDiff(bread)
  expect_equal(c(free$niter, signif(free$stress.m, 7)), c(273, 0.2071277))
  expect_output(print(free), "unconstrained.*Metric stress: 0.2071277\nNumber of iterations: 273")
  same <- smacofIndDiff(bread, constraint = "identity")
  expect_equal(c(same$niter, signif(same$stress.m, 7)), c(98, 0.5343962))
  rect <- smacofRect(breakfast)
  expect_equal(c(rect$niter, signif(rect$stress, 7)), c(114, 4945.132))
  expect_lte(smacofSym(1 - ekman, metric = FALSE)$stress.nm, 1.02 * 0.000534)
  circle <- smacofSphere.primal(1 - ekman, metric = FALSE)
  expect_lte(circle$stress.nm, 1.02 * 0.000913)
  expect_near(circle$radius, 0.681, 1e-3)
  expect_lte(quietly(smacofSphere.dual(trading, ndim = 3))$stress.m, 1.02 * 0.0266)
  expect_lte(smacofSym(kinshipdelta)$stress.m, 1.02 * 0.06989)
})

test_that("the calls of the 2009 paper's examples run", {
  data("ekman", "trading", envir = environment())
  basic <- smacofSym(sim2diss(ekman, method = 1), metric = FALSE)
  expect_length(basic$confdiss[cumsum(c(1, 13:2))], 13)
  linear <- smacofConstraint(kinshipdelta, constraint = "linear", external = kinshipscales)
  expect_silent(drawn({
    plot(basic, main = "Basic", asp = 1)
    plot(smacofRect(breakfast, itmax = 1000), joint = TRUE, xlim = c(-10, 10), asp = 1)
    plot(smacofRect(breakfast), plot.type = "Shepard", asp = 1)
    plot(smacofIndDiff(bread), plot.type = "resplot", xlim = c(2, 14), ylim = c(-3, 3), asp = 1)
    plot(linear, plot.type = "stressplot", xlim = c(0, 16), ylim = c(3, 12), asp = 1)
  }))
})

test_that("the results of CRAN's smacof 2.1-7 hold", {
  rows <- read.csv(test_path("fixtures", "cran-smacof.csv"))
  for (k in seq_len(nrow(rows))) {
    fit <- quietly(eval(str2lang(rows$call[k])))
    if (grepl("^(mds|indscal|idioscal)", rows$call[k])) {
      expect_near(fit$stress, rows$stress[k], 1e-8)
      expect_equal(fit$niter, rows$niter[k], label = rows$call[k])
    } else if (startsWith(rows$call[k], "unfolding")) {
      expect_lte(fit$pstress, 1.001 * rows$pstress[k], label = rows$call[k])
      expect_near(fit$stress, rows$stress[k], 1e-4)
    } else {
      expect_lte(fit$stress, 1.001 * rows$stress[k], label = rows$call[k])
    }
    expect_never_rises(fit$history)
  }
})
