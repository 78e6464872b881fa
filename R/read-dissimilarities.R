#' Read dissimilarities from a file
#'
#' Works out how the file is written and laid out. Where that is truly
#' ambiguous, the error names the line and the argument that settles it.
#'
#' @section Layouts:
#' * A square, with labels on both margins, one or none, or a rectangle.
#' * A lower or upper triangle, with or without its diagonal, padded with blanks
#'   or ragged, typed row by row.
#' * Long rows of object, object and value, and perhaps a weight or a source. A
#'   header may name those two, as `weight` and as `source`, `subject` or the like.
#' * Squares or triangles stacked by source, as SPSS has them, with the sources
#'   named in a column, on lines of their own, or not at all.
#' * PHYLIP distance matrices, square or triangular.
#'
#' @section Files:
#' Text may be separated by commas, semicolons, tabs or spaces, have decimal
#' commas, be in UTF-8, UTF-16 or Windows-1252, and be compressed with gzip. Titles
#' above the table and empty rows are passed over. A blank cell is missing, never
#' zero. `.xlsx` and `.xls` need the package readxl, and `.sav` needs haven.
#'
#' @param path The file.
#' @param layout `"matrix"` for squares and triangles, `"stacked"`, `"rectangle"`,
#'   `"long"` or `"phylip"`. `NULL`, here and below, means to work it out.
#' @param sep,dec The separator (`""` for spaces), and the decimal mark.
#' @param encoding The encoding of text without a byte-order mark. The default is
#'   UTF-8 if the bytes allow it, and Windows-1252 if not.
#' @param skip How many lines to pass over first.
#' @param header,row_labels Does the first row, or the first column, hold labels?
#' @param diagonal Does a triangle include its diagonal?
#' @param na What stands for a missing value, beside a blank.
#' @param sheet The name or number of a workbook's sheet.
#' @param max_objects The most objects that a square result may have. It is
#'   checked before that is allocated; the default allows 1.6 GB. Text files are
#'   also limited to 2 GB.
#' @return A labelled `dist` object, without the diagonal. A matrix if the data are
#'   asymmetric or rectangular. A named list of those if there are several
#'   sources. Weights come as the attribute `"weights"`, which the fitting
#'   functions use unless you give others.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(";Oslo;Bonn", "Bonn;1040,5", "Rome;2010,5;1065"), file)
#' read_dissimilarities(file)
#' @export
read_dissimilarities <- function(
  path, layout = NULL, sep = NULL, dec = NULL, encoding = NULL, skip = 0, header = NULL,
  row_labels = NULL, diagonal = NULL,
  na = c("NA", "NaN", "N/A", "#N/A", "n/a", "NULL", ".", "-", "?"), sheet = 1, max_objects = 20000
) {
  if (!is.character(path) || length(path) != 1L || !isTRUE(utils::file_test("-f", path))) {
    abort("`path` must name a file that exists, not ", shown_value(path), ".", class = "file")
  }
  unless_null <- function(x, check, ...) if (!is.null(x)) check(x, deparse(substitute(x)), ...)
  options <- list(
    path = path,
    layout = unless_null(
      layout, check_choice, c("matrix", "stacked", "rectangle", "long", "phylip")
    ),
    sep = unless_null(sep, check_separator),
    dec = unless_null(dec, check_choice, c(".", ",")),
    encoding = encoding,
    skip = check_count(skip, "skip", 0),
    header = unless_null(header, check_flag),
    row_labels = unless_null(row_labels, check_flag),
    diagonal = unless_null(diagonal, check_flag),
    na = as.character(na),
    sheet = sheet,
    max_objects = check_count(max_objects, "max_objects", 2)
  )
  tables <- if (grepl("\\.(xlsx|xlsm|xls|z?sav)$", path, ignore.case = TRUE)) {
    grid_tables(binary_grid(options), options)
  } else {
    lines <- text_lines(options)
    if (is_phylip(lines, options)) {
      phylip_tables(lines, options)
    } else {
      grid_tables(text_grid(lines, options), options)
    }
  }
  results <- lapply(tables, as_file_result)
  if (length(results) == 1L) {
    return(results[[1L]])
  }
  stats::setNames(results, names(results) %||% seq_along(results))
}

check_separator <- function(sep, name) {
  if (!is.character(sep) || length(sep) != 1L || is.na(sep) || nchar(sep, "bytes") > 1L) {
    abort("`", name, "` must be one character, or \"\" for spaces.")
  }
  if (sep == " ") "" else sep
}

abort_file <- function(options, line, ...) {
  abort(
    "Cannot read ", quoted(basename(options$path)), if (!is.null(line)) paste(" at line", line),
    ": ", ..., class = "file"
  )
}

check_object_count <- function(count, options, line) {
  if (count > options$max_objects) {
    abort_file(
      options, line, "it has ", big_number(count), " objects, which would take ",
      byte_size(8 * pair_count(count)), ". The limit is `max_objects = ", options$max_objects, "`."
    )
  }
}

grid_tables <- function(grid, options) {
  grid <- split_header(with_numbers(grid, options), options)
  roles <- long_roles(grid, options)
  if (is.null(roles)) matrix_tables(grid, options) else long_tables(grid, roles, options)
}

is_mirrored <- function(square) {
  nrow(square) == ncol(square) &&
    !any(abs(square - t(square)) > 1e-8 * max(0, abs(square[is.finite(square)])), na.rm = TRUE)
}

# A dist object if the matrix has one set of labels and no asymmetry.
as_file_result <- function(table) {
  if (nrow(table) != ncol(table) || !identical(rownames(table), colnames(table))) {
    return(table)
  }
  below <- lower.tri(table)
  halves <- list(table[below], t(table)[below])
  zeros <- vapply(halves, function(half) all(half %in% c(0, NA)), NA)
  filler <- zeros & !rev(zeros)
  if (!any(filler) && !is_mirrored(table)) {
    return(table)
  }
  halves[filler] <- list(halves[[1L]] + NA)
  from_upper <- is.na(halves[[1L]])
  labels <- rownames(table) %||% as.character(seq_len(nrow(table)))
  result <- as_dist(ifelse(from_upper, halves[[2L]], halves[[1L]]), labels)
  weights <- attr(table, "weights")
  if (!is.null(weights)) {
    attr(result, "weights") <- as_dist(
      ifelse(from_upper, t(weights)[below], weights[below]), labels
    )
  }
  result
}
