# Files with one pair per row.

role_patterns <- c(
  source = paste0(
    "^(source|subj(ect)?|judge|rater|assessor|participant|respondent|person|matrix|",
    "replicat(e|ion)|group)s?([ _.]?(id|no|nr))?$"
  ),
  weight = "^(w|wt|weights?)$",
  value = "^(d|delta|values?|dist|diss|distances?|(dis)?similarit(y|ies)|proximity)$",
  object = "^(row|col|column|from|to|i|j|(object|obj|item|stimulus|var|id|site|node)[ _.]?[12ab])$"
)

# Which columns hold the `objects`, `value`, `weight` and `source`. NULL if the layout is another.
long_roles <- function(grid, options) {
  forced <- identical(options$layout, "long")
  if (!forced && !is.null(options$layout)) {
    return(NULL)
  }
  columns <- data_columns(grid)
  names <- columns$names
  roles <- if (length(names) %in% 3:5) assign_roles(grid, columns$used, names)
  if (forced && is.null(roles)) {
    abort_file(
      options,
      grid$lines[1L],
      "`layout = \"long\"` needs two objects and a value in each row, and at most a weight and ",
      "a source."
    )
  }
  if (forced || (!is.null(roles) && looks_long(grid, roles, names))) roles
}

# The columns in use and their names, without the row numbers that write.csv() adds.
data_columns <- function(grid) {
  used <- which(colSums(grid$cells != "") > 0)
  names <- tolower(grid$header[used] %||% character(length(used)))
  numbered <- all(
    length(used) > 3L, identical(grid$cells[, 1L], as.character(seq_along(grid$lines))),
    !grepl(role_patterns[["object"]], names[1L])
  )
  if (!numbered) {
    return(list(used = used, names = names))
  }
  cornerless <- names[length(names)] == "" && names[1L] != ""
  list(used = used[-1L], names = if (cornerless) names[-length(names)] else names[-1L])
}

assign_roles <- function(grid, used, names) {
  named <- lapply(role_patterns, function(pattern) used[grepl(pattern, names)])
  textual <- used[colMeans(grid$text[, used, drop = FALSE]) > 0.5]
  source <- utils::head(named$source, 1L)
  # "source" and "target" are the two ends of a pair.
  if ("target" %in% names || length(used) == 3L) {
    source <- integer()
  }
  weight <- if (length(used) > 3L) utils::head(named$weight, 1L)
  free <- setdiff(used, c(source, weight))
  keys <- intersect(free, union(textual, named$object))
  keys <- c(keys, utils::head(setdiff(free, c(keys, named$value)), max(0L, 2L - length(keys))))
  numbers <- setdiff(free, keys)
  unexplained <- all(length(source) == 0L, length(keys) == 2L, length(numbers) > 1L)
  if (unexplained && anyDuplicated(grid$cells[, keys])) {
    keys <- sort(c(keys, source_column(grid, keys, setdiff(numbers, named$value))))
    numbers <- setdiff(free, keys)
  }
  if (length(source) == 0L && length(keys) == 3L) {
    source <- odd_one_out(grid, keys)
  }
  value <- c(intersect(named$value, numbers), numbers)[1L]
  roles <- list(
    objects = sort(setdiff(keys, source)),
    value = value,
    weight = c(weight, setdiff(numbers, value)),
    source = source
  )
  if (all(length(roles$objects) == 2L, !is.na(value), length(roles$weight) <= 1L)) roles
}

# Of the numeric columns, the one with the fewest values that makes each row unique.
source_column <- function(grid, keys, candidates) {
  fitting <- Filter(
    function(k) !anyDuplicated(grid$cells[, c(keys, k)]) && anyDuplicated(grid$cells[, k]),
    candidates
  )
  fitting[which.min(vapply(fitting, function(k) length(unique(grid$cells[, k])), 0))]
}

# The two columns of objects hold nearly the same labels; the third is the source.
odd_one_out <- function(grid, keys) {
  overlap <- vapply(
    seq_along(keys),
    function(k) {
      sets <- lapply(keys[-k], function(column) unique(grid$cells[, column]))
      # Numbered sources overlap with numbered objects, but then pair with themselves.
      length(intersect(sets[[1L]], sets[[2L]])) /
        length(union(sets[[1L]], sets[[2L]])) -
        mean(grid$cells[, keys[-k][1L]] == grid$cells[, keys[-k][2L]])
    },
    0
  )
  keys[which.max(overlap)]
}

looks_long <- function(grid, roles, names) {
  ends <- grid$cells[, roles$objects, drop = FALSE]
  if (mean(ends == "") > 0.1 || sum(tolower(unique(ends[, 2L])) %in% names) >= 2L) {
    return(FALSE)
  }
  textual <- colMeans(grid$text[, roles$objects, drop = FALSE]) > 0.5
  if (all(textual) || sum(grepl(role_patterns[["object"]], names)) == 2L) {
    return(TRUE)
  }
  numbers <- grid$numbers[, roles$objects, drop = FALSE]
  if (any(textual, is.na(numbers), numbers != round(numbers))) {
    return(FALSE)
  }
  is_numbered_pairs(grid, roles, numbers)
}

is_numbered_pairs <- function(grid, roles, ends) {
  square <- nrow(grid$numbers) == ncol(grid$numbers) &&
    (is_mirrored(grid$numbers) || has_zero_diagonal(grid$numbers))
  own <- ends[, 1L] == ends[, 2L]
  plausible <- all(
    !square,
    !anyDuplicated(grid$cells[, c(roles$objects, roles$source)]),
    grid$numbers[own, roles$value] %in% c(0, NA),
    mean(ends[, 1L] %in% ends[, 2L]) >= 0.3,
    nrow(ends) >= length(unique(c(ends))),
    !identical(grid$header[1L], "")
  )
  plausible && is.na(stacked_size(grid$numbers))
}

long_tables <- function(grid, roles, options) {
  refuse_text(grid_part(grid, columns = c(roles$value, roles$weight)), options)
  keys <- grid$cells[, c(roles$objects, roles$source), drop = FALSE]
  if (any(keys == "")) {
    abort_file(options, grid$lines[rowSums(keys == "") > 0][1L], "an object or source is blank.")
  }
  ends <- list(keys[, 1L], keys[, 2L])
  labels <- long_labels(ends, grid$numbers[, roles$objects, drop = FALSE])
  check_object_count(ceiling(sqrt(prod(lengths(labels)))), options, NULL)
  at <- match(ends[[1L]], labels[[1L]]) +
    (match(ends[[2L]], labels[[2L]]) - 1) * length(labels[[1L]])
  sources <- if (length(roles$source) > 0L) keys[, 3L] else character(length(at))
  values <- grid$numbers[, roles$value]
  lapply(split(seq_along(at), factor(sources, unique(sources))), function(rows) {
    spread <- function(x, absent) replace(array(absent, lengths(labels), labels), at[rows], x[rows])
    table <- spread(values, NA_real_)
    clash <- rows[which(
      table[at[rows]] != values[rows] | is.na(table[at[rows]]) != is.na(values[rows])
    )]
    if (length(clash) > 0L) {
      abort_file(
        options, grid$lines[clash[1L]], "the pair ", pair_name(keys[clash[1L], ], 1:2),
        " comes again later with another value. For several sources add a column named source; ",
        "if these are no pairs, give `layout`."
      )
    }
    if (identical(labels[[1L]], labels[[2L]])) {
      diag(table)[is.na(diag(table))] <- 0
    }
    structure(
      table,
      weights = if (length(roles$weight) > 0L) spread(grid$numbers[, roles$weight], 0)
    )
  })
}

# The labels of the rows and of the columns: one set, unless the two share none.
long_labels <- function(ends, numbers) {
  if (length(ends[[1L]]) > 1L && !any(ends[[1L]] %in% ends[[2L]])) {
    return(lapply(ends, unique))
  }
  objects <- if (anyNA(numbers)) object_order(ends, ends) else unique(unlist(ends)[order(numbers)])
  list(objects, objects)
}
