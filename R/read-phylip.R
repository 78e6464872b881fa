# PHYLIP distance matrices: the number of objects, then a name and its distances for each.

words_of <- function(lines) strsplit(trimws(lines), "[[:space:]]+")

is_count_line <- function(lines) grepl("^[[:space:]]*[0-9]+[[:space:]]*$", lines)

is_phylip <- function(lines, options) {
  if (!is.null(options$layout)) {
    return(options$layout == "phylip")
  }
  if (!is_count_line(lines[1L]) || !is.null(options$sep)) {
    return(FALSE)
  }
  !opens_triangle(lines) &&
    (length(lines) == 1L || guess_separator(lines) %in% c("", "\t")) &&
    as.double(lines[1L]) >= 2
}

# A typed triangle can begin with a whole number too.
opens_triangle <- function(lines) {
  opening <- words_of(utils::head(lines, 20L))
  counts <- lengths(opening)
  length(lines) > 1L &&
    all(
      grepl("^([-+.,0-9eE]+|NA)$", unlist(opening)), diff(counts) == 1L | counts[-1L] == 1L,
      counts[2L] == 2L
    )
}

phylip_tables <- function(lines, options) {
  if (!is_count_line(lines[1L])) {
    abort_file(
      options, names(lines)[1L], "a PHYLIP file begins with its number of objects. See `skip`."
    )
  }
  n <- as.double(lines[1L])
  check_object_count(n, options, names(lines)[1L])
  # Several matrices follow each other, each under the same count.
  starts <- trimws(lines) == trimws(lines[1L])
  if (min(diff(c(which(starts), length(lines) + 1L))) <= n) {
    starts[-1L] <- FALSE
  }
  unname(lapply(split(lines, cumsum(starts)), function(own) {
    phylip_table(own[-1L], n, names(own)[1L], options)
  }))
}

phylip_table <- function(lines, n, header_line, options) {
  # A name of the full ten characters may touch its first number.
  apart <- sub("^(.{10})([-0-9])", "\\1 \\2", lines)
  for (version in if (length(lines) >= n) list(lines, apart)) {
    records <- phylip_records(words_of(version), n)
    rows <- seq_len(n)
    shapes <- list(
      function(i) rows, function(i) seq_len(i), function(i) i:n, function(i) seq_len(i - 1L),
      function(i) i + seq_len(n - i)
    )
    for (shape in if (length(records) == n) shapes) {
      table <- phylip_matrix(records, lapply(rows, shape), options)
      if (!is.null(table)) return(table)
    }
  }
  abort_file(
    options, header_line, "the header announces ", big_number(n), " objects, but the ",
    length(lines),
    " lines below are no square or triangle of that size. If this is no PHYLIP file, give `layout`."
  )
}

# Long rows go on over several lines, of which only the first begins with a name.
phylip_records <- function(words, n) {
  if (length(words) == n) {
    return(words)
  }
  begins <- !grepl("^[-+]?[0-9]*[.,][0-9]+([eE][-+]?[0-9]+)?$", vapply(words, `[`, "", 1L))
  if (sum(begins) != n) {
    begins <- grepl("[^-+.,0-9eE]", vapply(words, `[`, "", 1L))
  }
  lapply(split(words, cumsum(begins)), unlist, use.names = FALSE)
}

# NULL unless each record is a name followed by the values of its `columns`.
phylip_matrix <- function(records, columns, options) {
  extra <- lengths(records) - lengths(columns)
  if (any(extra < 1L)) {
    return(NULL)
  }
  names <- Map(utils::head, records, extra)
  cells <- unlist(
    Map(function(record, skip) record[-seq_len(skip)], records, extra),
    use.names = FALSE
  )
  values <- parse_numbers(
    cells, options$dec %||% if (any(grepl(",", cells, fixed = TRUE))) "," else "."
  )
  swallowed <- grepl("^[0-9]*[.,][0-9]+$", unlist(lapply(names, `[`, -1L)))
  if (any(is.na(values) & !cells %in% options$na) || any(swallowed)) {
    return(NULL)
  }
  labels <- vapply(names, paste, "", collapse = " ", USE.NAMES = FALSE)
  table <- matrix(NA_real_, length(labels), length(labels), dimnames = list(labels, labels))
  table[cbind(rep(seq_along(labels), lengths(columns)), unlist(columns))] <- values
  if (has_zero_diagonal(table)) table
}
