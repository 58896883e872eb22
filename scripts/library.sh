#!/usr/bin/env bash
# Builds libungibbs.a and prints its path.
# usage: scripts/library.sh [TARGET]     TARGET is a Rust target, such as thumbv7em-none-eabihf; the host by default.
# FEATURES adds cargo features, and OPT_LEVEL replaces the optimisation level: 3, or s without an operating system.
set -euo pipefail
cd -P "$(dirname "$0")/.."
. scripts/tools.sh
need "${AR:=ar}" binutils
command -v cargo >/dev/null || { echo "Rust is missing: cargo is not on the PATH" >&2 && exit 1; }

target=${1:-$(rustc -vV | sed -n 's/^host: //p')}
directory=${CARGO_TARGET_DIR:-target}/c
[[ $target == *-none* ]] && level=s || level=3

export CARGO_PROFILE_RELEASE_OPT_LEVEL=${OPT_LEVEL:-$level} CARGO_PROFILE_RELEASE_PANIC=abort
export CARGO_PROFILE_RELEASE_LTO=fat CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1
cross "$target" rustc --lib --release --quiet --target-dir "$directory" --crate-type staticlib \
    --no-default-features --features "capi,panic-handler,${FEATURES:-}" -- -Awarnings >&2

# Cargo's archive also holds Rust's own memcpy, sinf, soft floats and the like, which would replace those of the C
# program. Only the crate's one optimised object is kept.
cd "$directory/$target"
"$AR" p release/libungibbs.a "$("$AR" t release/libungibbs.a | grep '^ungibbs-.*\.o$')" >new.o
if [ ! -f libungibbs.a ] || ! cmp -s new.o ungibbs.o; then
    mv new.o ungibbs.o
    rm -f libungibbs.a
    "$AR" rcs libungibbs.a ungibbs.o
fi
echo "$PWD/libungibbs.a"
