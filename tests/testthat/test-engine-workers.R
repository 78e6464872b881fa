test_that("results are the same on worker processes", {
  skip_if_not_installed("future")
  skip_on_cran()
  everything <- function() {
    set.seed(1)
    data <- random_points(300, 4)
    fit <- mds(gruijter, type = "ordinal", nstart = 5)
    list(
      fit[c("conf", "starts", "dhat", "init")],
      predict(fit, gruijter),
      mds_large(data, landmarks = 30, check_pairs = 100)[c("conf", "stress")],
      permtest(mds(gruijter), nrep = 7, verbose = FALSE)$stressvec,
      jackmds(mds(gruijter))$stab,
      bootmds(mds(sim2diss(cor(data))), data, nrep = 5)$bootconf,
      runif(1)
    )
  }
  here <- everything()
  old <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(old))
  expect_false(future::value(future::future(Sys.getpid())) == Sys.getpid())
  expect_identical(everything(), here)
  loaded <- future::future(isNamespaceLoaded("smacofrs"))
  expect_true(future::value(loaded))
})
