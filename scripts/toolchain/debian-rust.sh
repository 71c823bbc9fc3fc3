#!/usr/bin/env bash
# Gives a Debian 12 machine Rust with the wasm32 target where rustup cannot add it. Run as root.
# Debian ships a recent Rust and its sources, but no wasm32 standard library for it, so that is built here.
# Usage: debian-rust.sh BIN_FOLDER    The tools are linked into BIN_FOLDER, to be put first on the PATH.
set -euo pipefail

bindir=$1
target=wasm32-unknown-unknown
libdir=/usr/lib/rustlib/$target/lib
packages=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm lld-22)

install_packages() {
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}"
}

# Only the Rust tools are linked, so that the folder shadows nothing else.
link_tools() {
  mkdir -p "$bindir"
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$bindir/$tool"
  done
}

build_std() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cargo init --quiet --lib --vcs none --name placeholder "$work"
  (cd "$work" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --quiet --release --target $target --target-dir out -Zbuild-std=std,panic_abort,test)
  rm -rf "$libdir"
  mkdir -p "$libdir"
  find "$work/out/$target/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libplaceholder*' \
    -exec cp {} "$libdir" \;
  rustc -V >"$libdir/built-by"
}

dpkg -s "${packages[@]}" >/dev/null 2>&1 || install_packages
link_tools
PATH=$bindir:$PATH
[[ $(cat "$libdir/built-by" 2>/dev/null) == "$(rustc -V)" ]] || build_std
