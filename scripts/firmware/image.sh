# Images.
# shellcheck shell=bash
build image image_minimal
figures=$(
    launch $M4F mps2-an386 image
    echo "image-32/flash $(added image_minimal flash)"
    echo "image-32/ram $(added image_minimal ram)"
)
hold "$figures" image-32/{instructions=51000000,worst=259000000,stack=2900,ram=64000,flash=34500} \
    magnitude-32/instructions=74000000
if arm-none-eabi-nm "$images/$M4F/release/image_minimal" | grep -E '__aeabi_(d|[a-z]*2d)|[a-z]df[23]$|alloc'; then
    echo "the image links soft f64 or an allocator" >&2
    exit 1
fi
