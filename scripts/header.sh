#!/usr/bin/env bash
# Writes include/ungibbs.h from src/capi. With --check, fails instead if the file is not what it would write.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh
need cbindgen cbindgen-web

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# cbindgen reads neither macros nor an alias with two meanings. So the compiler expands the module, and each copy of
# the routines gets its float type by name. The second copy loses its comments.
RUSTC_BOOTSTRAP=1 cargo rustc --lib --profile check --quiet --target-dir "${CARGO_TARGET_DIR:-target}/c/header" \
    --no-default-features --features capi -- -Awarnings -Zunpretty=expanded |
    sed -nE '/^(pub )?mod capi \{/,/^\}/p' |
    sed -E '/type fN = /d; /^    mod single \{/,/^    \}/s/fN\b/f32/g; /^    mod double \{/,/^    \}/{s/fN\b/f64/g; /^ *\/\/\//d}' \
        >"$scratch/capi.rs"
cbindgen --quiet --config src/capi/cbindgen.toml "$scratch/capi.rs" |
    perl -0pe 's{/\*\*\n *\* ([^\n]*)\n *\*/}{/** $1 */}g; s/\A\s+//' >"$scratch/declarations"

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
{ cat src/capi/sizes.h && echo && cat "$scratch/declarations"; } | python3 scripts/order_header.py >"$scratch/ordered"
sed -e "s/@VERSION@/$version/" -e "/@DECLARATIONS@/{r $scratch/ordered" -e 'd}' src/capi/header.in >"$scratch/ungibbs.h"

if [ "${1:-}" != --check ]; then
    cp "$scratch/ungibbs.h" include/ungibbs.h
elif ! diff -u include/ungibbs.h "$scratch/ungibbs.h"; then
    echo "include/ungibbs.h is out of date: run scripts/header.sh" >&2
    exit 1
fi
