# A function to call with the work done. It shows a bar once two seconds have
# passed, until `frame` exits. NULL if no bar is wanted.
progress_callback <- function(wanted, name, total = NA, frame = parent.frame()) {
  if (!wanted) {
    return(NULL)
  }
  force(frame)
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  function(done) {
    if (proc.time()[["elapsed"]] - started >= getOption("cli.progress_show_after", 2)) {
      bar <<- bar %||%
        cli::cli_progress_bar(
          name, total = total, current = FALSE, auto_terminate = FALSE, .envir = frame
        )
      cli::cli_progress_update(id = bar, set = done, force = TRUE, .envir = frame)
    }
    NULL
  }
}
