places <- c("Z\u00fcrich", "New York", "Oslo", "Rome", "Bonn")
square <- `dimnames<-`(unname(gruijter[1:5, 1:5]), list(places, places))
cells <- array(as.character(square), dim(square))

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
      read <- tryCatch(
        without_choices(dialects[[dialect]](layouts[[layout]])), error = conditionMessage
      )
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
  weighted <- expect_choice(read_lines(as_text(rows_of(cbind(long, 1:10)))), "`weight")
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

test_that("random tables survive a round trip over layouts, separators and encodings", {
  set.seed(15)
  scripts <- list(
    "UTF-8" = "\u6771\u4eac \u00e9", "UTF-16LE" = "\u0391\u03b8\u03ae\u03bd\u03b1",
    "UTF-32BE" = "\u00c5s", "WINDOWS-1252" = "Besan\u00e7on; 'a'",
    "WINDOWS-1251" = "\u041c\u043e\u0441\u043a\u0432\u0430, \u0446\u0435\u043d\u0442\u0440"
  )
  for (round in 1:150) {
    n <- sample(4:30, 1)
    encoding <- sample(names(scripts), 1)
    labels <- paste(scripts[[encoding]], sample(999, n))
    delta <- signif(dist(matrix(rnorm(3 * n), n)) * 10^sample(-6:6, 1), 9)
    delta[sample(length(delta), sample(0:1, 1))] <- NA
    sep <- sample(c(",", ";", "\t", " ", "|"), 1)
    dec <- if (sep == ",") "." else sample(c(".", ","), 1)
    cells <- chartr(".", dec, array(sprintf("%.9g", as.matrix(delta)), c(n, n)))
    names <- paste0("\"", labels, "\"")
    layout <- sample(c("square", "lower", "upper", "pairs"), 1)
    rows <- switch(
      layout,
      square = rows_of(rbind(c("", names), cbind(names, cells))),
      lower = lapply(1:n, function(i) c(names[i], cells[i, 1:i])),
      upper = c(list(c("", names)), lapply(1:n, function(i) c(names[i], cells[i, i:n]))),
      pairs = rows_of(cbind(names[col(cells)], names[row(cells)], c(cells)))
    )
    lines <- vapply(rows, paste, "", collapse = sep)
    mark <- if (startsWith(encoding, "UTF")) "\ufeff" else ""
    bytes <- encoded(lines, encoding, sample(c("\n", "\r\n", "\r"), 1), mark)
    extension <- sample(c(".txt", ".gz", ".bz2", ".xz"), 1)
    read <- without_choices(read_bytes(bytes, extension = extension))
    expect_equal(
      list(c(read), labels(read)), list(c(delta), labels), tolerance = 1e-14,
      label = paste(round, layout, encoding, sep, dec)
    )
  }
})

test_that("any bytes give a result or a classed error", {
  set.seed(15)
  layouts <- c(matrix_layouts(), other_layouts)
  samples <- lapply(layouts, function(rows) encoded(as_text(rows), "UTF-8"))
  outcome <- function(bytes, extension) {
    result <- tryCatch(
      quietly(without_choices(read_bytes(bytes, extension = extension))),
      error = identity
    )
    class(result)[1]
  }
  damaged <- lapply(1:300, function(round) {
    bytes <- sample(samples, 1)[[1]]
    from <- if (round %% 3 == 0) as.raw(0:255) else charToRaw(",;\n\"\t -0.")
    replace(bytes, sample(length(bytes), 3), sample(from, 3))
  })
  noise <- lapply(1:50, function(size) as.raw(sample(0:255, size, TRUE)))
  signed <- Map(function(opening, bytes) c(as.raw(opening), bytes), file_signatures, noise[20])
  outcomes <- c(
    vapply(c(damaged, noise), outcome, "", ".txt"),
    outer(signed, c(".txt", ".xls", ".xlsx", ".qza", ".sav", ".dta"), Vectorize(outcome))
  )
  allowed <- c("smacofrs_error_file", "smacofrs_error_dependency", "dist", "matrix", "list")
  expect_identical(setdiff(outcomes, allowed), character())
})

test_that("one name in two Unicode forms is one object", {
  names <- c("Z\u00fcrich", "b", "c")
  expect_read(read_lines(c("Z\u00fcrich,b,1", "Zu\u0308rich,c,2", "b,c,3")), c(1, 2, 3), names)
  expect_read(
    read_lines(c(",Zu\u0308rich,b,c", "Z\u00fcrich,0,1,2", "b,1,0,3", "c,2,3,0")), c(1, 2, 3), names
  )
})

test_that("a legacy encoding is announced, and any that iconv() knows can be given", {
  names <- c("\u0141\u00f3d\u017a", "Pozna\u0144", "Bia\u0142ystok")
  lines <- paste0(names, c(";0", ";1;0", ";2;3;0"))
  polish <- expect_choice(read_bytes(encoded(lines, "CP1250")), "windows-1250", "`encoding`")
  expect_read(polish, c(1, 2, 3), names)
  skip_if_not("CP852" %in% iconvlist())
  given <- expect_silent(read_bytes(encoded(lines, "CP852"), encoding = "CP852"))
  expect_read(given, c(1, 2, 3), names)
  expect_refusal(read_lines(lines, encoding = "no such"), "`encoding`")
})

test_that("`triangle` takes one half, and `na` may be a number", {
  mixed <- c(",a,b,c", "a,,0.01,0.02", "b,1,,0.03", "c,2,3,")
  expect_read(read_lines(mixed, triangle = "lower"), c(1, 2, 3))
  expect_read(read_lines(mixed, triangle = "upper"), c(0.01, 0.02, 0.03))
  expect_warning(mds(read_lines(mixed)), "`triangle`", class = "smacofrs_warning_asymmetry")
  expect_refusal(read_lines(c("a,0", "b,1,0", "c,2,3,0"), triangle = "upper"), "`triangle`")
  expect_read(read_lines(c("a,0", "b,-99,0", "c,2,3,0"), na = -99), c(NA, 2, 3))
})

test_that("similarities are remembered until they are converted", {
  files <- list(
    diagonal = c("a,1", "b,0.9,1", "c,0.2,0.5,1"),
    header = c("x,y,similarity", "a,b,0.9", "a,c,0.2", "b,c,0.5"),
    title = c("Correlations", ",a,b", "b,0.9", "c,0.2,0.5"),
    own_pairs = c("a a 1", "a b 0.9", "a c 0.2", "b c 0.5")
  )
  for (lines in files) {
    read <- read_lines(lines)
    expect_read(read, c(0.9, 0.2, 0.5))
    expect_warning(mds(read, 1), "sim2diss", class = "smacofrs_warning_similarities")
    expect_warning(mds(100 * read, 1), class = "smacofrs_warning_similarities")
    expect_silent(mds(sim2diss(read, 1), 1))
    expect_silent(mds(1 - read, 1))
  }
  expect_silent(mds(read_lines(c("Distances, from correlations", ",a,b", "b,1", "c,2,3")), 1))
})
