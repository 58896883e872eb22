#!/usr/bin/env bash
# Runs C programs that each use one routine on the emulated Cortex-M4F, and checks what the routine adds to their flash.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."
. scripts/tools.sh
build=${CARGO_TARGET_DIR:-target}/c/tests
mkdir -p "$build"
library=$(scripts/library.sh thumbv7em-none-eabihf)

# flash ROUTINE GCC_ARGUMENT...
flash() {
    scripts/m4f.sh "$build/$1.elf" -std=c99 -Os -Wall -Wextra -pedantic -Werror -Iinclude "${@:2}" "examples/c/$1.c" "$library" >&2
    arm-none-eabi-size "$build/$1.elf" | awk 'NR == 2 { print $1 + $2 }'
}

# hold ROUTINE BYTES
hold() {
    local with without
    with=$(flash "$1")
    without=$(flash "$1" -DEMPTY)
    echo "$1-c/flash $((with - without))"
    [ $((with - without)) -le "$2" ]
}

hold tracker 10000
hold quick 16000

# The manual's table: what the library adds to a program that names the calls in a row. It must be right to a tenth.
rows=$(sed -nE 's/^\| [^|]*\| (`ungibbs_[^|]*)\|[^|]*\| ([0-9.]+) kB \|$/\2 \1/p' docs/embedding.md | tr -d '`,')
[ -n "$rows" ]
status=0
while read -r written prefix calls; do
    names=()
    for call in $calls; do names+=("-Wl,--require-defined=$prefix${call}_f32"); done
    m4f_gcc -nostartfiles -Wl,--gc-sections,-z,noexecstack,-e,0 "${names[@]}" "$library" -o "$build/row.elf"
    arm-none-eabi-size "$build/row.elf" | awk -v name="$prefix" -v written="$written" 'NR == 2 {
        size = ($1 + $2) / 1000; wrong = (size - written) ^ 2 > (written / 10) ^ 2
        printf "%s %.1f kB%s\n", name, size, wrong ? ", but docs/embedding.md says " written : ""; exit wrong }' || status=1
done <<<"$rows"
exit $status
