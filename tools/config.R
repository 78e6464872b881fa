# Checks the Rust toolchain and fills in the template of Makevars. `configure` runs it.
#
# DEBUG, which pkgload and devtools set, asks for an unoptimized build.
# SMACOFRS_TARGET_DIR names a build folder to keep, for quick rebuilds.

# From this version on, Rust can compile the passes for AVX-512.
avx512_rust <- "1.89"

version_in <- function(text) {
  numeric_version(regmatches(text, regexpr("[0-9]+(\\.[0-9]+)+", text)))
}

oldest_rust <- function() {
  requirements <- read.dcf("DESCRIPTION", "SystemRequirements")[[1L]]
  version_in(sub(".*rustc", "", requirements))
}

# Prints the version of a tool and returns it, or ends the installation.
require_tool <- function(tool, oldest) {
  reply <- character()
  if (nzchar(Sys.which(tool))) {
    reply <- suppressWarnings(system2(tool, "--version", stdout = TRUE))
  }
  version <- version_in(utils::head(reply, 1L))
  if (length(version) == 0L || version < oldest) {
    found <- if (length(version) == 0L) paste("no working", tool) else paste(tool, version)
    message("smacofrs needs cargo and rustc ", oldest, " or later, but found ", found, ".")
    message("Install them with rustup, or on Debian 12 as cargo-web and rustc-web.")
    quit(status = 1L)
  }
  message("Using ", reply[[1L]])
  version
}

is_windows <- .Platform$OS.type == "windows"
is_debug <- tolower(Sys.getenv("DEBUG")) %in% c("true", "1", "yes")

# Makevars looks in the same place: rustup's folder is not on the path of every R process.
rustup_folder <- file.path(Sys.getenv("HOME"), ".cargo", "bin")
Sys.setenv(PATH = paste(Sys.getenv("PATH"), rustup_folder, sep = .Platform$path.sep))
invisible(require_tool("cargo", oldest_rust()))
rust <- require_tool("rustc", oldest_rust())

flags <- c(
  if (!is_debug) "--release",
  # The tarball carries its crates. A git checkout uses the user's own cargo set-up.
  if (file.exists("src/rust/vendor.tar.xz")) "--offline",
  if (rust >= avx512_rust) "--features avx512"
)
target_dir <- Sys.getenv("SMACOFRS_TARGET_DIR")
if (!nzchar(target_dir)) {
  # Makevars removes .cargo after the build.
  target_dir <- if (is_debug) "rust/target" else ".cargo/target"
}
if (is_debug) {
  message("DEBUG is set: the engine is not optimized, and will be very slow.")
}
is_arm <- R.version$arch == "aarch64"

values <- c(
  "@CARGO_FLAGS@" = paste(flags, collapse = " "),
  "@PROFILE@" = if (is_debug) "debug" else "release",
  "@TARGET_DIR@" = target_dir,
  "@WINDOWS_TARGET@" = if (is_arm) "aarch64-pc-windows-gnullvm" else "x86_64-pc-windows-gnu"
)
makevars <- if (is_windows) "src/Makevars.win" else "src/Makevars"
lines <- readLines(paste0(makevars, ".in"))
for (placeholder in names(values)) {
  lines <- gsub(placeholder, values[[placeholder]], lines, fixed = TRUE)
}
# As bytes, because make wants Unix line ends on Windows too.
writeBin(charToRaw(paste0(lines, "\n", collapse = "")), makevars)
