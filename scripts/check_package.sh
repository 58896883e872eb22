#!/usr/bin/env bash
# Uses the crate as others would: from its package and from a git URL, with and without std. It tests what is committed.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}/outside
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

cargo package --quiet --no-verify 2>&1 | tee "$work/warnings"
[ ! -s "$work/warnings" ]
crate=$(ls -t "$CARGO_TARGET_DIR"/package/ungibbs-*.crate | head -n 1)
[ "$(wc -c <"$crate")" -lt 850000 ] || { echo "the package is above 850 kB" >&2; exit 1; }
mkdir -p "$work/package" "$work/user/src"
tar -xzmf "$crate" -C "$work/package" --strip-components=1
cp tests/package/user.rs "$work/user/src/main.rs"
commit=$(git rev-parse HEAD)
cd "$work/user"

# An open 12 ns away.
awk 'BEGIN { print "# GHz S MA R 50"; for (j = 1; j <= 100; j++) print j / 100, 1, -360 * 12 * j / 100 }' >open.s1p

# installed PATTERN PROGRAM ARGUMENT...: the program must print that.
installed() {
    "$work/installed/bin/$2" "${@:3}" | grep "$1" >/dev/null || { echo "$2 does not run once installed" >&2; exit 1; }
}

# depend SOURCE: builds and runs a user's crate that takes this one from there.
depend() {
    cat >Cargo.toml <<MANIFEST
[package]
name = "user"
edition = "2024"

[features]
std = ["ungibbs/std"]

[dependencies]
ungibbs = { $1, default-features = false }
MANIFEST
    cargo run --quiet
    cargo run --quiet --features std
    echo "works: ${1%% *}"
}
depend "git = \"file://$root\", rev = \"$commit\""
depend "path = \"$work/package\""
cargo clippy --quiet --features std -- -D warnings

# Installing from a git URL is not tested: the package is a subset of the repository.
cargo install --quiet --debug --locked --root "$work/installed" --example={dering,tdr,dering_image} --path "$work/package"
installed "^10 edges" dering
installed "^1 edge" tdr open.s1p
installed "difference are in dering_image.png" dering_image
echo "the programs install and run"
