#!/usr/bin/env bash
# Every check of the C library, and of the stack in a debug build.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."
. scripts/tools.sh
need make make
need c++ g++
need valgrind valgrind

build=${CARGO_TARGET_DIR:-target}/c/tests
mkdir -p "$build"
warnings=(-Wall -Wextra -pedantic -Werror -Iinclude)

scripts/header.sh --check
for compiler in "cc -xc -std=c99" "c++ -xc++ -std=c++11"; do
    $compiler "${warnings[@]}" -fsyntax-only include/ungibbs.h
done
scripts/check_no_panic.sh

host=$(scripts/library.sh)
m4f=$(scripts/library.sh thumbv7em-none-eabihf)

# An archive that defines only its own names can replace none of a program's routines, in any link order.
if { nm -gA --defined-only "$host" && arm-none-eabi-nm -gA --defined-only "$m4f"; } | grep -v ' T ungibbs_'; then
    echo "the library defines the foreign symbols above" >&2
    exit 1
fi

make -sC examples/c check check-m4f
c++ -xc++ "${warnings[@]}" examples/c/main.c -xnone -lm "$host" -o "$build/c++"
"$build/c++" >/dev/null

# Valgrind 3.19 cannot decode a register-to-register `vmovq` that the vectoriser emits, so it gets a build without one.
plain=$(OPT_LEVEL=1 CARGO_TARGET_DIR=$build/plain scripts/library.sh)

for type in SINGLE DOUBLE; do
    flags=(-std=c99 -O1 -g "-D$type" "${warnings[@]}")
    cc "${flags[@]}" tests/capi/misuse.c "$host" -o "$build/misuse"
    "$build/misuse"

    cc "${flags[@]}" tests/capi/exercise.c "$host" -lm -o "$build/exercise"
    "$build/exercise" 127 128 129 509 1000 1024 4096 4097 65536 >"$build/$type.txt"
    cc "${flags[@]}" -DBARE tests/capi/exercise.c "$plain" -lm -o "$build/bare"
    valgrind -q --error-exitcode=1 "$build/bare" 129 509 1024 >/dev/null

    scripts/m4f.sh "$build/misuse.elf" "${flags[@]}" tests/capi/misuse.c "$m4f"
    scripts/m4f.sh "$build/exercise.elf" "${flags[@]}" tests/capi/exercise.c -lm "$m4f" >/dev/null

    cc "${flags[@]}" tests/capi/sizes.c "$host" -o "$build/sizes"
    "$build/sizes"
    scripts/m4f.sh "$build/sizes.elf" "${flags[@]}" tests/capi/sizes.c "$m4f"

    for program in tests/capi/routines/*.c; do
        cc "${flags[@]}" -Itests/capi "$program" "$host" -lm -o "$build/routine"
        "$build/routine"
    done
done
echo "guard words and valgrind: clean"

# rust_program NAME DIRECTORY RUSTC_ARGUMENT...: lints and builds tests/capi/NAME.rs against the crate in there.
rust_program() {
    clippy-driver -Dwarnings --edition 2024 "tests/capi/$1.rs" -o "$build/$1" --extern "ungibbs=$2/libungibbs.rlib" -L "$2/deps" "${@:3}"
}

# At level 1 the crate already takes the paths of a release build.
cargo build --quiet --release --config profile.release.opt-level=1 --target-dir "$build"
rust_program bits "$build/release" -Copt-level=1
"$build/bits" "$build/SINGLE.txt" "$build/DOUBLE.txt"

cargo build --quiet --no-default-features --target-dir "$build"
rust_program stack "$build/debug"
"$build/stack"
