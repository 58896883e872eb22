# Step responses from an analyser's sweep.
# shellcheck shell=bash
build sweep sweep_minimal

figures=$(
    launch $M4F mps2-an386 sweep
    echo "tdr-101/flash $(added sweep_minimal flash)"
    echo "tdr-101/ram $(added sweep_minimal ram)"
)
hold "$figures" tdr-101/{instructions=14600000,worst=22500000,stack=5900,ram=15000,flash=65536}
