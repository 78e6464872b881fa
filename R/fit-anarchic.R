# What the six functions of the paper on anarchic distances share.

# `columns` is NULL when a given start may set the number of dimensions.
anarchic_start <- function(xold, table, p, columns, control, name = "xold") {
  if (!is.null(xold)) {
    return(check_configuration(xold, name, table$labels, columns))
  }
  # The scripts' start sees every value, whatever its weight.
  table$weights <- NULL
  start <- if (is.matrix(table$values)) square_start else classical_start
  start(table, check_ndim(p, table$n, "p"), control$threads)
}

given_count <- function(p, is_missing) if (!is_missing) check_count(p, "p")

with_row_labels <- function(x, labels) {
  rownames(x) <- labels
  x
}

labelled_square <- function(values, labels) {
  matrix(values, length(labels), dimnames = list(labels, labels))
}

# The stored copy of a square table.
square_fields <- function(table) {
  list(
    delta = labelled_square(table$values, table$labels),
    w = labelled_square(hollow(cell_weights(table)), table$labels)
  )
}

# `fields` are the script's own, with `x` and `stress` to be filled in.
anarchic_fit <- function(fields, stored, class, model, output, control, call) {
  fields$x <- with_row_labels(output$state$conf, rownames(stored$delta))
  fields$stress <- output$loss
  fields$itel <- as.double(length(output$history))
  warn_if_loose_in_square(stored$w, ncol(fields$x))
  new_fit(c(fields, stored, model = model), c(class, "anarchic", "paper"), output, control, call)
}
