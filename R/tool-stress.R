#' Stress of a fit, and its derivatives
#'
#' With disparities \eqn{\hat d} (or the dissimilarities, if the model does not
#' transform them), raw stress is \eqn{\sum w (\hat d - d)^2} over the pairs that
#' the model sums over. Normalized stress divides that by \eqn{\sum w \hat d^2};
#' its root is the stress-1 of [mds()]. Kruskal's stress is the root of raw stress
#' over \eqn{\sum w d^2}, with the disparities scaled to fit the distances.
#'
#' The derivatives are those of half the raw stress,
#' \eqn{\frac12 \sum_{i<j} w_{ij} (\hat d_{ij} - d_{ij}(X))^2}, for fixed
#' disparities. The gradient is \eqn{VX - B(X)X}. Pairs of coincident points,
#' where stress has no derivative, add only their term of \eqn{V}.
#'
#' @param fit A fit.
#' @param kind The kind of stress.
#' @param x A fit of one symmetric table with Euclidean distances, or a configuration.
#' @param delta,weightmat For a configuration, the [dissimilarities] and their weights.
#' @return `stress()` returns a number, `stress_gradient()` a matrix shaped like
#'   the configuration, and `stress_hessian()` a square matrix over its
#'   coordinates, column by column.
#' @examples
#' fit <- mds(gruijter, eps = 1e-12)
#' stress(fit, "kruskal")
#' max(abs(stress_gradient(fit)))
#' round(eigen(stress_hessian(fit))$values, 3)
#' @export
stress <- function(fit, kind = c("normalized", "raw", "kruskal")) {
  check_fit(fit, "fit")
  kind <- check_choice(kind, "kind", c("normalized", "raw", "kruskal"))
  sums <- Reduce(
    `+`,
    lapply(fit_parts(fit), function(part) {
      total <- function(x) sum(part$weight * x, na.rm = TRUE)
      c(
        total((part$dhat - part$distance)^2), total(part$dhat^2), total(part$distance^2),
        total(part$dhat * part$distance)
      )
    })
  )
  switch(
    kind,
    raw = sums[1L],
    normalized = sums[1L] / sums[2L],
    kruskal = sqrt(max(0, 1 - (sums[4L] / sums[2L]) * (sums[4L] / sums[3L])))
  )
}

check_fit <- function(fit, name, classes = "smacofrs_fit", makers = "this package") {
  if (!inherits(fit, classes)) {
    abort("`", name, "` must be a fit from ", makers, ", not ", shown_value(fit), ".")
  }
}

# The configuration, and full matrices of weights and of weighted disparities.
derivative_inputs <- function(x, delta, weightmat) {
  if (inherits(x, "smacofrs_fit")) {
    euclidean <- c(
      "smacofrs_mds", "smacofrs_triangle", "smacofrs_sphere", "smacofrs_quadric",
      "smacofrs_constraint"
    )
    check_fit(x, "x", euclidean, "a Euclidean model of one symmetric table, such as `mds()`")
    part <- fit_parts(x)[[1L]]
    conf <- if (is.null(x[["uniqueness"]])) fit_points(x) else x$conf
    return(dense_terms(conf, part))
  }
  table <- symmetric_table(delta, weightmat, connected = FALSE)
  conf <- with_row_labels(check_configuration(x, "x", table$labels), table$labels)
  dense_terms(conf, list(dhat = table$values, weight = table_weights(table), table = table))
}

dense_terms <- function(conf, part) {
  n <- nrow(conf)
  square <- function(values) {
    values <- replace(as.vector(values), is.na(values), 0)
    if (!is.null(part$table$edges)) {
      values <- densified(list(n = n, edges = part$table$edges, values = values), 0)$values
    }
    unpack(values, n)
  }
  list(x = conf, weights = square(part$weight), pulls = square(part$weight * as.vector(part$dhat)))
}

laplacian <- function(weights) diag(rowSums(weights), nrow(weights)) - weights

inverse_distances <- function(x) {
  distances <- cross_distances(x)
  ifelse(distances > 0, 1 / distances, 0)
}

gradient_of <- function(terms) {
  gradient <- laplacian(terms$weights - terms$pulls * inverse_distances(terms$x)) %*% terms$x
  array(gradient, dim(terms$x), dimnames(terms$x))
}

hessian_of <- function(terms) {
  x <- unname(terms$x)
  n <- nrow(x)
  inverses <- inverse_distances(x)
  ratios <- terms$pulls * inverses
  directions <- lapply(seq_len(ncol(x)), function(s) outer(x[, s], x[, s], `-`) * inverses)
  hessian <- matrix(0, length(x), length(x))
  for (s in seq_len(ncol(x))) {
    for (t in seq_len(ncol(x))) {
      weights <- ratios * directions[[s]] * directions[[t]] + (s == t) * (terms$weights - ratios)
      hessian[(s - 1L) * n + seq_len(n), (t - 1L) * n + seq_len(n)] <- laplacian(weights)
    }
  }
  hessian
}

#' @rdname stress
#' @export
stress_gradient <- function(x, delta = NULL, weightmat = NULL) {
  gradient_of(derivative_inputs(x, delta, weightmat))
}

#' @rdname stress
#' @export
stress_hessian <- function(x, delta = NULL, weightmat = NULL) {
  hessian_of(derivative_inputs(x, delta, weightmat))
}

# The default `eps` leaves a relative gradient of about 1e-3.
gradient_tolerance <- 5e-3

minimum_check <- function(fit) {
  if (length(fit$conf) > 600L) {
    return(NULL)
  }
  terms <- derivative_inputs(fit)
  x <- terms$x
  n <- nrow(x)
  p <- ncol(x)
  shifts <- diag(p) %x% rep(1, n)
  planes <- which(lower.tri(diag(p)), arr.ind = TRUE)
  turns <- apply(planes, 1L, function(plane) {
    turn <- x * 0
    turn[, plane] <- x[, rev(plane)] * rep(c(1, -1), each = n)
    turn
  })
  rigid <- qr(cbind(shifts, if (p > 1L) turns))
  others <- qr.Q(rigid, complete = TRUE)[, -seq_len(rigid$rank), drop = FALSE]
  curvatures <- eigen(crossprod(others, hessian_of(terms) %*% others), TRUE, TRUE)$values
  gradient <- sqrt(sum(gradient_of(terms)^2) / sum((laplacian(terms$weights) %*% x)^2))
  curvature <- min(curvatures) / mean(rowSums(terms$weights))
  list(
    gradient = gradient,
    curvature = curvature,
    is_minimum = isTRUE(gradient <= gradient_tolerance && curvature >= -gradient - 1e-10)
  )
}
