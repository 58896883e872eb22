#!/usr/bin/env bash
# The `dering_image` program from end to end, on files that nibabel, numpy and Pillow write and read.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh
python=$(image_python)
cargo build --quiet --profile test --example dering_image
DERING_IMAGE=$(realpath "${CARGO_TARGET_DIR:-target}/debug/examples/dering_image") $python -B scripts/check_images.py
