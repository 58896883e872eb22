#!/usr/bin/env bash
# The `dering` and `tdr` programs under caps on memory and processor time, and on pipes.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --quiet --profile test --example dering --example tdr
PATH=$(realpath "${CARGO_TARGET_DIR:-target}/debug/examples"):$PATH
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# capped MEGABYTES SECONDS COMMAND...
capped() { (ulimit -v $(($1 * 1000)) -t "$2" && "${@:3}"); }
# refused TEXT COMMAND...: it must end with a short error that has the text, and not be killed.
refused() {
    local status=0
    "${@:2}" 2>message.txt >/dev/null || status=$?
    [ $status = 1 ] && grep -q "$1" message.txt && [ "$(wc -c <message.txt)" -lt 400 ] || { head -c 400 message.txt && exit 1; }
}

awk 'BEGIN { for (k = 0; k < 327605; k++) print 0.5 ^ k ",0" }' >modes.csv
refused "out of memory" capped 45 10 dering --data fourier modes.csv
echo "a transform with a large prime factor, in 45 MB: refused"

awk 'BEGIN { for (k = 0; k < 262144; k++) print 0.5 ^ k ",0" }' >modes.csv
capped 80 20 dering --data fourier --len 100 modes.csv >/dev/null
refused "out of memory" capped 80 20 dering --data fourier --len 100 --plot plot.svg modes.csv
echo "262144 Fourier modes: treated in 80 MB, where the plot's transform would not fit"

awk 'BEGIN { for (c = 0; c < 100000; c++) row = row c % 7 ","; for (j = 0; j < 400; j++) print row }' >wide.csv
refused "and 99992 more" capped 200 10 dering wide.csv
echo "100000 columns, in 200 MB: refused in one line"

awk 'BEGIN { for (j = 0; j < 7000000; j++) print j % 1000 < 500 }' >long.csv
refused "out of memory" capped 60 60 dering --periodic long.csv
refused "this is not a filter" capped 60 10 dering --taps long.csv long.csv
awk 'BEGIN { print "# Hz S RI"; for (j = 1; j < 2000000; j++) print j, 0.2, 0 }' >long.s1p
refused "out of memory" capped 60 60 tdr long.s1p
head -n 200000 long.s1p >shorter.s1p
refused "out of memory" capped 100 60 tdr shorter.s1p
echo "a long period, a long filter and long sweeps, in 60 to 100 MB: refused"

# The input has no end, so only the closed pipe can stop the run. `yes` then dies of its own.
lines=$({ yes 1.5 || true; } | capped 200 10 dering --values - - | head -n 3 | wc -l)
[ "$lines" = 3 ]
echo "output into a closed pipe: stops"

{ seq 1 30 | sed 's/.*/1.5/' && printf '\n1.5\n'; } | dering - 2>&1 | grep "line 31 is empty" >/dev/null
echo "an empty line in a single column: a warning"

# A step from 0 to 1 at x = 0.3: its Chebyshev series, and its values at the nodes.
awk 'BEGIN { pi = atan2(0, -1); a = atan2(sqrt(0.91), 0.3); printf "%.17g\n", a / pi
    for (k = 1; k < 32768; k++) printf "%.17g\n", 2 * sin(k * a) / (pi * k) }' >chebyshev.csv
awk 'BEGIN { for (j = 0; j < 32768; j++) print (-cos(atan2(0, -1) * (j + 0.5) / 32768) > 0.3) }' >chebyshev-gauss.csv
for kind in chebyshev chebyshev-gauss; do
    capped 200 10 dering --data $kind --len 100 --edges edges.csv --values values.csv $kind.csv >/dev/null
    awk -F , 'NR == 2 && ($1 - 0.3) ^ 2 + ($2 - 1) ^ 2 < 1e-8 { right = 1 } END { exit !(right && NR == 2) }' edges.csv
    awk -F , 'NR > 1 && ($2 - ($1 > 0.3)) ^ 2 > 1e-12 { wrong = 1 } END { exit wrong || NR != 101 }' values.csv
    echo "$kind, 32768 terms: the step, within 10 s"
done

# 75 ohms from 4 ns on, at the second port, swept from 50 kHz. The first port reflects 3.
awk 'BEGIN { print "# Hz S RI R 50"; for (f = 5e4; f < 3e9; f += 3e7) {
    turn = -2 * atan2(0, -1) * f * 4e-9; printf "%.0f 3 0 0 0 0 0 %.9f %.9f\n", f, 0.2 * cos(turn), 0.2 * sin(turn) } }' >line.s2p
tdr --port 2 --velocity 0.66 --values values.csv --plot plot.svg line.s2p >summary.txt
grep -q "0.3957 m away" summary.txt && grep -q metres plot.svg && ! grep -q warning summary.txt || exit 1
awk -F , 'NR == 1 ? $0 != "position,value,ohms,metres" : ($3 - ($4 > 0.395726 ? 75 : 50)) ^ 2 > 1e-6 { wrong = 1 } END { exit wrong }' values.csv
tdr line.s2p | grep -q "far above 1"
echo "tdr: 75 ohms from 0.396 m"
