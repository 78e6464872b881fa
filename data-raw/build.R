# Rebuilds data/*.rda from the CSV files here. Run it from the package's root.

read_rows <- function(name) {
  read.csv(file.path("data-raw", paste0(name, ".csv")), row.names = 1, check.names = FALSE)
}

read_matrix <- function(name) as.matrix(read_rows(name))

read_triangle <- function(name) {
  triangle <- as.dist(read_matrix(name))
  attr(triangle, "call") <- NULL
  triangle
}

# One row per pair and source, each source in the order of dist().
read_sources <- function(name) {
  pairs <- read.csv(
    file.path("data-raw", paste0(name, ".csv")),
    colClasses = c(source = "character", row = "character", col = "character")
  )
  sapply(unique(pairs$source), simplify = FALSE, function(source) {
    own <- pairs[pairs$source == source, ]
    objects <- union(own$col, own$row)
    structure(own$delta, Size = length(objects), Labels = objects, class = "dist")
  })
}

readers <- list(
  gruijter = read_matrix,
  vegetables = read_matrix,
  tea = read_matrix,
  morse2 = read_matrix,
  ekman = read_triangle,
  trading = read_triangle,
  morse = read_triangle,
  wish = read_triangle,
  crimes = read_triangle,
  breakfast = read_rows,
  kinshipdelta = read_rows,
  kinshipscales = read_rows,
  helm = read_sources,
  bread = read_sources
)
for (name in names(readers)) {
  assign(name, readers[[name]](name))
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "xz")
}
