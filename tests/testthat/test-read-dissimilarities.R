places <- c("Z\u00fcrich", "New York", "Oslo", "Rome", "Bonn")
square <- `dimnames<-`(unname(gruijter[1:5, 1:5]), list(places, places))
cells <- array(as.character(square), dim(square))

read_bytes <- function(bytes, ..., extension = ".txt") {
  path <- withr::local_tempfile(fileext = extension)
  connection <- if (extension == ".gz") gzfile(path, "wb") else file(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  read_dissimilarities(path, ...)
}

read_lines <- function(lines, ...) {
  read_bytes(charToRaw(enc2utf8(paste0(lines, "\n", collapse = ""))), ...)
}

rows_of <- function(cells) lapply(seq_len(nrow(cells)), function(i) cells[i, ])

# Every matrix layout, as a list of rows of cells.
matrix_layouts <- function() {
  shapes <- list(
    square = row(cells) > 0,
    lower = lower.tri(cells),
    lower_diagonal = lower.tri(cells, TRUE),
    upper = upper.tri(cells),
    upper_diagonal = upper.tri(cells, TRUE)
  )
  grid <- expand.grid(
    shape = names(shapes), ragged = c(FALSE, TRUE), side = c(FALSE, TRUE), top = c(FALSE, TRUE)
  )
  layouts <- lapply(seq_len(nrow(grid)), function(k) {
    rows <- rows_of(replace(cells, !shapes[[grid$shape[k]]], ""))
    if (grid$ragged[k]) {
      rows <- lapply(rows, function(row) row[row != ""])
    }
    if (grid$side[k]) {
      rows <- Map(c, places, rows)
    }
    if (grid$top[k]) {
      rows <- c(list(c(if (grid$side[k]) "", places)), rows)
    }
    structure(rows, labelled = grid$side[k] || grid$top[k])
  })
  setNames(layouts, do.call(paste, grid))
}

ends <- which(lower.tri(cells), arr.ind = TRUE)
long <- cbind(places[ends[, 1]], places[ends[, 2]], cells[ends])
other_layouts <- list(
  long = rows_of(long),
  long_header = rows_of(rbind(c("a", "b", "km"), long)),
  long_both = rows_of(cbind(places[row(cells)], places[col(cells)], c(cells))),
  typed = c(
    list(c("", places[-5])),
    lapply(2:5, function(i) c(places[i], cells[i, seq_len(i - 1)]))
  ),
  shuffled = rows_of(cbind(c("city", places), rbind(places, cells)[, 5:1]))
)

as_text <- function(rows, sep = ",", dec = ".", pad = "") {
  vapply(
    rows,
    function(row) {
      row <- ifelse(grepl(" ", row), paste0("\"", row, "\""), chartr(".", dec, row))
      paste0(pad, row, pad, collapse = sep)
    },
    ""
  )
}

encoded <- function(lines, encoding, end = "\n", mark = "") {
  iconv(paste0(mark, paste(lines, collapse = end)), "UTF-8", encoding, toRaw = TRUE)[[1]]
}

dialects <- list(
  comma = function(rows) read_lines(as_text(rows)),
  semicolon = function(rows) read_bytes(encoded(as_text(rows, ";", ","), "WINDOWS-1252", "\r\n")),
  tab = function(rows) read_bytes(encoded(as_text(rows, "\t"), "UTF-16LE", "\r\n", "\ufeff")),
  unmarked = function(rows) read_bytes(encoded(as_text(rows, "\t", ","), "UTF-16BE")),
  spaces = function(rows) read_bytes(encoded(as_text(rows, "  "), "UTF-8", "\r")),
  spaced_commas = function(rows) read_lines(as_text(rows, " ", ",")),
  padded = function(rows) read_bytes(encoded(as_text(rows, pad = " "), "UTF-8", mark = "\ufeff")),
  titled = function(rows) {
    read_lines(c("Table 1: how far apart they were in 1967", "", as_text(rows)))
  },
  titled_spaces = function(rows) {
    read_lines(c("Table 1: how far apart they were in 1967", as_text(rows, " ")))
  },
  gaps = function(rows) read_lines(c(rbind(as_text(rows), ",,,"), "")),
  gzip = function(rows) read_bytes(encoded(as_text(rows), "UTF-8"), extension = ".gz")
)

test_that("every layout reads the same in every dialect", {
  layouts <- c(matrix_layouts(), other_layouts)
  for (layout in names(layouts)) {
    labels <- if (isFALSE(attr(layouts[[layout]], "labelled"))) as.character(1:5) else places
    for (dialect in names(dialects)) {
      read <- tryCatch(dialects[[dialect]](layouts[[layout]]), error = conditionMessage)
      expect_identical(
        list(c(read), labels(read)), list(square[ends], labels), label = paste(layout, dialect)
      )
    }
  }
})

test_that("what R writes is read back", {
  path <- withr::local_tempfile()
  for (table in list(
    as.matrix(ekman), as.matrix(morse), tea, morse2, as.matrix(breakfast), unname(gruijter)
  )) {
    for (write in list(write.csv, write.csv2, write.table)) {
      write(table, path)
      read <- read_dissimilarities(path, na = "NA")
      expect_identical(inherits(read, "dist"), isSymmetric(table))
      expect_equal(as.matrix(read), table, ignore_attr = is.null(dimnames(table)))
    }
  }
})

test_that("stacked sources are split and named", {
  expect_sources <- function(rows, names, ...) {
    for (sep in c(",", " ")) {
      read <- read_lines(as_text(rows, sep), ...)
      expect_identical(lapply(read, c), setNames(list(square[ends], 2 * square[ends]), names))
    }
  }
  doubled <- array(as.character(2 * square), dim(square))
  both <- rbind(cells, doubled)
  triangles <- replace(both, rbind(upper.tri(cells), upper.tri(cells)), "")
  for (stack in list(both, triangles)) {
    expect_sources(rows_of(stack), c("1", "2"))
    expect_sources(rows_of(rbind(places, stack)), c("1", "2"))
    expect_sources(rows_of(cbind(places, stack)), c("1", "2"))
    expect_sources(
      rows_of(rbind(c("who", places), cbind(rep(c("ann", "bo"), each = 5), stack))),
      c("ann", "bo")
    )
    expect_sources(
      rows_of(rbind(c("who", "city", places), cbind(rep(c(7, 9), each = 5), places, stack))),
      c("7", "9")
    )
    titled <- rows_of(cbind(places, stack))
    expect_sources(
      c("ann", list(c("", places)), titled[1:5], "bo", list(c("", places)), titled[6:10]),
      c("ann", "bo")
    )
  }
  twice <- rbind(long, cbind(long[, 1:2], doubled[ends]))
  expect_sources(rows_of(cbind(twice, rep(c("ann", "bo"), each = 10))), c("ann", "bo"))
  expect_sources(rows_of(cbind(twice, rep(1:2, each = 10))), c("1", "2"))
  expect_sources(
    rows_of(rbind(c("source", "row", "col", "delta"), cbind(rep(1:2, each = 10), twice))),
    c("1", "2")
  )
})

test_that("long rows may have weights, numbers for objects, or two sets of objects", {
  weighted <- read_lines(as_text(rows_of(cbind(long, 1:10))))
  expect_equal(mds(weighted)$conf, mds(square, weightmat = 1:10)$conf)
  expect_identical(
    c(read_lines(as_text(rows_of(cbind(ends, cells[ends])))[-2])),
    replace(square[ends], 2, NA)
  )
  expect_identical(
    read_lines(c("ann,tea,1", "bo,tea,2", "ann,jam,3")),
    matrix(c(1, 2, 3, NA), 2, dimnames = list(c("ann", "bo"), c("tea", "jam")))
  )
})

test_that("PHYLIP files are read, square or triangular, wrapped or not", {
  named <- function(rows) {
    c("    5", paste0(format(places, width = 10), vapply(rows, paste, "", collapse = " ")))
  }
  for (rows in list(rows_of(cells), lapply(1:5, function(i) cells[i, seq_len(i - 1)]))) {
    read <- read_lines(named(rows))
    expect_identical(list(c(read), labels(read)), list(square[ends], places))
  }
  wrapped <- read_lines(c(
    "3", "Chimpanzee0.0 0.1", " 0.2", "Pop 2      0.1 0.0", " 0.3", "Orang      0.2 0.3", " 0.0"
  ))
  expect_identical(
    list(c(wrapped), labels(wrapped)),
    list(c(0.1, 0.2, 0.3), c("Chimpanzee", "Pop 2", "Orang"))
  )
  expect_identical(c(read_lines(c("3", "4 5", "6 7 8"))), c(3, 4, 6, 5, 7, 8))
  expect_refusal(
    read_lines(c("2000000000", "a 0 1", "b 1 0")), "line 1", "2,000,000,000", "`max_objects"
  )
  expect_refusal(read_lines(c("3", "a 0 1", "b 1 0")), "line 1", "3 objects")
})

test_that("workbooks and SPSS files are read", {
  for (package in c("readxl", "haven")) {
    skip_if_not_installed(package)
  }
  read <- read_dissimilarities(test_path("fixtures", "lower.xlsx"))
  expect_identical(list(c(read), labels(read)), list(square[ends], places))
  path <- withr::local_tempfile(fileext = ".sav")
  haven::write_sav(data.frame(ROWTYPE_ = "PROX", VARNAME_ = rownames(gruijter), gruijter), path)
  expect_equal(as.matrix(read_dissimilarities(path)), gruijter)
  haven::write_sav(data.frame(do.call(rbind, lapply(helm, as.matrix)), row.names = NULL), path)
  expect_equal(lapply(read_dissimilarities(path), c), lapply(helm, c), ignore_attr = TRUE)
})

test_that("a blank is missing, and doubt is an error that names the line and the remedy", {
  expect_identical(c(read_lines(c(",a,b,c", "a,0,,2", "b,,0,3", "c,2,3,0"))), c(NA, 2, 3))
  expect_refusal(
    read_lines(c(",a,b,c", "a,0,1,2", "", "b,1,0,3x", "c,2,3,0")), "line 4", "\"3x\"", "`na`"
  )
  expect_refusal(read_lines(c("0 1 2 4", "1 0 3", "2 3 0 1", "4 5 1 0")), "line 2", "NA")
  expect_refusal(read_lines(c("a,b,1", "a,c,2", "a,b,3")), "line 1", "source")
  expect_refusal(
    read_lines(c(",a,b,c", "a,0,1,2", "b,1,0,3", "x,2,3,0")), "line 4", "\"x\"", "`layout"
  )
  expect_identical(c(read_lines(c("from,to,km", "a,b,", "a,c,2", "b,c,3"))), c(NA, 2, 3))
  expect_refusal(read_lines(c("from,to,km", "a,b,#DIV/0!", "a,c,2", "b,c,3")), "line 2", "#DIV/0!")
  expect_refusal(
    read_lines(c(",a,b,c", "a,0", "b,1,0", "c,2,3,0", "Total,3,3,0")), "line 5", "Total"
  )
  expect_refusal(read_lines(c("NA,1.5,2.5", "1.5,0,3", "2.5,3,0")), "line 1", "`header`")
  expect_refusal(
    read_bytes(c(encoded("\u00e9,b,1\n", "UTF-8"), encoded("\u00e9,c,2", "latin1"))), "line 2",
    "`encoding`"
  )
  similarities <- c("1.0", "0.5 1.0", "0.2 0.3 1.0")
  expect_refusal(read_lines(similarities), "line 1", "`diagonal`")
  expect_identical(c(read_lines(similarities, diagonal = TRUE)), c(0.5, 0.2, 0.3))
  thousands <- c("a\tb\t1,234", "a\tc\t870", "b\tc\t2,100")
  expect_refusal(read_lines(thousands), "line 1", "1,234", "`dec`")
  expect_identical(c(read_lines(thousands, dec = ".")), c(1234, 870, 2100))
  expect_refusal(read_lines(as_text(rows_of(long)), max_objects = 4), "5 objects")
  expect_refusal(read_bytes(raw()), "empty")
  expect_refusal(read_bytes(as.raw(c(1, 0, 255, 7, 9, 3))), "`encoding`")
  expect_refusal(read_dissimilarities("no such file"), "`path`")
})
