#!/usr/bin/env bash
# Links a C program for the Cortex-M4F, and runs it under QEMU.
# usage: scripts/m4f.sh IMAGE GCC_ARGUMENT...
set -euo pipefail
here=$(dirname "$0")
. "$here/tools.sh"
need_arm_compiler

m4f_gcc -Wl,--gc-sections,-z,noexecstack \
    --specs=rdimon.specs -Wl,--section-start=.vectors=0,--undefined=vectors "$here/../examples/c/startup.c" -o "$@"
emulate mps2-an386 "$1"
