# Prints the authors and licence of each crate in the given folder.

cat("The source package bundles these Rust crates, in src/rust/vendor.tar.xz.\n")
for (manifest in Sys.glob(file.path(commandArgs(trailingOnly = TRUE), "*", "Cargo.toml"))) {
  text <- paste(readLines(manifest, encoding = "UTF-8"), collapse = "\n")
  field <- function(name) {
    pattern <- paste0("(?m)^", name, " = (\\[[^]]*\\]|\"[^\"]*\")")
    value <- regmatches(text, regexpr(pattern, text, perl = TRUE))
    gsub("\"| *<[^>]*>", "", unlist(regmatches(value, gregexpr("\"[^\"]*\"", value))))
  }
  authors <- c(field("authors"), if (length(field("authors")) == 0L) "its contributors")
  cat("\n", field("name"), " ", field("version"), " (", field("license"), ")\n", sep = "")
  cat("  ", toString(authors), "\n", sep = "")
}
