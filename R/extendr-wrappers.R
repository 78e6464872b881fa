#' @usage NULL
#' @useDynLib smacofrs, .registration = TRUE
NULL

engine_run <- function(input, callbacks) .Call(wrap__engine_run, input, callbacks)
