#' Fit a circle to points
#'
#' Finds the circle that passes nearest to the points, by Pratt's algebraic fit. That minimizes
#' the sum of squares of \eqn{a (x^2 + y^2) + bx + cy + d} with \eqn{b^2 + c^2 - 4ad = 1},
#' which is close to the sum of squared distances from the circle.
#'
#' @param x,y The coordinates of at least three points.
#' @return A list of class `smacofrs_circle`:
#' \item{cx, cy, radius}{The centre and the radius.}
#' \item{points}{The points.}
#' @references Pratt, V. (1987). Direct least-squares fitting of algebraic
#'   surfaces. *Computer Graphics*, 21, 145-152.
#' @family tools for interpretation
#' @examples
#' conf <- mds(1 - ekman, type = "ordinal")$conf
#' plot(fitCircle(conf[, 1], conf[, 2]))
#' @export
fitCircle <- function(x, y) {
  points <- with_row_labels(
    cbind(check_matrix(x, "x", columns = 1L), check_matrix(y, "y", length(x), 1L)),
    names(x)
  )
  if (qr(centre(points))$rank < 2L) {
    abort("`x` and `y` must hold three points that are not on one line.")
  }
  size <- max(abs(centre(points)))
  unit <- centre(points) / size
  moments <- crossprod(cbind(rowSums(unit^2), unit, 1))
  constraint <- rbind(c(0, 0, 0, -2), c(0, 1, 0, 0), c(0, 0, 1, 0), c(-2, 0, 0, 0))
  parts <- eigen(solve(constraint, moments))
  # One eigenvalue is negative and fits no real circle; the next smallest is the best.
  best <- Re(parts$vectors[, order(Re(parts$values))[2L]])
  middle <- colMeans(points) - size * best[2:3] / (2 * best[1L])
  structure(
    class = "smacofrs_circle",
    list(
      cx = middle[[1L]],
      cy = middle[[2L]],
      radius = size * sqrt(sum(best * constraint %*% best)) / (2 * abs(best[1L])),
      points = points
    )
  )
}

#' @export
print.smacofrs_circle <- function(x, ...) {
  print_facts(c(Centre = figure(c(x$cx, x$cy), 4L), Radius = figure(x$radius, 4L)))
  invisible(x)
}
