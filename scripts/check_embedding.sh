#!/usr/bin/env bash
# Uses the C library from outside the checkout, as docs/embedding.md says: CMake both ways and for the Cortex-M4F, an
# installed copy through pkg-config, a shared library and Python. It fetches what is committed.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh
need cmake cmake
need make make
need pkg-config pkg-config
need_arm_compiler
root=$PWD
cargo_dir=$(realpath -m "${CARGO_TARGET_DIR:-target}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# snippet LANGUAGE TEXT: the manual's block of code in that language that has the text.
snippet() {
    awk -v start="\`\`\`$1" -v text="$2" '
        $0 == start { block = ""; inside = 1; next }
        inside && $0 == "```" { inside = 0; if (index(block, text)) { printf "%s", block; found = 1 } }
        inside { block = block $0 "\n" }
        END { exit !found }' "$root/docs/embedding.md"
}

# build NAME CMAKE_ARGUMENT...: configures and builds the project in $work/NAME.
build() {
    { cmake -S "$work/$1" -B "$work/$1/build" "${@:2}" && cmake --build "$work/$1/build"; } >"$work/log" 2>&1 ||
        { cat "$work/log" && exit 1; }
}

# small PROGRAM BYTES: only a program whose unused routines were dropped has so little code.
small() {
    [ "$(size "$1" | awk 'NR == 2 { print $1 }')" -lt "$2" ] || { echo "$1 is above $2 bytes" >&2 && exit 1; }
}

cp -r examples/c "$work/host"
build host -DUNGIBBS_DIR="$root" -DUNGIBBS_CARGO_DIR="$cargo_dir"
"$work/host/build/dering" >/dev/null
small "$work/host/build/dering" 600000
echo "add_subdirectory: works"

cmake --install "$work/host/build" --prefix "$work/prefix" >/dev/null
flags=$(PKG_CONFIG_PATH=$(dirname "$(find "$work/prefix" -name ungibbs.pc)") pkg-config --cflags --libs ungibbs)
cc examples/c/main.c $flags -lm -o "$work/installed"
"$work/installed" >/dev/null
small "$work/installed" 600000
echo "install and pkg-config: work"

cp -r examples/c "$work/m4f"
build m4f -DUNGIBBS_DIR="$root" -DUNGIBBS_CARGO_DIR="$cargo_dir" -DCMAKE_TOOLCHAIN_FILE="$work/m4f/m4f.cmake"
grep -q "target is thumbv7em-none-eabihf" "$work/log"
emulate mps2-an386 "$work/m4f/build/dering" >/dev/null
echo "a cross toolchain: gives the Rust target, and the program runs"

# The least optimisation, since this copy is compiled twice.
mkdir "$work/fetch"
printf '#include <stdio.h>\n#include "ungibbs.h"\nint main(void) { return puts(ungibbs_status_message(UNGIBBS_OK)) < 0; }\n' \
    >"$work/fetch/main.c"
{
    printf 'cmake_minimum_required(VERSION 3.19)\nproject(user C)\nadd_executable(my_program main.c)\n'
    snippet cmake FetchContent | sed "s|URL_OF_UNGIBBS|file://$root|; s|COMMIT|$(git rev-parse HEAD)|"
} >"$work/fetch/CMakeLists.txt"
OPT_LEVEL=0 build fetch
message=$("$work/fetch/build/my_program")
sed -i "s/\"$message/\"edited: $message/" "$work/fetch/build/_deps/ungibbs-src/src/capi/status.rs"
OPT_LEVEL=0 cmake --build "$work/fetch/build" >"$work/log" 2>&1
[ "$("$work/fetch/build/my_program")" = "edited: $message" ]
echo "FetchContent: works, and rebuilds when the source changes"

mkdir "$work/python"
ln -s "$root/scripts" "$work/python/scripts"
(cd "$work/python" && snippet sh -shared | CARGO_TARGET_DIR=$cargo_dir bash -e && snippet python ctypes | python3 -)
echo "a shared library and ctypes: work"

# Nothing is installed unless that is asked for.
if UNGIBBS_INSTALL='' AR=no-such-ar scripts/library.sh 2>"$work/log" >/dev/null; then exit 1; fi
grep -q "apt-get install binutils" "$work/log"
echo "a missing tool: named, and not installed"
