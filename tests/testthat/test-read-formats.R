# The reader's crate tests each format of text in its variants. These are the parts that are in R.

fixture <- function(name) test_path("fixtures", name)

test_that("the example files are read", {
  example <- function(name, ...) {
    read_dissimilarities(system.file("extdata", name, package = "smacofrs"), ...)
  }
  expect_identical(c(example("villages.csv"))[1:4], c(7.5, 12.1, 15.8, 9.3))
  expect_identical(c(example("journeys.csv", value = "minutes")), c(11, 19, 12, 14, 21, 17))
  expect_identical(c(example("fst.tsv", triangle = "lower"))[1:2], c(0.021, 0.064))
  expect_identical(c(example("identity.phy"))[1:2], c(96.5, 88.2))
})

test_that("the lists of programs for genomes give their distance or identity", {
  ends <- c("a\tb\t", "a\tc\t", "b\tc\t")
  mash <- read_lines(paste0(ends, c(0.1, 0.2, 0.3), "\t1e-9\t", c(90, 50, 20), "/1000"))
  expect_read(mash, c(0.1, 0.2, 0.3))
  expect_silent(mds(mash, 1))
  skani <- "Ref_file\tQuery_file\tANI\tAlign_fraction_ref\tAlign_fraction_query\tRef_name"
  identities <- list(
    fastani = paste0(ends, c(99.5, 80.5, 85), "\t90\t100"),
    triangle = c("3", "a", "b\t99.5", "c\t80.5\t85"),
    skani = c(skani, paste0(ends, c(99.5, 80.5, 85), "\t91.2\t92.3\tsome contig"))
  )
  for (lines in identities) {
    read <- expect_silent(read_lines(lines))
    expect_read(read, c(99.5, 80.5, 85))
    expect_warning(mds(read, 1), class = "smacofrs_warning_similarities")
  }
  sourmash <- c(
    "query_name,query_md5,match_name,match_md5,containment,jaccard", "a,f1,b,f2,0.9,0.5",
    "a,f1,c,f3,0.8,0.25", "b,f2,c,f3,0.7,0.125"
  )
  expect_read(expect_choice(read_lines(sourmash), "jaccard", "`value`"), c(0.5, 0.25, 0.125))
})

test_that("PLINK's objects are named by its .id file", {
  folder <- withr::local_tempdir()
  read_plink <- function(name, lines, ids = paste0("f\t", c("a", "b", "c"))) {
    writeLines(lines, file.path(folder, name))
    writeLines(ids, file.path(folder, paste0(name, ".id")))
    read_dissimilarities(file.path(folder, name))
  }
  expect_read(read_plink("x.dist", c("4", "5\t4")), c(4, 5, 4))
  expect_read(read_plink("x.dist", c("0\t0\t0", "4\t0\t0", "5\t6\t0")), c(4, 5, 6))
  related <- read_plink("x.rel", c("0.4", "0.5\t1.1", "0.2\t0.1\t0.9"), c("f 1", "g 1", "g 2"))
  expect_read(related, c(0.5, 0.2, 0.1), c("f_1", "g_1", "g_2"))
  expect_warning(mds(related, 1), "PLINK", class = "smacofrs_warning_similarities")
  expect_refusal(read_plink("x.dist", c("4", "5\t4"), paste("f", 1:5)), "5 objects", ".id")
})

test_that("a condensed vector says in which order it was read", {
  expect_read(expect_choice(read_lines(1:6 + 0.5), "`triangle"), 1:6 + 0.5, as.character(1:4))
  expect_identical(c(read_lines(1:6, triangle = "lower")), c(1, 2, 4, 3, 5, 6))
})

test_that("QIIME 2's artifact is read, and any other binary file is refused as binary", {
  expect_read(read_dissimilarities(fixture("distances.qza")), c(0.1, 0.2, 0.3))
  archive <- readBin(fixture("distances.qza"), "raw", 1e4)
  for (bytes in list(archive, serialize(gruijter, NULL), writeBin(c(gruijter), raw()))) {
    expect_refusal(read_bytes(bytes), "binary")
  }
  expect_read(read_lines(c("a\t0", "b\t1\t0", "c\t2\t3\t0"), extension = ".xls"), c(1, 2, 3))
})

test_that("a workbook's numbers stay numbers, and its sheet is named", {
  skip_if_not_installed("readxl")
  read <- expect_choice(read_dissimilarities(fixture("cover.xlsx")), "\"Distances\"", "`sheet`")
  expect_read(read, c(1.234, 2.5, 3))
  with_comma <- expect_silent(read_dissimilarities(fixture("cover.xlsx"), dec = ",", sheet = 2))
  expect_identical(with_comma, read)
  expect_refusal(read_dissimilarities(fixture("cover.xlsx"), sheet = 1), "no numbers")
  expect_refusal(read_dissimilarities(fixture("cover.xlsx"), sheet = "x"), "\"About\"")
})

test_that("the labelled codes of a statistics package are names or ratings", {
  skip_if_not_installed("haven")
  rated <- function(codes) haven::labelled(codes, c(same = 0, near = 1, apart = 2, far = 3))
  named <- function(codes) haven::labelled(codes, c(a = 1, b = 2, c = 3))
  frames <- list(
    data.frame(one = named(c(1, 1, 2)), two = named(c(2, 3, 3)), answer = rated(c(1, 2, 3))),
    data.frame(a = rated(c(0, 1, 2)), b = rated(c(1, 0, 3)), c = rated(c(2, 3, 0))),
    data.frame(town = c("a", "b", "c"), a = c(0, 1, 2), b = c(NA, 0, 3), c = c(NA, NA, 0))
  )
  for (frame in frames) {
    path <- withr::local_tempfile(fileext = ".sav")
    haven::write_sav(frame, path)
    expect_read(read_dissimilarities(path), c(1, 2, 3))
    path <- withr::local_tempfile(fileext = ".dta")
    haven::write_dta(frame, path)
    expect_read(read_dissimilarities(path), c(1, 2, 3))
  }
  path <- withr::local_tempfile(fileext = ".xpt")
  haven::write_xpt(frames[[3]], path, name = "towns")
  expect_read(read_dissimilarities(path), c(1, 2, 3))
})

test_that("a stray cell is refused before it costs memory", {
  ragged <- c(paste(rep(1, 19000), collapse = ","), rep("1,2", 30000))
  expect_refusal(read_lines(ragged), "line 1", "stray cell")
  expect_refusal(read_lines(ragged, max_objects = 100), "line 1", "`max_objects = 100`")
  skip_if_not_installed("readxl")
  expect_refusal(read_dissimilarities(fixture("stray.xlsx"), sheet = "Stray"), "XFD1048576")
  expect_read(read_dissimilarities(fixture("stray.xlsx"), sheet = "Clean"), c(1.234, 2.5, 3))
})

test_that("reading reports its progress, and can be interrupted", {
  path <- withr::local_tempfile()
  n <- 1500
  writeLines(vapply(1:n, function(i) paste(abs(i - 1:n), collapse = ","), ""), path)
  seen <- numeric()
  poll <- function(done) {
    seen <<- c(seen, done)
    if (done > 50) abort("Enough.", class = "stop")
  }
  package <- asNamespace("smacofrs")
  use_poll <- bquote(request$poll <- .(poll))
  suppressMessages(trace("engine_reading", use_poll, print = FALSE, where = package))
  withr::defer(suppressMessages(untrace("engine_reading", where = package)))
  expect_error(read_dissimilarities(path), class = "smacofrs_error_stop")
  expect_gt(length(unique(seen)), 3)
  expect_lt(max(seen), 75)
})
