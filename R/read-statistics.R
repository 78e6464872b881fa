# The data files of SPSS, Stata and SAS, through haven.

# The function of haven for each extension.
statistics_readers <- c(
  sav = "read_sav", zsav = "read_sav", por = "read_por", dta = "read_dta", sas7bdat = "read_sas",
  xpt = "read_xpt"
)

read_statistics <- function(request) {
  need_package("haven", paste("to read", basename(request$path)))
  read <- getExportedValue("haven", statistics_readers[[file_extension(request$path)]])
  frame <- tryCatch(
    as.data.frame(read(request$path)),
    error = function(condition) abort_file(request, conditionMessage(condition))
  )
  frame <- without_spss_counts(frame)
  if (any(dim(frame) == 0L)) {
    abort_file(request, "it is empty.")
  }
  naming <- naming_columns(frame)
  frame[naming] <- lapply(frame[naming], haven::as_factor)
  engine_reading(list(kind = "sheet", cells = frame_sheet(frame, names(frame))), request)
}

# The matrix files of PROXIMITIES also hold rows of counts.
without_spss_counts <- function(frame) {
  if (is.null(frame[["ROWTYPE_"]])) {
    return(frame)
  }
  frame[trimws(frame[["ROWTYPE_"]]) != "N", !names(frame) %in% c("ROWTYPE_", "CASENO_")]
}

# Which columns of labelled codes name objects or sources? The others are ratings, whose codes are
# the data. The two objects of a pair share their labels, and so do all columns of a matrix.
naming_columns <- function(frame) {
  labels <- lapply(frame, attr, "labels", exact = TRUE)
  is_labelled <- function(k) !is.null(labels[[k]]) && all(frame[[k]] %in% labels[[k]])
  sharing <- function(k) sum(vapply(labels, identical, NA, labels[[k]]))
  names_something <- function(k) {
    is_labelled(k) && ((sharing(k) == 2L && ncol(frame) > 2L) || (sharing(k) == 1L && k <= 2L))
  }
  Filter(names_something, seq_len(min(ncol(frame), most_naming_columns)))
}

# Sources and objects stand among this many first columns.
most_naming_columns <- 10L
