# A bar that appears once two seconds have passed. Call `poll` with the work done,
# and `close` on exit. `poll` is NULL if no bar is wanted.
progress_bar <- function(wanted, name, total = NA) {
  started <- proc.time()[["elapsed"]]
  id <- NULL
  poll <- function(done) {
    if (proc.time()[["elapsed"]] - started < getOption("cli.progress_show_after", 2)) {
      return(NULL)
    }
    if (is.null(id)) {
      id <<- cli::cli_progress_bar(
        name, total = total, current = FALSE, auto_terminate = FALSE, .auto_close = FALSE
      )
    }
    cli::cli_progress_update(id = id, set = done, force = TRUE)
    NULL
  }
  close <- function() {
    if (!is.null(id)) cli::cli_progress_done(id = id)
  }
  list(poll = if (wanted) poll, close = close)
}
