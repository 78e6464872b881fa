shown_value <- function(x) {
  if (is.null(x)) {
    return("NULL")
  }
  if (!is.atomic(x) || length(x) != 1L) {
    return(paste("a", class(x)[1L], "of length", length(x)))
  }
  if (is.character(x)) quoted(x) else format(x)
}

is_number <- function(x) is.numeric(x) && length(x) == 1L && !is.na(x)

holds_numbers <- function(x) is.numeric(x) || is.logical(x)

check_count <- function(x, name, least = 1, most = .Machine$integer.max) {
  if (!is_number(x) || x != round(x) || x < least || x > most) {
    range <- if (most < .Machine$integer.max) paste("from", least, "to", most)
    abort(
      "`", name, "` must be a whole number ", range %||% paste("of at least", least), ", not ",
      shown_value(x), "."
    )
  }
  as.integer(x)
}

check_number <- function(x, name, least = -Inf, most = Inf, positive = FALSE) {
  valid <- is_number(x) && all(is.finite(x), x >= least, x <= most, x > 0 || !positive)
  if (!valid) {
    abort(
      "`", name, "` must be a finite ", if (positive) "positive ", "number",
      if (least > -Inf) paste0(", at least ", least), if (most < Inf) paste0(", at most ", most),
      ", not ", shown_value(x), "."
    )
  }
  as.double(x)
}

# Old scripts write 0 and 1 for FALSE and TRUE.
check_flag <- function(x, name) {
  if (!holds_numbers(x) || !isTRUE(x == 0 | x == 1)) {
    abort("`", name, "` must be TRUE or FALSE, not ", shown_value(x), ".")
  }
  as.logical(x)
}

# As match.arg(): an untouched default gives its first value, and a unique prefix will do.
check_choice <- function(x, name, choices) {
  untouched <- is.character(x) && length(x) > 1L && !anyNA(match(x, choices))
  if (untouched) {
    return(x[1L])
  }
  found <- if (is.character(x) && length(x) == 1L) pmatch(x, choices) else NA
  if (is.na(found)) {
    abort(
      "`", name, "` must be one of ", enumerate(quoted(choices), 20L), "; not ", shown_value(x), "."
    )
  }
  choices[found]
}

# For methods, whose generic forces `...` on them.
check_no_dots <- function(...) {
  if (...length() > 0L) {
    given <- ...names() %||% character(...length())
    abort("Unknown argument: ", enumerate(ifelse(given == "", "one without a name", given)), ".")
  }
}

check_ndim <- function(ndim, n, name = "ndim") {
  ndim <- check_count(ndim, name, most = max(n, 1000L))
  if (ndim >= n) {
    warn(
      n, " objects span at most ", n - 1L, if (n == 2L) " dimension" else " dimensions",
      ", so with `", name, " = ", ndim, "` the others are zero.", class = "dimensions"
    )
  }
  ndim
}

# A finite numeric matrix without names. NULL leaves a size open.
check_matrix <- function(x, name, rows = NULL, columns = NULL) {
  if (is.data.frame(x)) {
    x <- as.matrix(x)
  }
  if (!is.numeric(x) || length(dim(x)) > 2L || length(x) == 0L) {
    abort("`", name, "` must be a numeric matrix, not ", shown_value(x), ".")
  }
  x <- matrix(as.double(x), NROW(x))
  wanted <- c(rows %||% nrow(x), columns %||% ncol(x))
  if (any(dim(x) != wanted)) {
    abort(
      "`", name, "` must be ", wanted[1L], " x ", wanted[2L], ", not ", nrow(x), " x ", ncol(x), "."
    )
  }
  if (!all(is.finite(x))) {
    abort("`", name, "` has a missing or infinite value in row ", row(x)[!is.finite(x)][1L], ".")
  }
  x
}

# Coordinates of the objects, matched by label if their rows have the objects' labels.
check_configuration <- function(x, name, labels, columns = NULL) {
  given <- rownames(x)
  x <- check_matrix(x, name, length(labels), columns)
  x[matching_order(given, labels, name), , drop = FALSE]
}

# The order that brings the `labels` of argument `name` into that of the equally many `wanted`.
# If there is none they stay as they are, with a warning if they look like other objects.
matching_order <- function(labels, wanted, name) {
  order <- label_order(labels, wanted)
  if (is.null(order) && labels_disagree(labels, wanted)) {
    strangers <- setdiff(labels, c(wanted, make.names(wanted)))
    absent <- wanted[!wanted %in% labels & !make.names(wanted) %in% labels]
    warn(
      "The labels of `", name, "` are not those of the objects, so it is matched by position.",
      if (length(strangers) > 0L) paste0(" Only it has ", listed_labels(strangers), "."),
      if (length(absent) > 0L) paste0(" It lacks ", listed_labels(absent), "."),
      if (anyDuplicated(labels)) paste0(" It repeats ", listed_labels(repeated(labels)), "."),
      " Correct the labels, or remove them.", class = "labels"
    )
  }
  order %||% seq_along(labels %||% wanted)
}

repeated <- function(labels) unique(labels[duplicated(labels)])

# Row numbers are no labels, so they cannot disagree.
labels_disagree <- function(labels, wanted) {
  if (is_numbering(labels) || is_numbering(wanted)) {
    return(FALSE)
  }
  !identical(make.names(labels), make.names(wanted))
}
