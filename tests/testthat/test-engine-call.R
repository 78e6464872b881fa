test_that("a time limit stops every model and leaves R usable", {
  set.seed(1)
  delta <- noisy_dist(30)
  withr::defer(setTimeLimit())
  for (name in names(every_model)) {
    stopped <- tryCatch(error = conditionMessage, {
      setTimeLimit(elapsed = 0.05, transient = TRUE)
      every_model[[name]](delta, eps = -Inf, itmax = Inf, nstart = 2)
    })
    setTimeLimit()
    expect_match(stopped, "time limit", label = name)
  }
  expect_true(mds(delta)$converged)
})

test_that("Ctrl-C reaches the user as an interrupt", {
  skip_on_os("windows")
  printed <- run_script(quote({
    delta <- dist(matrix(seq_len(3000) %% 17, 1000))
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    cat(tryCatch(mds(delta, eps = -Inf, itmax = Inf), interrupt = function(condition) {
      "interrupted"
    }))
    cat("", mds(gruijter)$niter)
  }))
  expect_identical(printed, "interrupted 77")
})

test_that("threads do not hang a forked child", {
  skip_on_os("windows")
  printed <- run_script(quote({
    delta <- dist(matrix(seq_len(1500) %% 17, 500))
    fit <- function(k) mds(delta, threads = 2)$stress
    cat(identical(rep(list(fit()), 2), parallel::mclapply(1:2, fit, mc.cores = 2)))
  }))
  expect_identical(printed, "TRUE")
})

test_that("a problem too large for memory is an error that gives the size", {
  skip_on_os(c("windows", "mac", "solaris"))
  printed <- run_script(
    prefix = "ulimit -v 3000000; OPENBLAS_NUM_THREADS=1",
    quote({
      pairs <- data.frame(from = 1:39999, to = 2:40000, delta = 1)
      fit <- mds(pairs, ndim = 1, init = matrix(1:40000))
      cat(tryCatch(Procrustes(fit, fit), smacofrs_error_memory = conditionMessage))
      cat("", mds(gruijter)$niter)
    })
  )
  expect_match(printed, "another 6.4 GB.* 77$")
})

test_that("a saved fit reopens in a new process and plots", {
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(mds(morse, type = "ordinal"), path)
  printed <- run_script(bquote({
    fit <- readRDS(.(path))
    pdf(NULL)
    plot(fit, plot.type = "Shepard")
    cat(round(stress(fit)^0.5, 6))
  }))
  expect_identical(printed, "0.180742")
})

test_that("the bridge survives garbage collection at every allocation", {
  skip_on_cran()
  task <- list(task = "triangles", n = 3, values = matrix(1:9 / 2, 3), threads = 1)
  run <- smacofrs:::engine_run
  gctorture(TRUE)
  halves <- run(task, list(NULL, NULL, NULL))
  gctorture(FALSE)
  expect_identical(halves, list(lower = c(1, 1.5, 3), upper = c(2, 3.5, 4)))
})

test_that("pair positions are right past 2^31", {
  ends <- cbind(c(2L, 70000L, 100000L), c(1L, 50000L, 99999L))
  positions <- smacofrs:::pair_position(1e5, ends[, 1], ends[, 2])
  expect_identical(positions, c(1, sum(1e5 - 1:49999) + 20000, 4999950000))
  expect_identical(smacofrs:::pair_objects(list(n = 100000L), positions), ends)
})
