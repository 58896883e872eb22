#!/usr/bin/env bash
# Checks the library with the oldest Rust that Cargo.toml allows: rustup's if it can be had, or else Debian's.
# Arguments go to cargo: `--examples` checks those too.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh

version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
build=$(realpath -m "${CARGO_TARGET_DIR:-target}/oldest")
# Unpacked, not installed: `cross` may need a later version of the same packages.
debian=${XDG_CACHE_HOME:-$HOME/.cache}/ungibbs/rust-$version

unpack_debian() {
    local release
    apt_install binutils
    release=$(apt-cache madison rustc-web | awk -v prefix="$version." 'index($3, prefix) == 1 { print $3; exit }')
    [ -n "$release" ] || return 0
    apt_install "$(apt-cache depends "libstd-rust-web-$version" | grep -om1 'libllvm[0-9]*')"
    rm -rf "$debian.part" && mkdir -p "$debian.part"
    (cd "$debian.part" && apt-get download -qq {rustc-web,libstd-rust-web-{dev,"$version"}}="$release" 2>/dev/null &&
        for package in *.deb; do dpkg-deb -x "$package" . && rm "$package"; done)
    mv "$debian.part" "$debian"
}

from_rustup() {
    rustup toolchain list | grep -q "^$version" && return
    may_install rustup toolchain install "$version"
    timeout 300 rustup toolchain install --profile minimal --no-self-update "$version" >/dev/null 2>&1
}

if [ ! -d "$debian" ] && from_rustup; then
    RUSTC=$(rustup which --toolchain "$version" rustc)
else
    [ -d "$debian" ] || ! command -v apt-get >/dev/null || unpack_debian
    [ -d "$debian" ] || { echo "Rust $version cannot be checked: neither rustup nor Debian offers it here" >&2 && exit 1; }
    RUSTC=$debian/usr/bin/rustc
    export LD_LIBRARY_PATH=$debian/usr/lib:$debian/usr/lib/$(cc -print-multiarch)
    export RUSTFLAGS="--sysroot $debian/usr"
fi
export RUSTC
"$RUSTC" --version | grep "^rustc $version\."
cargo check --quiet --locked --target-dir "$build" --no-default-features --features capi,panic-handler
cargo check --quiet --locked --target-dir "$build" --all-features --lib "$@"
echo "Rust $version: builds"
