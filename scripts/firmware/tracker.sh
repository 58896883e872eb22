# The tracker, with a table in flash and with one that is learnt.
# shellcheck shell=bash
build track learn_and_track tracker_minimal tracker_cost
launch $M4F mps2-an386 track
launch $M4F mps2-an386 learn_and_track

figures=$(launch $M4F mps2-an386 tracker_cost)
figures+="
tracker/flash $(($(added tracker_minimal flash) - $(sed -n 's|^tracker/table ||p' <<<"$figures")))
tracker/ram $(added tracker_minimal ram)"
hold "$figures" tracker/flash=8192 tracker/ram=1376 tracker/stack=540 tracker/serial=790 tracker/serial-4=1000 \
    tracker/quiet{,-counts-{0.0,0.3,1.0,2.0,1.0-as-floats}}=110 \
    tracker/edge-per-100{,-counts-{0.0,0.3,1.0,2.0,1.0-as-floats}}=200 \
    tracker/worst-call=5100 from-taps-7/instructions=600000 median-9/instructions=107 fir-32/instructions=293

if $all; then
    cross thumbv6m-none-eabi build -q --release --bin track
    launch thumbv6m-none-eabi microbit track
fi
