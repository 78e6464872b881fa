# The least of `loss(distances)` over maps with no distance above its bound, from `start`:
# BFGS with numerical derivatives on an augmented Lagrangian.
least_within_bounds <- function(loss, start, bounds) {
  distances <- function(x) as.vector(dist(matrix(x, nrow(start))))
  excess <- function(d) d / bounds - 1
  stiffness <- 20
  multipliers <- numeric(length(bounds))
  x <- c(start)
  for (round in 1:8) {
    lagrangian <- function(x) {
      d <- distances(x)
      loss(d) + sum(pmax(multipliers + stiffness * excess(d), 0)^2) / (2 * stiffness)
    }
    control <- list(reltol = 1e-14, maxit = 500, ndeps = rep(1e-6, length(x)))
    x <- optim(x, lagrangian, method = "BFGS", control = control)$par
    multipliers <- pmax(multipliers + stiffness * excess(distances(x)), 0)
  }
  loss(distances(x))
}
