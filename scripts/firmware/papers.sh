# The transform, the detector, the reconstructions, and solvers in statics.
# shellcheck shell=bash
build papers solvers
launch $M4F mps2-an386 solvers

# initialised IMAGE: the bytes of its statics that have a copy in flash.
initialised() {
    arm-none-eabi-size "$images/$M4F/release/$1" | awk 'NR == 2 { print $2 }'
}

figures=$(
    launch $M4F mps2-an386 papers
    echo "static-solvers/flash $(initialised solvers)"
)
hold "$figures" fft-256/microfft=1.2 inverse-fft-256/microfft=1.35 concentration-256{/microfft=15,-worst/microfft=15.4} \
    sawtooth-256{/microfft=18.5,-worst/microfft=23.4} gegenbauer-256{/microfft=92,-automatic/microfft=1170} \
    least-squares-256{/microfft=5600,-curved/microfft=3340,-curved-worst/microfft=3460} \
    sharpen-256{/microfft=3700,-worst/microfft=3900,/stack=7900} static-solvers/flash=16
