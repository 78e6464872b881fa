# Which values of a table count, and whether they are enough to place its objects.

# The values of a table as a fit may see them: one without weight is missing.
weighted_values <- function(table) {
  if (is.null(table$weights)) table$values else replace(table$values, table$weights == 0, NA)
}
