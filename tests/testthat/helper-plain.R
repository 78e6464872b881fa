# Plain implementations to check the engine against. They treat each model as
# weighted least squares on one row per ordered pair, and share no code with it.

ordered_pairs <- function(n) which(diag(n) == 0, arr.ind = TRUE)

# A row for each ordered pair: +1 for its first object and -1 for its second.
pair_design <- function(n) diag(n)[ordered_pairs(n)[, 1], ] - diag(n)[ordered_pairs(n)[, 2], ]

shortest_solution <- function(design, target, weights) {
  parts <- svd(design * sqrt(weights))
  kept <- parts$d > 1e-9 * max(parts$d)
  parts$v[, kept, drop = FALSE] %*%
    (crossprod(parts$u[, kept, drop = FALSE], target * sqrt(weights)) / parts$d[kept])
}

# One majorization step for `design %*% x`. Each pair stretches its columns by a row of `stretch`.
plain_step <- function(x, design, delta, weights, stretch = 1 + 0 * design %*% x, extra = 0) {
  differences <- (design %*% x) * stretch
  lengths <- sqrt(rowSums(differences^2) + extra^2)
  ratios <- ifelse(lengths > 0, delta / lengths, 0)
  targets <- differences * ratios
  new <- vapply(
    seq_len(ncol(x)),
    function(s) c(shortest_solution(design * stretch[, s], targets[, s], weights)), numeric(nrow(x))
  )
  list(x = new, targets = targets, ratios = ratios, loss = sum(weights * (delta - lengths)^2))
}

# Iterates a model in which each pair has the dimension weights of its `group`.
plain_weighted <- function(x, lambda, design, delta, weights, group, steps, fit_lambda = TRUE) {
  for (k in seq_len(steps)) {
    step <- plain_step(x, design, delta, weights, lambda[group, , drop = FALSE])
    x <- step$x
    differences <- design %*% x
    if (fit_lambda) {
      lambda[] <- rowsum(weights * differences * step$targets, group) /
        rowsum(weights * differences^2, group)
    }
  }
  list(
    x = x,
    lambda = lambda,
    stress = plain_step(x, design, delta, weights, lambda[group, , drop = FALSE])$loss
  )
}

# Weighted monotone regression by the min-max formula.
plain_isotonic <- function(y, w = rep(1, length(y))) {
  sums <- c(0, cumsum(w * y))
  totals <- c(0, cumsum(w))
  vapply(
    seq_along(y),
    function(k) {
      ends <- k:length(y) + 1
      max(vapply(
        seq_len(k), function(i) min((sums[ends] - sums[i]) / (totals[ends] - totals[i])), 0
      ))
    },
    0
  )
}

stress_one <- function(dhat, distances, weights = 1) {
  sqrt(sum(weights * (dhat - distances)^2, na.rm = TRUE) / sum(weights * dhat^2, na.rm = TRUE))
}

numeric_gradient <- function(f, x, step = 1e-6) {
  vapply(
    seq_along(x),
    function(k) (f(replace(x, k, x[k] + step)) - f(replace(x, k, x[k] - step))) / (2 * step), f(x)
  )
}
