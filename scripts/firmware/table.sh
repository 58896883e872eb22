# The table of every routine in docs/costs.md, which must be right to a tenth.
# shellcheck shell=bash
$scripts/firmware.sh --table | awk -F ' *[|] *' '
    NR == FNR { if ($2 ~ /^`[A-Za-z]+`$/) written[$2] = $0; next }
    { print }
    $2 in written {
        split(written[$2], cells)
        for (i = 3; i <= 6; i++) if ((cells[i] - $(i + 1)) ^ 2 > (cells[i] / 10) ^ 2) next
        delete written[$2]
        right++
    }
    END { for (name in written) { print "docs/costs.md is wrong about " name; right = 0 } exit !right }
' ../../docs/costs.md -
