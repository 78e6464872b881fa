# The input and the result of the three-way models.

three_way_tables <- function(delta, weightmat) {
  tables <- source_tables(delta, weightmat, c("delta", "weightmat"), symmetric_table)
  check_sources_connected(tables, "pairs", c("delta", if (!is.null(weightmat)) "weightmat"))
  tables
}

# `dhat` is NULL where the disparities are `scale` times the dissimilarities.
three_way_fields <- function(tables, gspace, cweights, conf, dhat, scale, transform, output, model) {
  labels <- tables[[1L]]$labels
  dimensions <- paste0("D", seq_len(ncol(gspace)))
  dhat <- if (length(dhat) > 0L) Map(complete_disparities, dhat, tables, list(transform))
  each <- function(values) stats::setNames(values, names(tables))
  shares <- lapply(seq_along(tables), function(k) {
    point_losses(tables[[k]], dhat[[k]] %||% tables[[k]]$values, if (is.null(dhat)) scale[k] else 1, conf[[k]])
  })
  losses <- vapply(shares, function(share) sum(share$sums) / 2, 0)
  spps <- with_row_labels(t(vapply(shares, `[[`, numeric(length(labels)), "percent")), names(tables))
  weighted <- !all(vapply(tables, function(table) is.null(table$weights), NA))
  list(
    delta = lapply(tables, stored_dissimilarities), dhat = if (!is.null(dhat)) each(lapply(dhat, as_dist, labels)),
    confdist = NULL, conf = each(lapply(conf, label_dimensions, labels)),
    gspace = label_dimensions(gspace, labels), cweights = each(lapply(cweights, label_dimensions, dimensions)),
    stress = NA, spp = colMeans(spps),
    weightmat = if (weighted) lapply(tables, function(table) as_dist(table_weights(table), labels)),
    resmat = NULL, rss = sum(losses), spps = spps, sps = percentages(losses, names(tables)),
    ndim = ncol(gspace), model = model, niter = as.double(length(output$history)),
    nobj = length(labels), type = transform$type, transform = transform, scale = scale
  )
}

three_way_fit <- function(fields, class, output, control, call, as_stress = identity) {
  fit <- new_fit(fields, c(class, "three_way"), output, control, call, as_stress)
  pairs <- length(fields$delta) * pair_count(fields$nobj)
  with_pairwise(fit, c("dhat", "weightmat", "confdist", "resmat", "obsdiss", "confdiss"), pairs)
}

#' @export
derive_field.smacofrs_three_way <- function(fit, name) {
  labels <- rownames(fit$gspace)
  switch(name,
    dhat = Map(`*`, fit$delta, fit$scale),
    confdist = lapply(fit$conf, function(x) as_dist(pair_distances(x, threads = 1L), labels)),
    weightmat = lapply(fit$delta, function(delta) as_dist(known_weights(delta), labels)),
    resmat = {
      losses <- Map(function(dhat, d, w) replace(w * (dhat - d)^2, is.na(dhat), 0), fit$dhat, fit$confdist, fit$weightmat)
      unpack(Reduce(`+`, losses), fit$nobj, labels, NA_real_)
    },
    obsdiss = fit$dhat,
    confdiss = Map(normalized_distances, fit$confdist, fit$weightmat, fit$nobj)
  )
}

#' @export
fit_points.smacofrs_three_way <- function(fit) fit[["gspace"]]

#' @export
fit_parts.smacofrs_three_way <- function(fit) Map(new_part, fit$delta, fit$confdist, fit$weightmat, fit$dhat)

# A group space with mean square one on each axis, its most important axis
# first, and squared-distance weights to match. `order` says which axes those were.
standardized_space <- function(x, weights, labels, sources) {
  sizes <- colMeans(x^2)
  weights <- weights * rep(sizes, each = nrow(weights))
  order <- order(colSums(weights), decreasing = TRUE)
  x <- x / rep(sqrt(ifelse(sizes > 0, sizes, 1)), each = nrow(x))
  list(
    gspace = label_dimensions(orient(x[, order, drop = FALSE]), labels),
    weights = label_dimensions(weights[, order, drop = FALSE], sources), order = order
  )
}

# The fields of a model of squared distances, whose disparities are in the units of the data.
squared_model_fields <- function(tables, space, dhat, transform, output, model) {
  cweights <- lapply(seq_along(tables), function(k) diag(sqrt(pmax(space$weights[k, ], 0)), ncol(space$gspace)))
  conf <- lapply(cweights, function(weights) space$gspace %*% weights)
  fields <- three_way_fields(tables, space$gspace, cweights, conf, dhat, rep(1, length(tables)), transform, output, model)
  source_fit <- t(vapply(seq_along(tables), function(k) {
    pairs <- list(dhat = as.vector((fields$dhat %||% fields$delta)[[k]]), distance = pair_distances(conf[[k]]), weight = table_weights(tables[[k]]))
    pairs <- lapply(pairs, `[`, pairs$weight > 0)
    unit <- max(pairs$dhat)
    c(stress = sqrt(sum(pairs$weight * ((pairs$dhat - pairs$distance) / unit)^2) / sum(pairs$weight * (pairs$dhat / unit)^2)), r_squared = r_squared(pairs))
  }, c(stress = 0, r_squared = 0)))
  fields$stress <- sqrt(mean(source_fit[, "stress"]^2))
  c(fields, list(weights = space$weights, source_fit = data.frame(source_fit, row.names = make.unique(names(tables) %||% as.character(seq_along(tables))))))
}

# For models that make their own default start: none, or the one that `init` asks for.
own_start <- function(init, labels, ndim) {
  start <- read_start(init, labels, ndim, function() NULL)
  if (is.null(start)) list() else list(start)
}

random_starts <- function(n, ndim) function(start) list(random_like(matrix(0, n, ndim)))
