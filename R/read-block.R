# From one source's block of a file to a labelled matrix.

block_table <- function(block, options) {
  values <- aligned_values(block, options)
  rows <- block$rows
  columns <- block$columns
  if (!is.null(rows) && !is.null(columns)) {
    if (shares_labels(rows, columns)) {
      return(by_labels(values, rows, columns, block, options))
    }
    if (!is_mirrored(values)) {
      return(as_rectangle_table(block, options))
    }
    columns <- NULL
  }
  square <- squared_up(values, length(rows %||% columns), block, options)
  if (is.null(square)) {
    return(as_rectangle_table(block, options))
  }
  labels <- rows %||% if (!is_numbering(columns)) columns
  if (!is.null(labels) && length(labels) != nrow(square)) {
    abort_file(
      options, block$lines[1L], "this triangle has no zero diagonal, so it needs ", nrow(square),
      " labels, not ", length(labels), ". Add the missing label, or give `diagonal = TRUE`."
    )
  }
  check_object_count(nrow(square), options, block$lines[1L])
  if (!is.null(labels)) {
    dimnames(square) <- list(labels, labels)
  }
  square
}

# The numbers, with a ragged upper triangle moved to the right, where it belongs.
aligned_values <- function(block, options) {
  filled <- block$cells != ""
  reach <- max.col(cbind(TRUE, filled), "last") - 1L
  counts <- reach[reach > 0L]
  width <- max(reach, length(block$columns))
  values <- cbind(block$numbers, NA)[, seq_len(width), drop = FALSE]
  if (length(counts) > 1L && all(diff(counts) == -1L) && counts[length(counts)] == 1L) {
    cells <- which(col(values) <= reach, arr.ind = TRUE)
    return(replace(
      values + NA, cbind(cells[, 1L], cells[, 2L] + width - reach[cells[, 1L]]), values[cells]
    ))
  }
  if (block$spaced) {
    check_row_lengths(reach, block, options)
  }
  values
}

# Without separators to count, a short row does not say which cell is missing.
check_row_lengths <- function(reach, block, options) {
  step <- if (stats::median(c(diff(reach), 0)) > 0) 1L else 0L
  odd <- which(reach - step * seq_along(reach) != stats::median(reach - step * seq_along(reach)))
  if (length(odd) > 0L) {
    abort_file(
      options, block$lines[odd[1L]], "this row has ", reach[odd[1L]],
      " values, which does not fit the others. ",
      "Write NA for a missing value, or see `sep` and `skip`."
    )
  }
}

shares_labels <- function(rows, columns) {
  shared <- sum(rows %in% columns | make.names(rows) %in% columns)
  abs(length(rows) - length(columns)) <= 1L && shared >= max(1L, length(rows) - 1L)
}

by_labels <- function(values, rows, columns, block, options) {
  renamed <- match(columns, make.names(rows))
  columns <- ifelse(columns %in% rows | is.na(renamed), columns, rows[renamed])
  if (identical(rows, columns)) {
    return(array(values, dim(values), list(rows, rows)))
  }
  triangular <- all(is.na(values[upper.tri(values)])) || all(is.na(values[lower.tri(values)]))
  # Only a triangle without its diagonal may leave a label off each margin.
  triangular <- triangular && !any(values[cbind(seq_along(rows), match(rows, columns))] %in% 0)
  if (anyDuplicated(rows) || anyDuplicated(columns) || !(triangular || setequal(rows, columns))) {
    odd <- c(
      setdiff(rows, columns), setdiff(columns, rows), rows[duplicated(rows)],
      columns[duplicated(columns)]
    )
    abort_file(
      options, block$lines[match(odd[1L], rows, nomatch = 1L)],
      "the labels of the rows and columns differ in ", listed_labels(unique(odd)),
      ". Mend them, or give `layout = \"rectangle\"`."
    )
  }
  labels <- if (columns[1L] %in% rows) union(rows, columns) else union(columns, rows)
  check_object_count(length(labels), options, block$lines[1L])
  square <- matrix(NA_real_, length(labels), length(labels), dimnames = list(labels, labels))
  square[match(rows, labels), match(columns, labels)] <- values
  square
}

# The square that a full table or a triangle stands for. NULL for a rectangle.
# `labels` is how many the file has.
squared_up <- function(values, labels, block, options) {
  known <- !is.na(values)
  extent <- lapply(list(rowSums(known), colSums(known)), function(counts) which(counts > 0))
  if (length(extent[[1L]]) == 0L) {
    abort_file(options, block$lines[1L], "this source has no numbers.")
  }
  core <- values[
    min(extent[[1L]]):max(extent[[1L]]),
    min(extent[[2L]]):max(extent[[2L]]),
    drop = FALSE
  ]
  lower <- all(is.na(core[upper.tri(core)]))
  if (nrow(core) != ncol(core) || !(lower || all(is.na(core[lower.tri(core)])))) {
    return(if (nrow(values) == ncol(values)) values)
  }
  if (has_diagonal(core, labels, block, options)) {
    return(core)
  }
  if (lower) rbind(NA, cbind(core, NA)) else rbind(cbind(NA, core), NA)
}

has_diagonal <- function(triangle, labels, block, options) {
  if (!is.null(options$diagonal)) {
    return(options$diagonal)
  }
  if (labels > nrow(triangle) || nrow(triangle) == 1L) {
    return(FALSE)
  }
  edge <- diag(triangle)
  if (all(edge %in% 0)) {
    return(TRUE)
  }
  constant <- length(unique(edge)) == 1L
  if (constant && labels == 0L) {
    abort_file(
      options, block$lines[1L], "every row's outer value is ", format(edge[1L]),
      ", which may be the diagonal. Say so with `diagonal`."
    )
  }
  constant
}

as_rectangle_table <- function(block, options) {
  values <- block$numbers
  if (block$spaced) {
    aligned_values(block, options)
  }
  if (length(block$columns) > ncol(values)) {
    values <- cbind(values, NA)
  }
  if (min(dim(values)) < 2L) {
    abort_file(
      options, block$lines[1L],
      "it has only one row or column of numbers. Check `sep` and `layout`."
    )
  }
  if (!is.null(block$rows) || !is.null(block$columns)) {
    dimnames(values) <- list(block$rows, block$columns)
  }
  values
}
