# read_dissimilarities() against data.table::fread(), which only has to split and parse.

# A square with labels on both margins, written in blocks so that it is never in memory.
write_square <- function(n, path, digits) {
  points <- t(clusters(n))
  labels <- paste0("s", seq_len(n))
  writeLines(paste(c("", labels), collapse = ","), path)
  for (rows in split(seq_len(n), (seq_len(n) - 1L) %/% 500L)) {
    block <- t(vapply(rows, function(i) sqrt(colSums((points - points[, i])^2)), numeric(n)))
    data.table::fwrite(data.table::data.table(labels[rows], signif(block, digits)), path,
                       append = TRUE)
  }
}

write_pairs <- function(n, path) {
  labels <- paste0("s", seq_len(n))
  pairs <- list(
    from = labels[rep(seq_len(n - 1L), (n - 1L):1)],
    to = labels[sequence((n - 1L):1, 2:n)],
    distance = signif(c(dist(clusters(n))), 6L)
  )
  data.table::fwrite(pairs, path)
}

memory_of_reading <- function(path) {
  eval(bquote(added_memory(NULL, read_dissimilarities(.(path)))))
}

compare <- function(what, path, n) {
  threads <- data.table::getDTthreads()
  times <- race(read_dissimilarities(path), data.table::fread(path, showProgress = FALSE))
  report_times(
    paste0("reading ", what, " / `fread()` on ", threads, " thread", if (threads > 1L) "s"), times,
    2, at_most = TRUE
  )
  report_memory(
    paste("memory added by reading", what, "/ its result"), memory_of_reading(path),
    8 * choose(n, 2), 2
  )
}

if (has_peer("data.table")) {
  path <- tempfile(fileext = ".csv")
  write_square(5000L, path, digits = 15L)
  compare("a square of 5,000 objects", path, 5000)
  write_pairs(4900L, path)
  compare("a list of 12 million pairs", path, 4900)
  write_square(20000L, path, digits = 3L)
  report_memory("memory added by reading 20,000 objects / 4 GB", memory_of_reading(path), 4e9, 1)
  unlink(path)
}
