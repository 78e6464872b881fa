# What a fit says of its search.

# An object is unsettled if two equally good maps put it further apart than this share of their
# root mean square radius.
unsettled_share <- 0.05

summarize_search <- function(output, labels) {
  search <- output$search
  unsettled <- search$unsettled %||% unsettled_points(output)
  list(
    settled = search$perfect || length(search$found) >= 2L,
    perfect = search$perfect,
    found = length(search$found),
    starts = search$starts %||% length(output$start_losses),
    budget = as.integer(search$budget),
    unsettled = as.character(labels[unsettled])
  )
}

# The points on which the starts that reached the lowest loss disagree.
unsettled_points <- function(output) {
  best <- centre(output$start_configurations[[output$best]])
  limit <- unsettled_share^2 * mean(rowSums(best^2))
  differs <- logical(nrow(best))
  for (other in output$start_configurations[setdiff(output$search$found, output$best)]) {
    differs <- differs | squared_gaps(best, other) > limit
  }
  which(differs)
}

# The maps are matched on the half of the points that agree best, so that one loose point does not
# pull the others with it.
squared_gaps <- function(target, x) {
  matched_on <- function(rows) {
    match <- procrustes_match(target[rows, , drop = FALSE], x[rows, , drop = FALSE])
    rowSums((moved_by_match(x, match) - target)^2)
  }
  gaps <- matched_on(TRUE)
  if (max(gaps) <= unsettled_share^2 * mean(rowSums(target^2))) {
    return(gaps)
  }
  kept <- max(ceiling(nrow(x) / 2), min(2L * ncol(x) + 1L, nrow(x)))
  matched_on(order(gaps)[seq_len(kept)])
}

search_facts <- function(search) {
  starts <- paste(search$starts, if (search$starts == 1L) "start" else "starts")
  verdict <- if (search$perfect) {
    "the fit is perfect, so no other start could do better"
  } else if (search$settled) {
    paste0("the lowest loss was reached from ", search$found, " of ", starts)
  } else {
    paste0(
      "the lowest loss was reached only once in ", starts, ", so there may be a lower one; set ",
      "`nstart` above ", search$budget, " to search for longer"
    )
  }
  c(
    Search = verdict,
    "Unsettled objects" = if (length(search$unsettled) > 0L) {
      paste(listed_labels(search$unsettled), "(equally good maps put them in other places)")
    }
  )
}
