#!/bin/sh
# Builds the Rust library into src/libsmacofrs.a. Makevars runs it from src/.
# SMACOFRS_TARGET_DIR names a build folder to keep, for quick rebuilds.
set -eu

PATH="$PATH:${HOME:-}/.cargo/bin"
needed=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' rust/Cargo.toml)
found=$(rustc --version 2>/dev/null | cut -d. -f2)
if ! command -v cargo >/dev/null 2>&1 || [ "${found:-0}" -lt "$needed" ]; then
  echo "smacofrs needs cargo and rustc 1.$needed or later." >&2
  echo "Install them with rustup, or on Debian 12 as cargo-web and rustc-web." >&2
  exit 1
fi
cargo --version
rustc --version

here=$(pwd)
scratch="$here/.cargo"
trap 'rm -rf "$scratch" "$here/vendor"' EXIT
mkdir -p "$scratch"
target_dir="${SMACOFRS_TARGET_DIR:-$scratch/target}"
platform="${1:-}"
set --

# The tarball carries its crates. A git checkout uses the user's own cargo set-up.
if [ -f rust/vendor.tar.xz ]; then
  tar -xf rust/vendor.tar.xz
  CARGO_HOME="$scratch"
  export CARGO_HOME
  printf '[source.crates-io]\nreplace-with = "vendored"\n[source.vendored]\ndirectory = "vendor"\n' \
    >"$scratch/config.toml"
  set -- --offline
fi

[ "$found" -lt 89 ] || set -- "$@" --features avx512

triple=""
if [ "$platform" = windows ]; then
  case "$("$R_HOME/bin/Rscript" -e 'cat(R.version$arch)')" in
  aarch64) triple=aarch64-pc-windows-gnullvm ;;
  *) triple=x86_64-pc-windows-gnu ;;
  esac
  set -- "$@" --target "$triple"
  # Rust's GNU target links libgcc_eh, which Rtools lacks and does not need.
  : >"$scratch/libgcc_eh.a"
  LIBRARY_PATH="$scratch"
  export LIBRARY_PATH
fi

cargo build "$@" -j 2 --locked --lib --release \
  --manifest-path rust/Cargo.toml --target-dir "$target_dir"
cp "$target_dir/$triple/release/libsmacofrs.a" .
