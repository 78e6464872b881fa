# The warnings of fits that are made of several runs.

# The `value` of `code`, and the `warnings` of ours that it would have given.
holding_warnings <- function(code) {
  warnings <- list()
  value <- withCallingHandlers(code, smacofrs_warning = function(condition) {
    warnings <<- c(warnings, list(condition))
    invokeRestart("muffleWarning")
  })
  list(value = value, warnings = warnings)
}

# Lets only the first of each class of our warnings through.
without_repeated_warnings <- function(code) {
  seen <- character()
  withCallingHandlers(code, smacofrs_warning = function(condition) {
    if (class(condition)[1L] %in% seen) {
      invokeRestart("muffleWarning")
    }
    seen <<- c(seen, class(condition)[1L])
  })
}
