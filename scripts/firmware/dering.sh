# Records and streams.
# shellcheck shell=bash
build demo stream reference minimal options
launch $M4F mps2-an386 demo

figures=$(
    launch $M4F mps2-an386 stream
    launch $M4F mps2-an386 reference
    echo "dering-256/flash $(added minimal flash)"
    echo "dering-256-options/flash $(added options flash)"
    echo "dering-256/ram $(added minimal ram)"
)
hold "$figures" dering-256/{microfft=6,worst=7.5} dering-256-no-jumps/{microfft=2.1,worst=2.2} \
    dering-256-noise-1e-2/microfft=6 dering-256-no-noise/{microfft=52,worst=125} \
    dering-256-rounded/{microfft=107,worst=118} dering-256-open/microfft=6 \
    dering-256-resonant/{microfft=197,worst=385} dering-256-square-12-bit/microfft=10 \
    dering-256-hard/worst=1340 dering-256-limit-20/worst=24 dering-256-limit-80/worst=80 \
    stream-512/instructions-per-sample=600 dering-256/{stack=3980,flash=56608,ram=10240} dering-256-options/flash=75092
if arm-none-eabi-nm "$images/$M4F/release/minimal" | grep -E '__aeabi_(d|[a-z]*2d)|[a-z]df[23]$|alloc'; then
    echo "the image links soft f64 or an allocator" >&2
    exit 1
fi
echo "dering-256 links no soft f64 routine and no allocator"

if $all; then
    cross thumbv6m-none-eabi build -q --release --bin demo
    launch thumbv6m-none-eabi microbit demo | tail -n 2
    cross riscv32imac-unknown-none-elf build -q --release --package ungibbs
    echo "ungibbs builds for riscv32imac"
fi
