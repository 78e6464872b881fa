#' Permutation test, and the stress of random data
#'
#' `permtest()` asks whether a fit's stress is lower than that of data without
#' structure. It refits the model to permuted dissimilarities, each with its
#' weight, or, given `data`, to those of independently permuted columns.
#' `randomstress()` fits uniform random dissimilarities. See [replicates].
#'
#' @param object A fit from [mds()], [smacofSphere()], [smacofConstraint()],
#'   [mds_quadric()] or unfolding.
#' @param method.dat With `data`, as in [bootmds()]. For unfolding, `"rows"` (the
#'   default) permutes within each row and `"full"` over the whole table.
#' @param n,ndim,type The number of objects, and the model as in [mds()].
#' @inheritParams bootmds
#' @return `randomstress()` returns a vector of stress-1 values, and `permtest()`
#'   a list of class `smacofrs_permtest`:
#' \item{stress.obs, stressvec}{The fit's stress, and the replicates'.}
#' \item{pval}{The share of replicates with lower stress.}
#' \item{congmat}{For unfolding, each row's congruence in each replicate.}
#' \item{nobj, nrep, failures, call}{The sizes, failed replicates, and the call.}
#' @family tools for stability
#' @examples
#' set.seed(1)
#' test <- permtest(mds(gruijter), verbose = FALSE)
#' test
#' plot(test)
#' mean(randomstress(9, 2))
#' @export
permtest <- function(
  object, data, method.dat = "pearson", nrep = 100, verbose = TRUE, ...,
  threads = getOption("smacofrs.threads", 2), progress = interactive()
) {
  classes <- paste0("smacofrs_", c("mds", "sphere", "constraint", "quadric", "unfolding"))
  check_fit(
    object, "object", classes,
    "`mds()`, `smacofSphere()`, `smacofConstraint()`, `mds_quadric()` or `unfolding()`"
  )
  nrep <- check_count(nrep, "nrep")
  result <- if (inherits(object, "smacofrs_unfolding")) {
    check_no_dots(...)
    within_rows <- missing(method.dat) ||
      check_choice(method.dat, "method.dat", c("rows", "full")) == "rows"
    permuted_unfoldings(object, within_rows, nrep, threads, progress)
  } else {
    table <- fitted_table(object)
    make_task <- permutation_maker(object, table, if (!missing(data)) data, method.dat, ...)
    outputs <- run_replicates(nrep, make_task, length(table$values), threads, progress)
    list(stressvec = replicate_stress(outputs, table$n), failures = attr(outputs, "failures"))
  }
  print_replicates(verbose, "Permutation", result$stressvec)
  structure(
    class = "smacofrs_permtest",
    c(
      result,
      list(
        stress.obs = object$stress,
        pval = mean(result$stressvec < object$stress, na.rm = TRUE),
        nobj = object$nobj,
        nrep = nrep,
        call = match.call()
      )
    )
  )
}

permutation_maker <- function(fit, table, data, method, ...) {
  if (fit$settings$constraint$type == "projection") {
    abort("`permtest()` cannot refit a model whose `constraint` is a function.")
  }
  if (is.null(data)) {
    check_no_dots(...)
    refit <- refit_maker(fit)
    return(function(k) refit(permuted_table(table)))
  }
  table <- dense_table_of(fit)
  shuffle <- function(data) {
    for (j in seq_len(ncol(data))) {
      data[, j] <- data[sample.int(nrow(data)), j]
    }
    data
  }
  data_task_maker(
    fit, read_object_data(data, table, is.function(method)), shuffle,
    data_dissimilarities(method, table, ...)
  )
}

# The pairs that are known and weighted trade places; so the objects stay connected.
permuted_table <- function(table) {
  order <- seq_along(table$values)
  movable <- if (table$missing > 0 || !is.null(table$weights)) {
    which(table_weights(table) > 0)
  } else {
    order
  }
  order[movable] <- movable[sample.int(length(movable))]
  list(
    n = table$n,
    edges = table$edges,
    values = .subset(table$values, order),
    weights = .subset(table$weights, order)
  )
}

permuted_unfoldings <- function(fit, within_rows, nrep, threads, progress) {
  given <- unname(fit$obsdiss)
  movable <- which(fit$weightmat > 0)
  groups <- if (within_rows) row(given)[movable] else integer(length(movable))
  settings <- fit$settings
  tables <- vector("list", nrep)
  make_task <- function(k) {
    order <- seq_along(given)
    order[movable[order(groups)]] <- movable[order(groups, stats::runif(length(movable)))]
    table <- list(
      n = nrow(given),
      values = array(given[order], dim(given)),
      weights = array(fit$weightmat[order], dim(given)),
      missing = sum(is.na(given))
    )
    tables[[k]] <<- table
    tryCatch(error = identity, {
      start <- unfolding_start(NULL, table, fit$ndim, settings)
      c(
        unfolding_task(table, settings),
        list(starts = all_starts(start, fit$control$nstart, random_sides), control = fit$control)
      )
    })
  }
  outputs <- run_replicates(nrep, make_task, length(given), threads, progress)
  figures <- vapply(
    seq_len(nrep),
    function(k) {
      if (is.null(outputs[[k]])) {
        return(rep(NA_real_, nrow(given) + 1L))
      }
      solution <- unfolding_solution(tables[[k]], settings, outputs[[k]])
      c(solution$stress, row_congruence(tables[[k]]$values, solution$distances))
    },
    numeric(nrow(given) + 1L)
  )
  list(
    stressvec = figures[1L, ],
    congmat = t(figures[-1L, , drop = FALSE]),
    failures = attr(outputs, "failures")
  )
}

#' @rdname permtest
#' @export
randomstress <- function(
  n, ndim, nrep = 100, type = c("ratio", "interval", "ordinal", "mspline"),
  threads = getOption("smacofrs.threads", 2), progress = interactive()
) {
  n <- check_count(n, "n", 3)
  refit <- refit_maker(list(
    ndim = check_ndim(ndim, n),
    transform = read_transform(type),
    control = list(itmax = 1000L, eps = 1e-6, nstart = 1L),
    settings = list(constraint = list(type = "free"), modulus = 1L, relaxation = 1)
  ))
  make_task <- function(k) refit(list(n = n, values = stats::runif(pair_count(n))))
  replicate_stress(
    run_replicates(check_count(nrep, "nrep"), make_task, pair_count(n), threads, progress),
    n
  )
}

#' @export
print.smacofrs_permtest <- function(x, ...) {
  done <- sum(!is.na(x$stressvec))
  print_result(
    x,
    "Permutation test",
    c(
      "Number of objects" = x$nobj,
      "Number of replicates" = x$nrep,
      "Observed stress" = figure(x$stress.obs, 4L),
      "p-value" = if (x$pval == 0) paste("<", figure(1 / done, 2L)) else figure(x$pval, 3L)
    )
  )
}
