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

test_that("Ctrl-C leaves the workers free", {
  skip_if_not_installed("future")
  skip_on_cran()
  skip_on_os("windows")
  for (strategy in c("multisession", "multicore")) {
    printed <- run_script(bquote({
      options(parallelly.fork.enable = TRUE)
      future::plan(.(strategy), workers = 2)
      ask_both <- function(code) {
        future::value(lapply(1:2, function(k) future::future(code, substitute = FALSE)))
      }
      workers <- unlist(ask_both(quote({
        loadNamespace("smacofrs")
        Sys.sleep(0.2)
        Sys.getpid()
      })))
      # An editor signals only the session; a terminal signals its workers too.
      targets <- list(Sys.getpid(), c(Sys.getpid(), if (.(strategy) == "multisession") workers))
      for (target in unique(targets)) {
        system(paste("(sleep 1.5; kill -INT", paste(target, collapse = " "), ")"), wait = FALSE)
        endless <- tryCatch(
          mds(dist(matrix(rnorm(3000), 1000)), eps = -Inf, itmax = 1e5, nstart = 20),
          interrupt = function(condition) "interrupted"
        )
        cat(endless, future::nbrOfFreeWorkers(), unlist(ask_both(quote(1 + 1))), "\n")
      }
      future::plan("sequential")
    }))
    expect_identical(unique(printed), "interrupted 2 2 2 ")
  }
})
