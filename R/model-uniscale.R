#' Exact scaling in one dimension
#'
#' Finds the global minimum of the ratio loss of [mds()] on a line, where
#' iterating nearly always ends in a local one. Dynamic programming handles up to
#' 20 objects. Unequal weights or missing pairs need a search of all orders, which
#' handles up to 11.
#'
#' @param verbose Has no effect.
#' @inheritParams mds
#' @return A list of class `smacofrs_uniscale`:
#' \item{conf}{The coordinates, as a vector.}
#' \item{stress}{Their stress-1.}
#' \item{delta, confdist, weightmat}{The dissimilarities, distances and weights.}
#' \item{npermtot, npermscale}{The number of orders that the optimum is the best
#'   of, and `NA`: the orders that are local minima are not counted.}
#' \item{nobj, call}{The number of objects, and the call.}
#' @family tools for interpretation
#' @examples
#' line <- uniscale(gruijter)
#' line
#' plot(line)
#' @export
uniscale <- function(delta, weightmat = NULL, verbose = TRUE) {
  check_flag(verbose, "verbose")
  form <- read_form(delta, "delta")
  check_line_size(form$n, 20L)
  table <- symmetric_table(weights = weightmat, form = form)
  weights <- table_weights(table)
  if (any(weights != weights[1L])) {
    check_line_size(table$n, 11L, " with unequal weights or missing pairs")
  }
  warn_if_loose(list(table), 1L)
  fit <- evaluated_fit(
    table, read_transform("ratio"), engine("line", table = engine_table(table)), match.call()
  )
  structure(
    class = "smacofrs_uniscale",
    list(
      delta = fit$delta, conf = followed_line(fit$conf[, 1L]), confdist = fit$confdist,
      stress = fit$stress, weightmat = fit$weightmat, npermtot = factorial(table$n),
      npermscale = NA_real_, nobj = table$n, call = fit$call
    )
  )
}

check_line_size <- function(n, most, case = "") {
  if (n > most) {
    abort(
      "`uniscale()` takes at most ", most, " objects", case, ", not ", big_number(n),
      ". Use `mds(delta, ndim = 1, nstart = 1000)`."
    )
  }
}

#' @export
print.smacofrs_uniscale <- function(x, ...) {
  print_result(
    x, "Exact scaling in one dimension",
    c("Number of objects" = x$nobj, "Stress-1" = figure(x$stress))
  )
  print_table("Coordinates", sort(x$conf))
  invisible(x)
}
