#!/usr/bin/env bash
# Compiles the library for processors other than the host's, and fails on any warning.
#
# The C interface names every routine in both float types, so machine code is made for all of them: a type check alone
# would not see an instruction that the target lacks. Nothing is linked or optimised.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh

for target in x86_64-unknown-none aarch64-unknown-none wasm32-unknown-unknown; do
    # Level 1 takes the paths of a release build, and the flags after it spare the time that optimising would take.
    CARGO_PROFILE_DEV_DEBUG=0 cross "$target" rustc --lib --quiet --locked --target-dir "${CARGO_TARGET_DIR:-target}/targets" \
        --config profile.dev.package.ungibbs.opt-level=1 --no-default-features --features capi \
        -- -Dwarnings -Copt-level=0 -Cno-prepopulate-passes
    echo "$target: builds"
done
