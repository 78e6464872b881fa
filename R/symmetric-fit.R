# The result of the models that map one symmetric table.

scaling_task <- function(table, transform, constraint = list(type = "free"), modulus = 1L,
                         relaxation = 1, raw_eps = FALSE) {
  list(
    task = "scaling", table = engine_table(table), transform = transform, constraint = constraint,
    modulus = modulus, relaxation = relaxation, raw_eps = raw_eps
  )
}

# TRUE doubles the step. The 2009 functions took the factor itself.
read_relaxation <- function(relax) {
  if (is.numeric(relax) && !identical(as.double(relax), 0)) {
    return(check_number(relax, "relax", most = 2, positive = TRUE))
  }
  1 + check_flag(relax, "relax")
}

# Values of the pairs of a table, as a dist object or, if sparse, a vector.
as_pairwise <- function(values, table) {
  if (is.null(table$edges)) as_dist(values, table$labels) else values
}

# `distances` is given by models whose distances are not those of `conf`.
symmetric_fit <- function(table, transform, output, control, call, class, model,
                          conf = output$state[[1L]], extra = list(), distances = NULL,
                          eps_unit = 1) {
  stress <- sqrt(output$losses / pair_count(table$n))
  dhat <- if (length(output$dhat) > 0L) complete_disparities(output$dhat[[1L]], table, transform)
  if (!is.null(dhat)) warn_if_collapsed(dhat, table, transform, stress)
  metric <- transform$type != "ordinal"
  fields <- list(
    delta = stored_dissimilarities(table), dhat = if (!is.null(dhat)) as_pairwise(dhat, table),
    confdist = if (!is.null(distances)) as_pairwise(distances, table), iord = NULL,
    conf = label_dimensions(conf, table$labels), stress = stress,
    spp = point_losses(table, dhat %||% table$values, if (is.null(dhat)) output$scales else 1, conf, distances)$percent,
    ndim = ncol(conf),
    weightmat = if (!is.null(table$weights)) as_pairwise(table_weights(table), table),
    resmat = NULL, rss = output$losses, init = start_of(output, table$labels), model = model,
    niter = as.double(length(output$history)), nobj = table$n, type = transform$type,
    obsdiss = NULL, confdiss = NULL, stress.m = if (metric) stress^2,
    stress.nm = if (!metric) stress^2, metric = metric, transform = transform,
    scale = output$scales, settings = output$settings
  )
  fields[names(extra)] <- extra
  fit <- new_fit(fields, c(class, "symmetric"), output, control, call, function(loss) sqrt(loss / eps_unit))
  pairs <- length(table$values)
  fit <- with_pairwise(fit, c("dhat", "confdist", "weightmat", "resmat", "obsdiss"), pairs)
  with_pairwise(fit, c("iord", "confdiss"), pairs, most_pairs_stored / 10)
}

start_of <- function(output, labels) {
  if (length(output$first_state) > 0L) with_row_labels(output$first_state[[1L]], labels)
}

stored_dissimilarities <- function(table) {
  if (is.null(table$edges)) return(as_dist(table$values, table$labels))
  end <- function(k) structure(table$edges[k, ] + 1L, levels = make.unique(table$labels), class = "factor")
  data.frame(row = end(1L), col = end(2L), delta = table$values)
}

# Each object's `sums` of losses, and their means over its known pairs as a `percent` of all.
point_losses <- function(table, targets, scale, conf, distances = NULL) {
  sums <- if (is.null(distances)) {
    engine("point_losses", x = conf, edges = table$edges, weights = table$weights, targets = targets, scale = scale)
  } else {
    colSums(unpack(table_weights(table) * (scale * targets - distances)^2, table$n), na.rm = TRUE)
  }
  known <- if (!is.null(table$edges)) {
    tabulate(table$edges + 1L, table$n)
  } else if (table$missing > 0) {
    table$n - 1 - tabulate(pair_objects(table, which(is.na(table$values))), table$n)
  }
  list(sums = sums, percent = percentages(sums / pmax(known %||% 1, 1), table$labels))
}

# The table that a fit was made from, without its weights.
stored_table <- function(delta) {
  if (!is.data.frame(delta)) {
    return(list(n = attr(delta, "Size"), labels = attr(delta, "Labels"), values = delta))
  }
  list(
    n = nlevels(delta$row), labels = levels(delta$row), values = delta$delta,
    edges = rbind(as.integer(delta$row), as.integer(delta$col)) - 1L
  )
}

# The table that a fit was made from, as symmetric_table() gave it.
fitted_table <- function(fit) {
  table <- stored_table(fit$delta)
  table$missing <- engine("scan", values = table$values)$missing
  weights <- .subset2(fit, "weightmat")
  if (!is.null(weights) && any(weights != !is.na(table$values))) table$weights <- weights
  table
}

known_weights <- function(values) {
  if (engine("scan", values = values)$missing > 0) as.double(!is.na(values)) else rep(1, length(values))
}

# Distances with the sum of squares of the disparities, as the 2009 fields have them.
normalized_distances <- function(distances, weights, n) {
  size <- sum(weights * distances^2)
  if (size > 0) distances * sqrt(pair_count(n) / size) else distances
}

residual_matrix <- function(dhat, distances, weights) {
  losses <- weights * (dhat - distances)^2
  if (inherits(dhat, "dist")) unpack(losses, attr(dhat, "Size"), attr(dhat, "Labels"), NA_real_) else losses
}

#' @export
derive_field.smacofrs_symmetric <- function(fit, name) {
  table <- stored_table(fit$delta)
  switch(name,
    dhat = as_pairwise(table$values * fit$scale, table),
    confdist = as_pairwise(pair_distances(fit_points(fit), table$edges), table),
    weightmat = as_pairwise(known_weights(table$values), table),
    resmat = residual_matrix(fit$dhat, fit$confdist, fit$weightmat),
    obsdiss = fit$dhat,
    confdiss = normalized_distances(fit$confdist, fit$weightmat, fit$nobj),
    iord = order(as.vector(table$values), as.vector(fit$confdist), method = "radix")
  )
}
