# Whether a fit of mds() is at a local minimum, for summary().

# The default `eps` leaves a relative gradient of about 1e-3.
gradient_tolerance <- 5e-3

minimum_check <- function(fit) {
  if (length(fit$conf) > 600L) {
    return(NULL)
  }
  inputs <- derivative_inputs(fit)
  terms <- dense_terms(inputs$x, inputs$part)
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
  gradient <- sqrt(sum(gradient_of(x, inputs$part)^2) / sum((laplacian(terms$weights) %*% x)^2))
  curvature <- min(curvatures) / mean(rowSums(terms$weights))
  list(
    gradient = gradient,
    curvature = curvature,
    is_minimum = isTRUE(gradient <= gradient_tolerance && curvature >= -gradient - 1e-10)
  )
}
