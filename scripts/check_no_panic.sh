#!/usr/bin/env bash
# Proves that no function of libungibbs.a can panic, on the host and on the Cortex-M4F.
#
# The panic handler calls `abort`, and link-time optimisation keeps the handler only if something reaches it. So all of
# the library is linked, with nothing collected as garbage, against nothing but memory and arithmetic routines.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh
need arm-none-eabi-ld binutils-arm-none-eabi

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# links PREFIX FILE: whether the object or archive links by itself, with the binutils of that prefix.
links() {
    local allowed
    mapfile -t allowed < <("$1"nm -u "$2" | sed -nE 's/^ *U (mem(cpy|move|set|cmp)|bcmp|__aeabi_.*)$/--ignore-unresolved-symbol=\1/p')
    "$1"ld -e 0 -z noexecstack "${allowed[@]}" --whole-archive "$2" -o "$scratch/linked"
}

# sites PREFIX FILE: the functions that call a panic.
sites() {
    "$1"objdump -drC "$2" | awk '/>:$/ { caller = $0 } /R_[A-Z0-9_]+\t.*(panic|_fail)/ && caller !~ /<core::/ { print caller, $NF }' |
        cut -d ' ' -f 2- | sort -u
}

prove() {
    local archive
    archive=$(scripts/library.sh "$2")
    links "$1" "$archive" || { sites "$1" "$archive"; echo "no-panic: $archive can panic" >&2; return 1; }
    echo "no-panic/${2:-host} proved for $("$1"nm -g --defined-only "$archive" | grep -c ' T ungibbs_') functions"
}

rustc --edition 2024 --crate-type staticlib -O -Cpanic=abort -Clto=fat -Ccodegen-units=1 \
    -o "$scratch/control.a" tests/capi/control.rs
ar p "$scratch/control.a" "$(ar t "$scratch/control.a" | grep '^control.*\.o$')" >"$scratch/control.o"
if links "" "$scratch/control.o" 2>"$scratch/errors" || ! grep -q "undefined reference to .abort" "$scratch/errors"; then
    echo "no-panic: the control can panic, and the linker did not say so" >&2
    exit 1
fi
echo "no-panic/control refused, as it must be"

status=0
prove arm-none-eabi- thumbv7em-none-eabihf || status=1
prove "" "" || status=1
exit $status
