# Tells of a choice that was made for the user, or of a fact that needs no remedy.
inform <- function(..., class) {
  classes <- c(paste0("smacofrs_message_", class), "smacofrs_message", "message", "condition")
  message(structure(list(message = paste0(..., "\n"), call = NULL), class = classes))
}
