#!/usr/bin/env bash
# fuzz.sh SECONDS [TARGET...]: fuzzes each target, or all, for that long from a fixed seed. It works on stable Rust.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh
need c++ g++
need_crate cargo-fuzz

seconds=${1:?usage: scripts/fuzz.sh SECONDS [TARGET...]}
shift
[ $# -gt 0 ] || set -- $(cargo fuzz list)
log=$(mktemp)
trap 'rm -f "$log"' EXIT
for target; do
    # Inputs that once found a fault are tried first.
    mkdir -p "fuzz/corpus/$target"
    [ ! -d "fuzz/found/$target" ] || cp "fuzz/found/$target"/* "fuzz/corpus/$target"
    if ! cargo fuzz run --sanitizer none --debug-assertions "$target" -- \
        -seed="${SEED:-1}" -max_total_time="$seconds" -timeout=60 -len_control=20 >"$log" 2>&1; then
        tail -n 40 "$log" | cut -c -300 >&2
        # The fault, and the input in a form that can be copied from a log.
        grep -A 1 -E "panicked at|^Base64: " "$log" | cut -c -6000 >&2 || true
        exit 1
    fi
    echo "$target: $(tail -n 1 "$log")"
done
