pair_name <- function(labels, ends) paste(quoted(labels[ends[1L]]), "and", quoted(labels[ends[2L]]))

# Names the pair at position `k` of a table's values.
pair_namer <- function(table) function(k) pair_name(table$labels, pair_objects(table, k))

cell_namer <- function(rows, columns = rows) {
  function(k) {
    cell <- arrayInd(k, c(length(rows), length(columns)))
    paste("row", quoted(rows[cell[1L]]), "and column", quoted(columns[cell[2L]]))
  }
}

# Returns the number of missing values and the largest value.
check_values <- function(values, name, namer, advice = NULL) {
  scan <- engine("scan", values = values)
  if (!is.null(scan$negative)) {
    abort(
      "`", name, "` is negative (", format(values[[scan$negative]]), ") for ", namer(scan$negative),
      ". ", advice[["negative"]]
    )
  }
  if (!is.null(scan$infinite)) {
    abort("`", name, "` is infinite for ", namer(scan$infinite), ". ", advice[["infinite"]])
  }
  scan
}

check_dissimilarities <- function(values, name, namer) {
  scan <- check_values(
    values,
    name,
    namer,
    c(
      negative = "If these are similarities or correlations, convert them with `sim2diss()`.",
      infinite = "Write `NA` for a pair that is not known."
    )
  )
  if (scan$largest == 0) {
    abort("All dissimilarities in `", name, "` are zero or missing, so there is nothing to scale.")
  }
  scan
}

# A weight may be NA where its dissimilarity is.
check_weights <- function(weights, values, name, namer) {
  scan <- check_values(
    weights,
    name,
    namer,
    c(
      negative = "Weights must be zero or more.",
      infinite = "A weight such as 1/delta needs a finite value where delta is zero."
    )
  )
  if (scan$missing > 0) {
    unexplained <- which(is.na(weights) & !is.na(values))
    if (length(unexplained) > 0L) {
      abort(
        "`", name, "` is missing for ", namer(unexplained[1L]), ". Write 0 to leave a pair out."
      )
    }
    weights[is.na(weights)] <- 0
  }
  weights
}

check_enough_objects <- function(n, name) {
  if (n < 2L) abort("`", name, "` must have at least two objects.")
}

# `shape` is "pairs", "square" or "rectangle".
check_connected <- function(table, shape, names, labels = table$labels) {
  groups <- engine("components", table = engine_table(table), shape = shape)
  if (max(groups) > 1) {
    first <- groups <= 5
    members <- vapply(split(labels[first], groups[first]), listed_labels, "")
    abort(
      "The known pairs with positive weight in ", paste0("`", names, "`", collapse = " and "),
      " split the objects into ", max(groups), " unconnected groups: ",
      paste0("{", members, "}", collapse = ", "), if (max(groups) > 5) " and more",
      ". Add a pair between the groups, or scale each group on its own.", class = "disconnected"
    )
  }
}
