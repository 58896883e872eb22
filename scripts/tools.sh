# Sourced by the other scripts: checks for tools, and runs cargo for a microcontroller.
# A missing tool is installed only with UNGIBBS_INSTALL=1, as in CI. Otherwise the script says how to get it, and stops.
# shellcheck shell=bash

# may_install COMMAND...: stops with that advice, unless installing is allowed.
may_install() {
    [ "${UNGIBBS_INSTALL:-}" = 1 ] || { echo "A tool is missing. This would install it: $*" >&2 && exit 1; }
}

# need COMMAND PACKAGE...: the command must exist. It is in these Debian packages.
need() {
    command -v "$1" >/dev/null || apt_install "${@:2}"
}

apt_install() {
    local sudo=""
    may_install apt-get install "$@"
    command -v apt-get >/dev/null || { echo "please install: $*" >&2; exit 1; }
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo apt-get update -qq >&2
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >&2
}

# image_python: prints the name of a Python that has nibabel and Pillow.
image_python() {
    local python
    for python in python3 /usr/bin/python3; do
        $python -c 'import nibabel, PIL' 2>/dev/null && echo $python && return
    done
    apt_install python3-nibabel python3-pil
    echo /usr/bin/python3
}

# need_crate COMMAND [OPTION...]: the cargo tool of that name must exist.
need_crate() {
    command -v "$1" >/dev/null || { may_install cargo install --locked "$@" && cargo install --locked "$@" >&2; }
}

need_arm_compiler() {
    need arm-none-eabi-gcc gcc-arm-none-eabi
    [ -f "$(arm-none-eabi-gcc -print-file-name=rdimon.specs)" ] || apt_install libnewlib-arm-none-eabi
}

# m4f_gcc ARGUMENT...: the C compiler, for the Cortex-M4F.
m4f_gcc() {
    arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 "$@"
}

# cross TARGET SUBCOMMAND ARGUMENT...: cargo for that target. It uses rustup's target if there is one; otherwise
# Debian's compiler builds `core` from source.
cross() {
    local target=$1 subcommand=$2
    shift 2
    if [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ] ||
        { [ "${UNGIBBS_INSTALL:-}" = 1 ] && timeout 120 rustup target add "$target" >/dev/null 2>&1; }; then
        cargo "$subcommand" --target "$target" "$@"
        return
    fi
    local packages=(rustc-web cargo-web rust-web-src) tool=/usr/bin/cargo
    [ "$subcommand" != clippy ] || { packages+=(rust-web-clippy) && tool=/usr/bin/cargo-clippy; }
    dpkg -s "${packages[@]}" >/dev/null 2>&1 || { may_install rustup target add "$target" && apt_install "${packages[@]}"; }
    # Debian's compiler has no linker of its own.
    PATH="$PATH:$(rustc --print sysroot)/lib/rustlib/$(rustc -vV | sed -n 's/^host: //p')/bin" CARGO=/usr/bin/cargo \
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 $tool "$subcommand" -Zbuild-std=core --target "$target" "$@"
}

# emulate BOARD ELF: runs an image under QEMU, at one instruction for every 128 ns of its clock.
emulate() {
    need qemu-system-arm qemu-system-arm
    timeout 300 qemu-system-arm -machine "$1" -display none -monitor none -serial none -nic none \
        -icount shift=7,sleep=off -semihosting-config enable=on,target=native -kernel "$2"
}
