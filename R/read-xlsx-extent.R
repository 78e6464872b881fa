# How far the cells of an .xlsx sheet reach, found without taking memory for them. The size that a
# sheet declares is often wrong, so the addresses of its cells are looked at.

# The last row and column, how many cells are `filled`, and the address of the `furthest`.
sheet_extent <- function(request, position) {
  extent <- list(rows = 0, columns = 0, filled = 0, furthest = NA, span = 0)
  for (member in sheet_members(request, position)) {
    extent <- fold_member(request, member, widened_extent, extent)
  }
  extent
}

# A cell with content is an element that does not close itself.
widened_extent <- function(extent, xml) {
  cell <- "<(?:\\w+:)?c\\s[^>]*?\\br=[\"']\\K[A-Z]{1,3}[0-9]+(?=[^>]*[^/]>|[\"']>)"
  addresses <- matches_of(cell, xml)
  if (length(addresses) == 0L) {
    return(extent)
  }
  letters <- sub("[0-9]+", "", addresses)
  rows <- as.double(substring(addresses, nchar(letters) + 1L))
  distinct <- unique(letters)
  columns <- vapply(distinct, column_number, 0)[match(letters, distinct)]
  spans <- pmax(rows, columns)
  list(
    rows = max(extent$rows, rows),
    columns = max(extent$columns, columns),
    filled = extent$filled + length(addresses),
    furthest = if (max(spans) > extent$span) addresses[which.max(spans)] else extent$furthest,
    span = max(extent$span, spans)
  )
}

column_number <- function(letters) {
  digits <- match(strsplit(letters, "")[[1L]], LETTERS)
  sum(digits * length(LETTERS)^(rev(seq_along(digits)) - 1))
}

matches_of <- function(pattern, text) {
  regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1L]]
}

# Passes a member of the archive through `step(state, xml)`, in pieces that end with a tag.
fold_member <- function(request, member, step, state) {
  connection <- or_refuse(unz(request$path, member, "rb"), request)
  on.exit(close(connection))
  rest <- raw()
  repeat {
    bytes <- or_refuse(readBin(connection, "raw", bytes_per_piece), request)
    if (length(bytes) == 0L) {
      return(state)
    }
    bytes <- c(rest, bytes[bytes != 0])
    end <- max(0L, which(bytes == charToRaw(">")))
    state <- step(state, rawToChar(bytes[seq_len(end)]))
    rest <- utils::tail(bytes, min(length(bytes) - end, bytes_per_piece))
  }
}

# The member of the archive that holds a sheet. All that may, if the workbook does not say.
sheet_members <- function(request, position) {
  members <- zip_members(request)$Name
  found_in <- function(member, pattern) {
    gather <- function(found, xml) c(found, matches_of(pattern, xml))
    if (member %in% members) fold_member(request, member, gather, character())
  }
  id <- found_in("xl/workbook.xml", "<(?:\\w+:)?sheet\\s[^>]*?:id=[\"']\\K[^\"']*")[position]
  relations <- found_in("xl/_rels/workbook.xml.rels", "<Relationship\\s[^>]*>")
  own <- grep(paste0("Id=\"", id, "\""), relations, fixed = TRUE, value = TRUE)
  target <- sub("^.*Target=\"(/xl/)?([^\"]*)\".*$", "xl/\\2", own)
  if (isTRUE(target %in% members)) target else grep("sheet[^/]*\\.xml$", members, value = TRUE)
}
