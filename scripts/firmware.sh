#!/usr/bin/env bash
# Builds the firmware, runs it on an emulated Cortex-M4F, and prints what the library costs there.
#
#   firmware.sh                  every script in firmware/, each of which checks results and prints figures
#   firmware.sh GROUP...         only those
#   firmware.sh --all            also the Cortex-M0, and a build for RISC-V
#   firmware.sh --table [N...]   the cost of every routine at these lengths: 256, as in docs/costs.md, or 64, 1024 or 4096
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$(realpath "$0")")/../examples/firmware"
scripts=../../scripts
. $scripts/tools.sh
export DEFMT_LOG=info
need_crate defmt-print
need arm-none-eabi-size binutils-arm-none-eabi

M4F=thumbv7em-none-eabihf
images=${CARGO_TARGET_DIR:-target}

# launch TARGET BOARD IMAGE
launch() {
    local elf=$images/$1/release/$3
    emulate "$2" "$elf" 2> >(grep -v 'has no peer' >&2) | defmt-print -e "$elf"
}

# bytes IMAGE flash|ram
bytes() {
    arm-none-eabi-size "$images/$M4F/release/$1" | awk -v kind="$2" 'NR == 2 { print $2 + (kind == "flash" ? $1 : $3) }'
}

if [ "${1:-}" = --table ]; then
    echo "| Routine | N | Flash | RAM | Stack | Instructions |"
    echo "|---|---:|---:|---:|---:|---:|"
    routines=$(sed -n 's/^    "\([A-Za-z]*\)": .*/\1/p' src/bin/routine.rs)
    lengths=${*:2}
    for len in ${lengths:-256}; do
        for routine in $routines; do
            # A stream's block has at least 128 samples, and what takes O(N²) is left out above 256.
            case $routine$len in Stream64 | Legendre*[01]?? | Interval*[01]?? | Gegenbauer*[01]?? | Least*[01]??) continue ;; esac
            LEN=$len cross $M4F rustc -q --release --bin routine \
                --features "table $([ $len -le 256 ] || echo "ungibbs/size-$len")" -- --cfg "routine=\"$routine\""
            sizes=("$(bytes routine flash)" "$(bytes routine ram)")
            [ "$routine" != nothing ] || { idle=("${sizes[@]}") && continue; }
            cost=$(launch $M4F mps2-an386 routine)
            echo "| \`$routine\` | $len | $((sizes[0] - idle[0])) | $((sizes[1] - idle[1])) | $cost |"
        done
    done | sort -s -t '|' -k 2,2
    exit
fi

# build IMAGE...: for the M4F.
build() {
    cross $M4F build -q --release $(printf -- '--bin %s ' empty "$@")
}

# added IMAGE flash|ram: the bytes that it has beyond the empty image.
added() {
    echo $(($(bytes "$1" "$2") - $(bytes empty "$2")))
}

# hold FIGURES NAME=LIMIT...: prints the figures, and fails if one is missing or above its limit.
hold() {
    echo "$1"
    for limit in "${@:2}"; do
        awk -v name="${limit%=*}" -v most="${limit#*=}" '$1 == name && $2 <= most { met = 1 } END { exit !met }' <<<"$1" ||
            { echo "${limit%=*} is above its limit of ${limit#*=}" >&2; exit 1; }
    done
}

all=false
[ "${1:-}" != --all ] || { all=true && shift; }
for group in ${*:-$(basename -s .sh $scripts/firmware/*.sh)}; do
    . "$scripts/firmware/$group.sh"
done
