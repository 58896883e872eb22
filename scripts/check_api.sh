#!/usr/bin/env bash
# Fails if the public Rust items, the features or the C declarations differ from the lists in tests/api.
#
#   check_api.sh          checks
#   check_api.sh --add    adds what is new to the lists. Nothing is ever taken off them.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."
. scripts/tools.sh
# This version reads the JSON of Rust 1.95. A later compiler may need a later one.
need_crate cargo-public-api --version 0.52.0
export LC_ALL=C
build=${CARGO_TARGET_DIR:-target}/features

# The bounds of a derived `Format` name private fields, which may change.
without_format_bounds() {
    sed -E 's/( defmt::traits::Format for .*) where .*/\1/'
}

# The methods of derived traits follow from their `impl` lines.
rust() {
    RUSTC_BOOTSTRAP=1 cargo rustdoc --quiet --lib --features defmt --target-dir "$build" -- -Zunstable-options --output-format json
    cargo public-api --omit blanket-impls,auto-trait-impls --rustdoc-json "$build/doc/ungibbs.json" |
        grep -vE '::(clone|eq|fmt|format|_format_data|_format_tag|default|hash)(<.*>)?\(|StructuralPartialEq' |
        sed -E 's/\b(ungibbs|core::[a-z_:]+):://g' | without_format_bounds
    sed -nE '/^\[features\]/,/^$/s/^([a-z0-9-]+) = .*/feature \1/p' Cargo.toml
}

status=0
for language in rust c; do
    list=tests/api/$language.txt
    if [ $language = rust ]; then now=$(rust | sort -u); else now=$(python3 scripts/header_facts.py include/ungibbs.h | sort -u); fi
    listed=$(without_format_bounds <$list | sort -u)
    gone=$(comm -23 <(echo "$listed") - <<<"$now")
    new=$(comm -13 <(echo "$listed") - <<<"$now")
    if [ "${1:-}" = --add ] && [ -n "$new" ]; then sort -u -o $list $list - <<<"$new" && new=""; fi
    [ -z "$gone" ] || printf 'These are released, and have gone or changed:\n%s\n' "$gone" >&2
    [ -z "$new" ] || printf 'These are new. If they are to be public for good, run scripts/check_api.sh --add:\n%s\n' "$new" >&2
    if [ -z "$gone$new" ]; then echo "$list: all $(wc -l <$list) lines hold"; else status=1; fi
done
exit $status
