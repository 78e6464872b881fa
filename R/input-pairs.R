# Data frames with one pair in each row. The engine says which column has which role, by the rules
# that it has for files.

# The roles are told from this many rows.
rows_for_roles <- 1000L

# A frame with more columns than this is a table of something else.
most_pair_columns <- 60L

# The positions of the `objects`, the `value` and, if there are any, the `weight`, the `source` and
# the value's `rivals`. NULL if the frame is no list of pairs.
pair_roles <- function(frame) {
  if (!ncol(frame) %in% 3:most_pair_columns || !is.null(attr(frame, "row_labels"))) {
    return(NULL)
  }
  is_list <- ncol(frame) <= 4L && begins_with_objects(frame)
  roles <- engine_roles(frame, is_list)
  if (is_list) {
    return(roles %||% list(objects = 1:2, value = 3L, weight = if (ncol(frame) == 4L) 4L))
  }
  if (!is.null(roles) && is_evident_list(frame, roles)) roles
}

engine_roles <- function(frame, is_list) {
  is_flat <- vapply(frame, function(column) is.atomic(column) && is.null(dim(column)), NA)
  if (!all(is_flat) || nrow(frame) == 0L) {
    return(NULL)
  }
  has_names <- !is_numbering(names(frame))
  cells <- frame_sheet(utils::head(frame, rows_for_roles), if (has_names) names(frame))
  # A missing value must not pass for a column that is not there.
  is_missing <- is.na(cells$numbers) & cells$codes == 0L
  cells$texts <- c(cells$texts, "NA")
  cells$codes[is_missing] <- length(cells$texts)
  engine("pair_columns", cells = cells, has_names = has_names, is_list = is_list)
}

# Most other frames are tables of objects by variables, which must not be fitted as pairs.
is_evident_list <- function(frame, roles) {
  ends <- lapply(frame[roles$objects], as.character)
  ncol(frame) > 3L && any(ends[[1L]] %in% ends[[2L]]) && !resembles_square(frame) &&
    (all(vapply(frame[roles$objects], is_text, NA)) || !roles$is_arbitrary)
}

begins_with_objects <- function(frame) {
  is_text(frame[[1L]]) || is_text(frame[[2L]]) || has_numbered_pairs(frame)
}

has_numbered_pairs <- function(frame) {
  if (!is.numeric(frame[[1L]]) || !is.numeric(frame[[2L]])) {
    return(FALSE)
  }
  objects <- unique(c(frame[[1L]], frame[[2L]]))
  if (!isTRUE(all(objects == round(objects))) || resembles_square(frame)) {
    return(FALSE)
  }
  cells <- cell_position(length(objects), match(frame[[1L]], objects), match(frame[[2L]], objects))
  !anyDuplicated(cells)
}

resembles_square <- function(frame) {
  if (nrow(frame) != ncol(frame) || !all(vapply(frame, holds_numbers, NA))) {
    return(FALSE)
  }
  cells <- unname(as.matrix(frame))
  identical(names(frame), rownames(frame)) || isSymmetric(cells) || all(diag(cells) %in% c(0, NA))
}

pair_list_form <- function(frame, roles, name) {
  numbers <- numeric_matrix(frame[c(roles$value, roles$weight)], name)
  refuse_sources(frame[roles$source], name)
  announce_value(names(frame), roles, name)
  columns <- frame[roles$objects]
  if (anyNA(columns)) {
    abort("Row ", which(!stats::complete.cases(columns))[1L], " of `", name, "` lacks an object.")
  }
  numbered <- is.numeric(columns[[1L]]) && is.numeric(columns[[2L]])
  ends <- if (numbered) columns else lapply(columns, as_labels)
  objects <- if (numbered) sort(unique(c(ends[[1L]], ends[[2L]]))) else object_order(columns, ends)
  list(
    form = "pairs",
    n = length(objects),
    labels = if (numbered) sprintf("%.0f", objects) else objects,
    i = match(ends[[1L]], objects),
    j = match(ends[[2L]], objects),
    values = unname(numbers[, 1L]),
    weights = if (ncol(numbers) == 2L) unname(numbers[, 2L]),
    similarities = if (isTRUE(roles$is_similarity)) {
      paste("has the column", quoted(names(frame)[roles$value]))
    }
  )
}

# `source` is a frame of one column, or of none.
refuse_sources <- function(source, name) {
  if (length(source) > 0L && length(unique(source[[1L]])) > 1L) {
    abort(
      "`", name, "` has several sources, in the column ", quoted(names(source)), ". `split()` it ",
      "by that and see `indscal()`, or leave the column out."
    )
  }
}

# A fourth column may have been meant as weights, and then the fit is not what was asked for.
announce_value <- function(columns, roles, name) {
  if (length(roles$rivals) == 0L) {
    return(invisible())
  }
  signal <- if (roles$is_arbitrary || length(columns) == 4L) warn else inform
  signal(
    "The values of `", name, "` are from its column ", quoted(columns[roles$value]), ", and ",
    listed_labels(columns[roles$rivals]), " is not used. Name a column \"weight\" if it holds ",
    "weights, or give only the two objects and the values.",
    class = "choice"
  )
}

# Shared factor levels, or else first appearance, starting with the column that changes less often.
object_order <- function(columns, ends) {
  changes <- vapply(ends, function(end) sum(end[-1L] != end[-length(end)]), 0)
  objects <- unique(unlist(ends[order(changes)], use.names = FALSE))
  shared <- levels(columns[[1L]])
  if (!is.null(shared) && identical(shared, levels(columns[[2L]]))) {
    intersect(as_labels(shared), objects)
  } else {
    objects
  }
}
