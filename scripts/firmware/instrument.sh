# Learning a front end, and restoring a record with nothing told.
# shellcheck shell=bash
build restorer_cost learner_minimal restorer_minimal

figures=$(
    launch $M4F mps2-an386 restorer_cost
    for kind in flash ram; do
        echo "learn-1024/$kind $(added learner_minimal $kind)"
        echo "restore-1024/$kind $(added restorer_minimal $kind)"
    done
)
hold "$figures" learn-1024/{bounce=164000000,median=51000000,worst=121000000,stack=2200,flash=38000,ram=32000} \
    restore-1024/{bounce=215000000,median=50000000,worst=143000000,stack=3850,flash=113000,ram=83000}
