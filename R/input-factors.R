# Factors among the external variables of smacofConstraint().

# `external` with each factor or text column as numbers: an indicator for each level but the first,
# or for an ordered factor under an ordinal `transform`, the ranks of its levels.
with_coded_factors <- function(external, transform, diagonal) {
  if (is.null(dim(external)) && is_text(external)) {
    external <- data.frame(level = external, row.names = names(external))
  }
  if (!is.data.frame(external) || !any(vapply(external, is_text, NA))) {
    return(external)
  }
  coded_frame(external, transform, diagonal)
}

coded_frame <- function(external, transform, diagonal) {
  labels <- if (.row_names_info(external) > 0L) rownames(external)
  first <- external[[1L]]
  # A first column with a value of its own for each object holds their labels.
  if (length(external) > 1L && is_text(first) && !anyDuplicated(first)) {
    labels <- as.character(first)
    external <- external[-1L]
  }
  columns <- lapply(seq_along(external), function(k) {
    if (is_text(external[[k]])) {
      coded_factor(factor(external[[k]]), names(external)[k], transform, diagonal)
    } else {
      as_rectangle(external[k], "external")
    }
  })
  with_row_labels(do.call(cbind, columns), labels)
}

coded_factor <- function(values, name, transform, diagonal) {
  ordinal <- transform$type == "ordinal"
  codes <- as.integer(values)
  if (nlevels(values) < 2L) {
    abort("The factor ", quoted(name), " of `external` has fewer than two levels. Leave it out.")
  }
  if (ordinal && is.ordered(values)) {
    return(matrix(codes, dimnames = list(NULL, name)))
  }
  # In these two models the map would depend on which level comes first.
  if (nlevels(values) > 2L && diagonal) {
    abort(
      "A diagonal constraint gives each variable one dimension, but the factor ", quoted(name),
      " has ", nlevels(values), " levels. Use `constraint = \"linear\"`, or an ordered factor ",
      "with `constraint.type = \"ordinal\"`."
    )
  }
  if (nlevels(values) > 2L && ordinal && transform$ties != "secondary") {
    abort(
      "The levels of the factor ", quoted(name), " have no order in which to untie them. Make it ",
      "an ordered factor, or use `constraint.ties = \"secondary\"`."
    )
  }
  indicators <- 1 * outer(codes, seq_len(nlevels(values))[-1L], `==`)
  colnames(indicators) <- paste0(name, levels(values)[-1L])
  indicators
}
