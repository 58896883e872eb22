#!/usr/bin/env bash
# Links a C program for the Cortex-M4F, and runs it under QEMU.
# usage: scripts/m4f.sh IMAGE GCC_ARGUMENT...
set -euo pipefail
here=$(dirname "$0")
. "$here/tools.sh"
need_arm_compiler

arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Wl,--gc-sections,-z,noexecstack \
    --specs=rdimon.specs -Wl,--section-start=.vectors=0,--undefined=vectors "$here/../examples/c/startup.c" -o "$@"
emulate mps2-an386 "$1"
