# Messages are pasted, never interpolated, so any label stays plain text.

abort <- function(..., class = "input") {
  classes <- c(paste0("smacofrs_error_", class), "smacofrs_error")
  stop(errorCondition(paste0(...), class = classes))
}

warn <- function(..., class) {
  classes <- c(paste0("smacofrs_warning_", class), "smacofrs_warning")
  warning(warningCondition(paste0(...), class = classes))
}

quoted <- function(text) paste0("\"", text, "\"")

enumerate <- function(items, most = 6L) {
  shown <- paste(utils::head(items, most), collapse = ", ")
  if (length(items) > most) paste0(shown, " and ", length(items) - most, " more") else shown
}

listed_labels <- function(labels) enumerate(quoted(labels))

big_number <- function(x) format(x, big.mark = ",", scientific = FALSE, trim = TRUE)

byte_size <- function(bytes) format(structure(bytes, class = "object_size"), "auto", "SI")

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort("Install the package ", package, " ", purpose, ".", class = "dependency")
  }
}

`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x
