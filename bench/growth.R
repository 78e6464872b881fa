# Each model with ten times the pairs: time per iteration, and added memory. Of the smaller
# tables (9 MB each) a large cache still holds some, which raises the ratio of the times.

models <- list(
  ratio = alist(dist(clusters(n)), mds(data)),
  interval = alist(dist(clusters(n)), mds(data, type = "interval")),
  ordinal = alist(dist(clusters(n)), mds(data, type = "ordinal")),
  mspline = alist(dist(clusters(n)), mds(data, type = "mspline")),
  asmacof = alist(asymmetric(n), asmacof(data, 0.1)),
  bsmacof = alist(asymmetric(n), bsmacof(data)),
  psmacof = alist(asymmetric(n), psmacof(data, list(data < 10, data >= 10))),
  ismacof = alist(sources(n, 3L), ismacof(data)),
  ssmacof = alist(asymmetric(n), ssmacof(data)),
  zsmacof = alist(asymmetric(n), zsmacof(data)),
  smacofBelow = alist(dist(clusters(n %/% 10)), smacofBelow(data)),
  indscal = alist(sources(n, 3L), indscal(data)),
  idioscal = alist(sources(n, 3L), idioscal(data)),
  carroll_chang = alist(sources(n, 3L), carroll_chang(data)),
  alscal = alist(sources(n %/% 3, 27L), alscal(data)),
  smacofRect = alist(ratings(round(n^2 / 25)), smacofRect(data)),
  unfolding = alist(ratings(round(n^2 / 200)), unfolding(data, type = "ordinal")),
  linear = alist(dist(clusters(n)), smacofConstraint(data, "linear", clusters(n))),
  unique = alist(dist(clusters(n)), smacofConstraint(data, "unique")),
  sphere = alist(dist(clusters(n)), smacofSphere(data, algorithm = "primal")),
  quadric = alist(dist(clusters(n)), mds_quadric(data)),
  geodesic = alist(dist(clusters(n)), mds_geodesic(data, init = clusters(n, 3L)))
)

for (name in names(models)) {
  costs <- vapply(
    c(1500, 4743),
    function(n) {
      data <- eval(models[[name]][[1L]])
      limited <- function(...) {
        as.call(c(as.list(models[[name]][[2L]]), eps = -Inf, threads = 1L, ...))
      }
      setup <- bquote(
        data <- {
          n <- .(n)
          .(models[[name]][[1L]])
        }
      )
      c(
        seconds_per_iteration(eval(limited(itmax = 16L, verbose = TRUE))),
        eval(bquote(added_memory(.(setup), .(limited(itmax = 3L)))))
      )
    },
    c(0, 0)
  )
  measured <- sprintf(
    "%s / %s; memory %.1f times", duration(costs[1L, 2L]), duration(costs[1L, 1L]),
    costs[2L, 2L] / costs[2L, 1L]
  )
  report(
    paste("ten times the pairs,", name), measured, max(costs[, 2L] / costs[, 1L], na.rm = TRUE), 12,
    at_most = TRUE
  )
}
