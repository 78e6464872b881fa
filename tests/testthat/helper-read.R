read_bytes <- function(bytes, ..., extension = ".txt") {
  path <- withr::local_tempfile(fileext = extension)
  open <- switch(extension, .gz = gzfile, .bz2 = bzfile, .xz = xzfile, file)
  connection <- open(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  read_dissimilarities(path, ...)
}

read_lines <- function(lines, ...) {
  read_bytes(charToRaw(enc2utf8(paste0(lines, "\n", collapse = ""))), ...)
}

without_choices <- function(code) suppressMessages(code, classes = "smacofrs_message_choice")

expect_read <- function(read, values, labels = c("a", "b", "c")) {
  testthat::expect_s3_class(read, "dist")
  testthat::expect_identical(list(c(read), labels(read)), list(values, labels))
}

# Returns the value of `code`, which must give one message that has all the texts.
expect_choice <- function(code, ...) {
  messages <- testthat::capture_messages(value <- code)
  testthat::expect_length(messages, 1L)
  for (text in c(...)) {
    testthat::expect_match(messages, text, fixed = TRUE)
  }
  value
}
