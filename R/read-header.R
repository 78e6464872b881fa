# Takes what stands above the data off a grid: the `header` row, if any, the
# other rows as `titles`, and the lone cells just `above` the numbers, which may be a first label.
split_header <- function(grid, options) {
  first <- first_data_row(grid, options)
  filled <- rowSums(grid$cells != "")
  candidates <- which(seq_along(filled) < first & (filled > 1L | grid$cells[, 1L] == ""))
  # Between separators, a title or a row of units has fewer words than the header.
  if (!grid$spaced) {
    candidates <- candidates[which.max(rowSums(grid$text)[candidates])]
  }
  header <- if (!isFALSE(options$header)) utils::tail(candidates, 1L)
  if (
    !isFALSE(options$header) &&
      is_numeric_header(grid_part(grid, first:length(filled)), filled[header], options)
  ) {
    header <- first
    first <- first + 1L
  }
  if (first > length(filled)) {
    abort_file(options, grid$lines[length(filled)], "there are no data below the header.")
  }
  rows <- seq_along(filled)
  lone <- rows[rows < first & rows > max(0L, header) & grid$cells[, 1L] != ""]
  body <- grid_part(grid, rows >= first)
  body$above <- grid$cells[lone, 1L]
  body$titles <- trimws(apply(
    grid$cells[setdiff(rows[rows < first], header), , drop = FALSE], 1L, paste, collapse = " "
  ))
  body$header <- if (length(header) > 0L) grid$cells[header, ]
  body
}

first_data_row <- function(grid, options) {
  counts <- rowSums(!is.na(grid$numbers))
  numeric <- which(counts > 0)
  late <- utils::tail(numeric, ceiling(length(numeric) / 2))
  label_columns <- colMeans(grid$text[late, , drop = FALSE]) >= 0.5 | seq_len(ncol(grid$text)) == 1L
  strays <- rowSums(grid$text[, !label_columns, drop = FALSE])
  # A row that is mostly numbers is data even with a stray word in it, which is then an error.
  data <- counts > 0 & (strays == 0 | counts > 2 * strays)
  first <- match(TRUE, data, nomatch = numeric[1L])
  # A title that ends in a number looks like data, but a header follows it.
  titled <- counts[first] == 1L &&
    grid$text[first, 1L] &&
    isTRUE(strays[first + 1L] > 1 && counts[first + 1L] == 0)
  if (titled && any(data[-seq_len(first)])) {
    first <- first + match(TRUE, data[-seq_len(first)])
  }
  for (row in rev(seq_len(first - 1L))) {
    if (!is_valueless_data(grid, row, label_columns, options)) {
      break
    }
    first <- row
  }
  first
}

# A first row whose value is missing or mistyped must not pass for a header.
# Its labels give it away.
is_valueless_data <- function(grid, row, label_columns, options) {
  cells <- grid$cells[row, ]
  elsewhere <- grid$cells[-row, ][grid$text[-row, ]]
  strays <- cells[grid$text[row, ] & !label_columns]
  named <- any(strays %in% elsewhere | grepl(role_patterns[["value"]], tolower(strays)))
  all(
    sum(cells != "") > 1L, length(strays) <= 1L, !named, any(cells[label_columns] %in% elsewhere),
    row > 1L || !isTRUE(options$header)
  )
}

# Is the first row of a grid a header of labels that are numbers? `rival` is
# the number of cells in a row of words above it, if there is one.
is_numeric_header <- function(grid, rival, options) {
  if (isTRUE(options$header) && length(rival) == 0L) {
    return(TRUE)
  }
  as_wide <- any((rival - grid_width(grid)) %in% -1:0)
  nrow(grid$cells) >= 3L &&
    !as_wide &&
    has_numeric_top(grid_part(grid, columns = seq_len(grid_width(grid))), options)
}

has_numeric_top <- function(grid, options) {
  top <- grid$cells[1L, ]
  side <- grid$cells[-1L, 1L]
  labels <- top[top != "" & !grid$text[1L, ]]
  if (length(labels) < 2L || anyDuplicated(labels)) {
    return(FALSE)
  }
  repeats_side <- all(
    sum(labels %in% side) >= max(2L, length(labels) - 1L),
    length(unique(side)) <= length(labels) + 1L
  )
  if (!repeats_side) {
    below <- grid$numbers[-1L, , drop = FALSE]
    on_top_only <- nrow(below) == ncol(below) && has_zero_diagonal(below)
    return(on_top_only || all(top[1L] == "", grid$text[-1L, 1L]))
  }
  if (is_plain_square(grid, labels)) {
    return(FALSE)
  }
  if (any(grid$numbers[1L, ] %% 1 != 0, na.rm = TRUE)) {
    abort_file(
      options, grid$lines[1L], "this row may hold labels or data. Say which with `header`."
    )
  }
  TRUE
}

# In a symmetric square without labels, the first row repeats the first column too.
is_plain_square <- function(grid, labels) {
  if (
    grid$text[1L, 1L] ||
      nrow(grid$cells) != ncol(grid$cells) ||
      grid$cells[1L, ncol(grid$cells)] == ""
  ) {
    return(FALSE)
  }
  counting <- identical(labels, as.character(seq_along(labels)))
  !is.na(grid$numbers[1L, 1L]) || (all(is.na(diag(grid$numbers))) && !counting)
}

has_zero_diagonal <- function(square) all(diag(square) %in% 0) || all(is.na(diag(square)))
