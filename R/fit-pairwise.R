# The fields with a value for each pair, of one table and its configuration `x`.
# They are the arguments of this function, so each is computed when it is first
# taken from the returned environment, and only then. `given` may hold plain
# vectors of disparities and distances, and say whether distances break ties.
pairwise_view <- function(
  table, x, scale, given = list(), values = unclass(table$values), weights = table_weights(table),
  disparities = given$dhat %||% (values * scale),
  distances = given$distances %||% pair_distances(x, table$edges),
  losses = weights * (disparities - distances)^2, dhat = as_pairwise(disparities, table),
  obsdiss = dhat, confdist = as_pairwise(distances, table), weightmat = as_pairwise(weights, table),
  resmat = pair_matrix(losses, table),
  confdiss = as_pairwise(normalized(distances, weights, table$n), table),
  iord = pair_order(values, if (isTRUE(given$untied)) distances)
) {
  environment()
}

pair_order <- function(values, distances) {
  if (is.null(distances)) order(values, method = "radix") else order(values, distances)
}

breaks_ties <- function(transform) transform$type == "ordinal" && transform$ties == "primary"

# Values of the pairs of a table, as a dist object or, if sparse, a vector.
as_pairwise <- function(values, table) {
  if (is.null(table$edges)) as_dist(values, table$labels) else as.vector(values)
}

pair_matrix <- function(values, table) {
  if (is.null(table$edges)) unpack(values, table$n, table$labels, NA_real_) else as.vector(values)
}

# Distances with the sum of squares of the disparities, as the 2009 fields have them.
normalized <- function(distances, weights, n) {
  size <- sum(weights * distances^2)
  if (size > 0) distances * sqrt(pair_count(n) / size) else distances
}

# Each object's sum of losses. Unless the pairs are to be `stored`, they are never formed.
point_losses <- function(view, stored) {
  table <- view$table
  if (is.null(table$edges) && (stored || !is.null(view$given$distances))) {
    return(.colSums(view$resmat, table$n, table$n, na.rm = TRUE))
  }
  targets <- view$given$dhat
  engine(
    "point_losses", x = view$x, edges = table$edges, weights = table$weights,
    targets = targets %||% table$values, scale = if (is.null(targets)) view$scale else 1
  )
}

# Each object's mean loss over its known pairs, in percent.
point_percentages <- function(sums, table) {
  if (!is.null(table$edges)) {
    sums <- sums / tabulate(table$edges + 1L, table$n)
  } else if (table$missing > 0) {
    unknown <- tabulate(pair_objects(table, which(is.na(table$values))), table$n)
    sums <- sums / pmax(table$n - 1 - unknown, 1)
  }
  percentages(sums, table$labels)
}

stored_dissimilarities <- function(table) {
  if (is.null(table$edges)) {
    return(as_dist(table$values, table$labels))
  }
  end <- function(k) {
    structure(table$edges[k, ] + 1L, levels = make.unique(table$labels), class = "factor")
  }
  data.frame(row = end(1L), col = end(2L), delta = table$values)
}

# The table that a fit was made from, as symmetric_table() gave it.
stored_table <- function(delta, weights = NULL) {
  table <- if (is.data.frame(delta)) {
    edges <- rbind(as.integer(delta$row), as.integer(delta$col)) - 1L
    list(n = nlevels(delta$row), labels = levels(delta$row), values = delta$delta, edges = edges)
  } else {
    list(n = attr(delta, "Size"), labels = attr(delta, "Labels"), values = delta)
  }
  table$missing <- engine("scan", values = table$values)$missing
  if (!is.null(weights) && any(weights != !is.na(table$values))) {
    table$weights <- weights
  }
  table
}

# The view of a stored fit's fields, any of which may be deferred and so NULL.
stored_view <- function(delta, weightmat, dhat, confdist, x, scale, untied = FALSE) {
  pairwise_view(
    stored_table(delta, weightmat), x, scale,
    list(dhat = unclass(dhat), distances = unclass(confdist), untied = untied)
  )
}
