# Prints one table of ratios. Run it from the package's root, optionally with the
# names of some of the parts. Peers that are not installed are skipped.

source("bench/helpers.R")
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0L) {
  parts <- c("engine", "smacof", "vegan", "sklearn", "growth", "large")
}
cat("| comparison | measured | ratio | goal |\n| --- | --- | ---: | --- |\n")
for (part in parts) {
  source(file.path("bench", paste0(part, ".R")), local = new.env())
}
