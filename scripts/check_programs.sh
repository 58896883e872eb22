#!/usr/bin/env bash
# The `dering` program from end to end: on another resampler's output, on ten million samples, and past its limit.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/tools.sh
need sox sox
cargo build --quiet --profile test --example dering
dering=$(realpath "${CARGO_TARGET_DIR:-target}/debug/examples/dering")
include=$PWD/include
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# A square wave of 120 Hz and ±0.5, whose jumps fall half a sample before every 4000th of 960 kHz; then taken to 8 kHz.
sox -r 960000 -n -b 32 -e float fine.wav synth "0.3" square 120 vol 0.5
sox fine.wav -r 8000 square.wav
# The largest error of the second column over the jump, bar the ends and a quarter sample round each jump.
error() {
    awk -F '[, ]+' -v skip="$1" 'NR > skip + 100 && NR <= skip + 2300 {
        halves = (NR - skip - 1 + 0.5 / 120) * 0.03; into = halves - int(halves)
        error = $(NF - (skip == 2)) - (int(halves) % 2 ? -0.5 : 0.5)
        if (into > 0.0075 && into < 0.9925 && error * error > worst) worst = error * error
    } END { print sqrt(worst) }'
}
untreated=$(sox square.wav -t dat - | tr -d '\r' | error 2)
deringed=$("$dering" --band 0.9 --values - square.wav 2>/dev/null | error 1)
echo "sox square wave: untreated $untreated, deringed $deringed"
awk "BEGIN { exit !($untreated > 0.19 && $deringed > 0 && $deringed < 5e-6) }"

# Adds noise of 1e-3 to sox's second column. It is Park and Miller's generator: some awks seed `rand` from the clock.
noisy() {
    awk 'function draw() { return (state = state * 16807 % 2147483647) / 2147483647 }
        BEGIN { state = 1 } NR > 2 { print $2 + 2e-3 * (draw() + draw() + draw() - 1.5) }'
}

# The same wave, and a slower one, behind filters of least and of intermediate phase, in noise of 1e-3 and with no flags.
for wave in "120 -M 2000" "120 -I 100000" "37 -I 2000" "37 -M 100000"; do
    read -r hertz phase len <<<"$wave"
    sox -r 960000 -n -b 32 -e float fine.wav synth "$((len * 120))s" square "$hertz" vol 0.5
    sox fine.wav -t dat - rate "$phase" 8000 | noisy >wave.csv
    "$dering" --values clean.csv --edges edges.csv wave.csv >/dev/null
    # The record starts with half a step, whose ringing stays.
    read -r before after < <(paste -d , wave.csv <(tail -n +2 clean.csv) | awk -F , -v len="$len" 'NR > 100 && NR <= len - 100 {
        if ($1 * $1 > before) before = $1 * $1; if ($3 * $3 > after) after = $3 * $3
    } END { print sqrt(before) - 0.5, sqrt(after) - 0.5 }')
    echo "sox rate $phase, $hertz Hz, $len samples: overshoot $before, deringed $after"
    awk "BEGIN { exit !($before > 0.2 && $after < 0.007) }"
    awk -F , -v half="$hertz" -v len="$len" 'BEGIN { half = 4000 / half } NR > 1 && ($1 - half * (NR - 1)) ^ 2 > 1 { wrong = 1 }
        END { exit wrong || NR - 1 != int((len - 10) / half) }' edges.csv
done

# A response is learnt from the last of those, tracked with, and printed as C that compiles.
"$dering" --calibration wave.csv --track --f32 wave.csv | grep -Eq '^92[34] edges'
"$dering" --calibration wave.csv --source c --f32 >front_end.h
cc -fsyntax-only -Werror -I"$include" -xc front_end.h
printf '%s\n' 1 2 1 >taps.csv
if "$dering" --taps taps.csv --values taps.csv wave.csv 2>/dev/null || "$dering" --track wave.csv 2>/dev/null; then exit 1; fi
echo "--calibration, --track and --source: as expected"

# A load cell with a period of 20 samples: its ringing is reported, and goes once its pole is given.
awk 'BEGIN { for (j = 0; j < 1500; j++) { t = j - 300.4; w = 0.314159
    printf "%.4f\n", t < 0 ? 0 : 1 - exp(-0.05 * w * t) * (cos(w * t) + 0.05 * sin(w * t)) } }' >cell.csv
"$dering" cell.csv | grep -Eq 'warning: ringing stays, and overshoots by 8[56]%, with a period of (19.9|20.[01]) samples'
echo -0.015708,0.314159 >poles.csv
for flag in --strict --track; do
    "$dering" --poles poles.csv $flag --values - cell.csv 2>/dev/null | awk -F , 'NR > 1 && $2 > 1.02 { wrong = 1 } END { exit wrong || NR != 1501 }'
done
echo "--poles: the load cell no longer overshoots"

# Ten million samples with a jump after every thousand go through the stream in 200 MB of address space.
sox -r 8000 -n -b 16 -D long.wav synth 1250 square 4 vol 0.5
(ulimit -v 200000 && "$dering" --data points --edges edges.csv long.wav >/dev/null)
awk -F , 'NR > 1 && $1 != 1000 * (NR - 1) - 0.5 { wrong = 1 } END { exit wrong || NR != 10000 }' edges.csv
echo "ten million samples: 9999 edges, each in its place"

# Quick streams a long file too.
sox fine.wav -t dat - rate -v -L -b 99.7 8000 | noisy >wave.csv
"$dering" --quick --values clean.csv --edges edges.csv wave.csv >/dev/null
awk -F , 'NR > 1 && ($1 - 4000 / 37 * (NR - 1)) ^ 2 > 0.01 { wrong = 1 } END { exit wrong || NR < 924 }' edges.csv
awk -F , 'NR > 100 && NR < 99900 && $2 * $2 > 0.51 ^ 2 { wrong = 1 } END { exit wrong || NR != 100001 }' clean.csv
echo "--quick on 100000 samples: every edge in its place, and under 1% of overshoot"

# A periodic record is held whole, so it has a limit. Nothing is written past it.
sox -r 8000 -n -b 8 -D huge.wav synth 2100 square 4
if "$dering" --periodic --values values.csv huge.wav 2>message.txt || [ -e values.csv ]; then exit 1; fi
grep -q "more than 16777216 values" message.txt
echo "a periodic record past the limit: refused"
