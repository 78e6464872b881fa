# From a file to a grid: `cells`, a matrix of trimmed text with "" for blanks, the
# `lines` its rows came from, and `spaced` if a blank cell leaves no trace.

read_bytes <- function(options) {
  connection <- gzfile(options$path, "rb")
  on.exit(close(connection))
  damaged <- function(condition) {
    abort_file(options, NULL, "it is damaged (", conditionMessage(condition), ").")
  }
  chunks <- list()
  size <- min(max(8 * file.size(options$path), 2^20), 2^26)
  for (k in seq_len(2^31 / size - 1)) {
    chunks[[k]] <- tryCatch(readBin(connection, "raw", size), warning = identity, error = identity)
    if (inherits(chunks[[k]], "condition")) {
      damaged(chunks[[k]])
    }
    if (length(chunks[[k]]) < size) return(unlist(chunks))
  }
  abort_file(options, NULL, "it holds more than the limit of 2 GB of text.")
}

byte_order_marks <- list(
  "UTF-32LE" = c(0xFF, 0xFE, 0, 0),
  "UTF-32BE" = c(0, 0, 0xFE, 0xFF),
  "UTF-8" = c(0xEF, 0xBB, 0xBF),
  "UTF-16LE" = c(0xFF, 0xFE),
  "UTF-16BE" = c(0xFE, 0xFF)
)

guess_encoding <- function(bytes, options) {
  nulls <- which(utils::head(bytes, 2000L) == 0)
  if (length(nulls) > min(length(bytes), 2000L) / 5) {
    return(if (mean(nulls %% 2L) < 0.5) "UTF-16LE" else "UTF-16BE")
  }
  if (any(bytes == 0) || validUTF8(rawToChar(bytes))) {
    return("UTF-8")
  }
  lines <- strsplit(rawToChar(bytes), "\r\n?|\n", useBytes = TRUE)[[1L]]
  if (any(validUTF8(lines) & is.na(iconv(lines, "UTF-8", "ASCII")))) {
    abort_file(
      options, match(FALSE, validUTF8(lines)),
      "this line is not in UTF-8, as others are. Mend it, or give `encoding`."
    )
  }
  "WINDOWS-1252"
}

# The lines of a text file that are not empty, named by their numbers.
text_lines <- function(options) {
  bytes <- read_bytes(options)
  mark <- Find(
    function(name) {
      identical(
        as.double(utils::head(bytes, length(byte_order_marks[[name]]))),
        byte_order_marks[[name]]
      )
    },
    names(byte_order_marks)
  )
  encoding <- mark %||% options$encoding %||% guess_encoding(bytes, options)
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(condition) NA)
  if (is.na(text) || !validUTF8(text)) {
    abort_file(options, NULL, "it is not text in ", encoding, ". Give its `encoding`.")
  }
  text <- gsub("\r", "\n", gsub("\r\n", "\n", text, fixed = TRUE), fixed = TRUE)
  lines <- gsub("[\ufeff\u200b\u001a]", "", strsplit(text, "\n", fixed = TRUE)[[1L]], perl = TRUE)
  names(lines) <- seq_along(lines)
  lines <- lines[
    seq_along(lines) > options$skip &
      grepl("[^\\h]", lines, perl = TRUE) &
      !startsWith(lines, "```")
  ]
  if (length(lines) == 0L) {
    abort_file(options, NULL, "it is empty.")
  }
  lines
}

guess_separator <- function(lines) {
  lines <- gsub("\"[^\"]*\"", "x", utils::tail(lines, 50L))
  common <- function(sep) mean(grepl(sep, lines, fixed = TRUE)) >= 0.5
  padding <- function(sep) sep == "\t" && mean(grepl("[,;]\t|\t[,;]", lines)) >= 0.5
  for (sep in c("\t", ";", "|")) {
    if (common(sep) && !padding(sep)) return(sep)
  }
  words <- strsplit(trimws(lines), "\\s+")
  with_comma <- grep(",", unlist(words), value = TRUE, fixed = TRUE)
  decimal <- any(lengths(words) > 1L) &&
    mean(grepl("^[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$", with_comma)) > 0.8
  if (common(",") && !decimal) "," else ""
}

text_grid <- function(lines, options) {
  # Excel's own hint.
  hinted <- grepl("^\"?sep=.\"?$", lines[1L]) && length(lines) > 1L
  sep <- options$sep %||%
    if (hinted) substr(sub("^\"?sep=", "", lines[1L]), 1L, 1L) else guess_separator(lines)
  if (hinted) {
    lines <- lines[-1L]
  }
  unbalanced <- which(nchar(gsub("[^\"]", "", lines)) %% 2L == 1L)
  if (length(unbalanced) > 0L) {
    abort_file(options, names(lines)[unbalanced[1L]], "a quotation mark is not closed on its line.")
  }
  fields <- lapply(lines, function(line) {
    scan(
      text = line, what = "", sep = sep, quote = "\"", na.strings = character(), strip.white = TRUE,
      quiet = TRUE
    )
  })
  width <- max(lengths(fields))
  if (width > options$max_objects + 2) {
    check_object_count(width - 1, options, names(lines)[which.max(lengths(fields))])
  }
  cells <- matrix("", length(fields), width)
  cells[cbind(rep(seq_along(fields), lengths(fields)), sequence(lengths(fields)))] <- unlist(
    fields, use.names = FALSE
  )
  new_grid(cells, as.integer(names(lines)), sep, options)
}

binary_grid <- function(options) {
  spss <- grepl("sav$", options$path, ignore.case = TRUE)
  need_package(if (spss) "haven" else "readxl", paste("to read", basename(options$path)))
  cells <- tryCatch(
    if (spss) spss_cells(options$path) else workbook_cells(options),
    error = function(condition) abort_file(options, NULL, conditionMessage(condition))
  )
  cells[is.na(cells)] <- ""
  kept <- seq_len(nrow(cells)) > options$skip
  new_grid(cells[kept, , drop = FALSE], which(kept), "cells", options)
}

workbook_cells <- function(options) {
  everything <- readxl::cell_limits(c(1, 1), c(NA, NA))
  unname(as.matrix(readxl::read_excel(
    options$path, options$sheet, everything, col_names = FALSE, col_types = "text",
    .name_repair = "minimal"
  )))
}

spss_cells <- function(path) {
  frame <- haven::read_sav(path)
  # The matrix files of PROXIMITIES also hold rows of counts.
  if (!is.null(frame[["ROWTYPE_"]])) {
    frame <- frame[trimws(frame[["ROWTYPE_"]]) != "N", !names(frame) %in% c("ROWTYPE_", "CASENO_")]
  }
  columns <- lapply(frame, function(column) {
    named <- !is.null(attr(column, "labels", exact = TRUE)) &&
      all(column %in% attr(column, "labels"))
    if (named) {
      column <- haven::as_factor(column)
    }
    if (is.numeric(column)) {
      ifelse(is.na(column), "", sprintf("%.17g", as.double(column)))
    } else {
      as.character(column)
    }
  })
  unname(rbind(names(frame), do.call(cbind, columns)))
}

new_grid <- function(cells, lines, sep, options) {
  cells[] <- trimws(gsub("\u00a0", " ", cells, fixed = TRUE), whitespace = "[\\h\\v]")
  filled <- cells != ""
  if (!any(filled)) {
    abort_file(options, NULL, "it is empty.")
  }
  columns <- range(which(colSums(filled) > 0))
  rows <- rowSums(filled) > 0
  list(
    cells = cells[rows, columns[1L]:columns[2L], drop = FALSE],
    lines = lines[rows],
    sep = sep,
    spaced = sep == ""
  )
}

# NA for what is no number under the decimal mark `dec`. Thousands may be grouped.
parse_numbers <- function(cells, dec) {
  group <- paste0("[", if (dec == ".") "," else ".", "'\u2019 \u00a0\u202f]")
  pattern <- paste0(
    "^[-+\u2212]?(?=[", dec, "]?[0-9])([1-9][0-9]{0,2}(", group, "[0-9]{3})+|[0-9]*)([", dec,
    "][0-9]*)?([eE][-+]?[0-9]+)?$"
  )
  valid <- grepl(pattern, cells, perl = TRUE)
  numbers <- rep(NA_real_, length(cells))
  numbers[valid] <- as.double(chartr(
    paste0(dec, "\u2212"), ".-", gsub(group, "", cells[valid], perl = TRUE)
  ))
  numbers
}

read_numbers <- function(cells, lines, sep, options) {
  distinct <- unique(as.vector(cells))
  readings <- lapply(options$dec %||% c(".", ","), parse_numbers, cells = distinct)
  counts <- vapply(readings, function(numbers) sum(!is.na(numbers)), 0)
  chosen <- which.max(counts)
  if (length(counts) == 2L && counts[1L] == counts[2L]) {
    chosen <- settle_decimal_mark(
      distinct, readings, sep, function(cell) lines[row(cells)[match(cell, cells)]], options
    )
  }
  array(readings[[chosen]][match(cells, distinct)], dim(cells))
}

# For files in which 1,234 or 1.234 could be either a fraction or over a thousand.
settle_decimal_mark <- function(cells, readings, sep, line_of, options) {
  unsure <- which(readings[[1L]] != readings[[2L]])
  if (length(unsure) == 0L) {
    return(1L)
  }
  as_fraction <- if (grepl(",", cells[unsure[1L]], fixed = TRUE)) 2L else 1L
  usual <- if (sep == ";") 2L else 1L
  if (as_fraction != usual && (sep == "," || any(readings[[1L]][-unsure] >= 100, na.rm = TRUE))) {
    abort_file(
      options, line_of(cells[unsure[1L]]), quoted(cells[unsure[1L]]),
      " may be a fraction or over a thousand. Give the decimal mark as `dec`."
    )
  }
  as_fraction
}

# Adds `numbers`, and `text`: which cells are neither numbers nor missing.
with_numbers <- function(grid, options) {
  classify <- function(grid) {
    grid$numbers <- read_numbers(grid$cells, grid$lines, grid$sep, options)
    grid$text <- is.na(grid$numbers) & !grid$cells %in% c("", options$na)
    grid
  }
  grid <- classify(grid)
  if (all(is.na(grid$numbers))) {
    abort_file(options, NULL, "it holds no numbers. Check `sep` and `dec`.")
  }
  words <- max.col(cbind(!grid$text, TRUE), "first") - 1L
  with_values <- rowSums(!is.na(grid$numbers)) > 0 & words == rowSums(grid$text)
  # A title that ends in a number has many more words than any label.
  top <- match(TRUE, with_values)
  if (
    !is.na(top) &&
      words[top] > 1L + max(1L, words[with_values][-1L]) &&
      sum(!is.na(grid$numbers[top, ])) == 1L
  ) {
    with_values[top] <- FALSE
  }
  if (!grid$spaced || length(unique(words[with_values & words > 0L])) < 2L) {
    return(grid)
  }
  # Labels of several words, without quotation marks.
  for (i in which(with_values & words > 1L)) {
    label <- seq_len(words[i])
    grid$cells[i, ] <- c(
      paste(grid$cells[i, label], collapse = " "), grid$cells[i, -label], character(words[i] - 1L)
    )
  }
  classify(grid)
}

grid_part <- function(grid, rows = TRUE, columns = TRUE) {
  for (name in c("cells", "numbers", "text")) {
    grid[[name]] <- grid[[name]][rows, columns, drop = FALSE]
  }
  grid$lines <- grid$lines[rows]
  grid
}

grid_width <- function(grid) max(which(colSums(grid$cells != "") > 0))

refuse_text <- function(grid, options) {
  rows <- which(rowSums(grid$text) > 0)
  if (length(rows) > 0L) {
    cell <- grid$cells[rows[1L], grid$text[rows[1L], ]][1L]
    abort_file(
      options, grid$lines[rows[1L]], quoted(cell),
      " is not a number. Mend it, or see `na`, `dec`, `sep` and `skip`."
    )
  }
}
