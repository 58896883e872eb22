# The local fit alone, with its fallback.
# shellcheck shell=bash
build quick_minimal quick_cost quick_worst

figures=$(
    launch $M4F mps2-an386 quick_cost
    launch $M4F mps2-an386 quick_worst
    echo "quick-256/flash $(added quick_minimal flash)"
    echo "quick-256/ram $(added quick_minimal ram)"
)
hold "$figures" quick-256/{flash=12288,ram=3072,stack=1024,microfft=4.5,worst=16}

cross thumbv6m-none-eabi build -q --release --bin quick_cost
launch thumbv6m-none-eabi microbit quick_cost
