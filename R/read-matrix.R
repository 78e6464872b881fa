# Files laid out as a matrix, or as several stacked ones.

matrix_tables <- function(grid, options) {
  grid <- without_repeated_headers(grid)
  titles <- block_titles(grid)
  sources <- if (any(titles)) titled_sources(grid, titles)
  grid <- grid_part(grid, !titles)
  keys <- key_columns(grid, options)
  body <- grid_part(grid, columns = setdiff(seq_len(grid_width(grid)), seq_len(keys)))
  if (ncol(body$cells) == 0L) {
    abort_file(options, grid$lines[1L], "it holds only labels. Check `sep`.")
  }
  refuse_text(body, options)
  body$rows <- if (keys > 0L) grid$cells[, keys]
  body$columns <- column_labels(grid, body, keys, options)
  if (identical(options$layout, "rectangle")) {
    return(list(as_rectangle_table(body, options)))
  }
  if (keys == 1L && is_source_column(body)) {
    sources <- body$rows
    body$rows <- NULL
  } else if (keys == 2L) {
    sources <- filled_down(grid$cells[, 1L])
  }
  lapply(stacked_blocks(body, sources, options), block_table, options = options)
}

without_repeated_headers <- function(grid) {
  if (is.null(grid$header)) {
    return(grid)
  }
  grid_part(grid, colSums(t(grid$cells) != grid$header) > 0)
}

# How many leading columns hold a source or labels.
key_columns <- function(grid, options) {
  with_values <- rowSums(!is.na(grid$numbers)) > 0
  textual <- colMeans(grid$text[with_values, , drop = FALSE]) > 0.3
  if (isTRUE(textual[2L]) && anyDuplicated(grid$cells[, 1L])) {
    return(2L)
  }
  if (!is.null(options$row_labels)) {
    return(as.integer(options$row_labels))
  }
  as.integer(textual[1L] || has_numeric_labels(grid))
}

has_numeric_labels <- function(grid) {
  first <- grid$cells[, 1L]
  width <- grid_width(grid)
  if (width < 2L || mean(first == "") > 0.2) {
    return(FALSE)
  }
  rest <- grid$numbers[, 2:width, drop = FALSE]
  if (!is.null(grid$header) && heads_labels(grid$header, first, width)) {
    return(TRUE)
  }
  whole <- isTRUE(all(grid$numbers[, 1L] == round(grid$numbers[, 1L])))
  whole && ((nrow(rest) == ncol(rest) && is_square_like(rest)) || !is.na(stacked_size(rest)))
}

# Does the header show that the `first` column holds labels?
heads_labels <- function(header, first, width) {
  any(
    grepl("^(|x|id|no|nr|case|row|label|name|object)s?$", tolower(header[1L])),
    grepl(role_patterns[["source"]], tolower(header[1L])),
    sum(header != "") == width - 1L,
    mean(first %in% header | paste0("X", first) %in% header) > 0.8
  )
}

is_square_like <- function(square) {
  has_zero_diagonal(square) || (!anyNA(square) && is_mirrored(square))
}

# The order of the squares that a tall table is a stack of, or NA.
stacked_size <- function(values) {
  # A lower triangle whose diagonal is blank has an empty last column.
  for (n in ncol(values) + 0:1) {
    if (n < 2L || nrow(values) <= n || nrow(values) %% n != 0L) {
      next
    }
    padded <- cbind(values, matrix(NA, nrow(values), n - ncol(values)))
    if (
      all(vapply(index_blocks(nrow(values), n), function(rows) is_square_like(padded[rows, ]), NA))
    ) {
      return(n)
    }
  }
  NA_integer_
}

is_source_column <- function(body) {
  length(body$rows) >= 4L &&
    all(rle(body$rows)$lengths > 1L) &&
    body$rows[1L] != body$rows[length(body$rows)]
}

column_labels <- function(grid, body, keys, options) {
  header <- grid$header
  if (is.null(header)) {
    return(NULL)
  }
  header <- header[seq_len(max(which(header != "")))]
  width <- ncol(body$cells)
  # write.table() and files with spaces leave no cell over the row labels.
  cornerless <- header[1L] != "" && (length(header) == width || header[1L] %in% body$rows)
  if (all(keys > 0L, !cornerless, !lacks_first_row(header, body, grid$spaced))) {
    header <- header[-seq_len(keys)]
  }
  if ((length(header) - width) %in% 0:1) {
    return(header)
  }
  if (grid$spaced || length(header) < width / 2) {
    return(NULL)
  }
  abort_file(
    options, grid$lines[1L], "the header above has ", length(header), " labels for ", width,
    " columns. Mend it, or see `skip`, `header` and `row_labels`."
  )
}

# A typed lower triangle with all labels on top, whose rows begin at the second object.
lacks_first_row <- function(header, body, spaced) {
  values <- body$numbers
  spaced &&
    identical(header[-1L], body$rows) &&
    all(is.na(values[upper.tri(values)])) &&
    !all(diag(values) %in% 0)
}

# A list of grids, one for each source.
stacked_blocks <- function(body, sources, options) {
  if (!is.null(body$rows) && needs_first_label(body)) {
    body <- grid_part(body, c(1L, seq_along(body$lines)))
    body$numbers[1L, ] <- NA
    body$cells[1L, ] <- ""
    body$rows <- c(utils::tail(body$above, 1L), body$rows)
    sources <- c(sources[1L], sources)
  }
  if (is.null(sources) && !identical(options$layout, "matrix")) {
    sources <- unnamed_sources(body, options)
  }
  if (is.null(sources)) {
    return(list(body))
  }
  lapply(split(seq_along(sources), factor(sources, unique(sources))), function(rows) {
    block <- grid_part(body, rows)
    block$rows <- body$rows[rows]
    block
  })
}

# A lower triangle without a diagonal has its first label on a line without numbers.
needs_first_label <- function(body) {
  first <- body$numbers[1L, ]
  label <- utils::tail(body$above, 1L)
  if (length(label) == 0L || length(body$rows) < 2L || any(!is.na(first[-1L]), first[1L] %in% 0)) {
    return(FALSE)
  }
  label == (body$columns[1L] %||% label) && !identical(first[1L], body$numbers[2L, 2L])
}

# Lines that hold only a source's name: words that are no object's label, with data after them.
block_titles <- function(grid) {
  words <- rowSums(!is.na(grid$numbers)) == 0 &
    grid$text[, 1L] &
    (grid$spaced | rowSums(grid$cells != "") == 1L)
  labels <- c(grid$header, grid$above, grid$cells[duplicated(grid$cells[, 1L]), 1L])
  words & !grid$cells[, 1L] %in% labels & seq_along(words) < length(words)
}

titled_sources <- function(grid, titles) {
  first <- utils::tail(setdiff(grid$titles, grid$cells[, 1L]), 1L)
  names <- trimws(apply(grid$cells[titles, , drop = FALSE], 1L, paste, collapse = " "))
  make.unique(c(if (length(first) == 1L) first else "1", names))[cumsum(titles) + 1L][!titles]
}

filled_down <- function(cells) cells[pmax(cummax(seq_along(cells) * (cells != "")), 1L)]

unnamed_sources <- function(body, options) {
  if (!is.null(body$rows)) {
    return(sources_by_label(body))
  }
  reach <- max.col(cbind(TRUE, !is.na(body$numbers)), "last") - 1L
  steps <- diff(reach)
  if (all(any(steps != 1L), steps == 1L | reach[-1L] == 1L, max(reach) > 1L)) {
    return(cumsum(reach == 1L))
  }
  n <- stacked_size(body$numbers)
  if (is.na(n) && identical(options$layout, "stacked")) {
    n <- ncol(body$numbers)
  }
  if (!is.na(n)) (seq_along(reach) - 1L) %/% n + 1L
}

# A new source begins wherever the first label comes again.
sources_by_label <- function(body) {
  starts <- body$rows == body$rows[1L]
  repeated <- sum(starts) > 1L && all(table(body$rows) >= sum(starts) - 1L)
  if (repeated && !identical(body$rows, body$columns)) cumsum(starts)
}
