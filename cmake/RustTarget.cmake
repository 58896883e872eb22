# Sets `result` to rustc's host or, when cross-compiling, to the Rust target of the C compiler and its flags.
function(ungibbs_rust_target result)
    if(NOT CMAKE_CROSSCOMPILING)
        execute_process(COMMAND "${UNGIBBS_RUSTC}" -vV OUTPUT_VARIABLE about COMMAND_ERROR_IS_FATAL ANY)
        string(REGEX MATCH "host: ([^\n]+)" host "${about}")
        set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
        return()
    endif()

    # The compiler's own macros say what it builds for, however its flags are spelt.
    get_directory_property(options COMPILE_OPTIONS)
    list(FILTER options INCLUDE REGEX "^-m[^$<>]*$")
    separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
    if(CMAKE_C_COMPILER_TARGET)
        list(APPEND flags "--target=${CMAKE_C_COMPILER_TARGET}")
    endif()
    file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/empty.c" "")
    execute_process(COMMAND "${CMAKE_C_COMPILER}" ${flags} ${options} -dM -E "${CMAKE_CURRENT_BINARY_DIR}/empty.c"
        OUTPUT_VARIABLE macros ERROR_QUIET)

    set(abi eabi)
    if(macros MATCHES "__ARM_PCS_VFP ")
        set(abi eabihf)
    endif()
    # Each entry is a target, and the macros that it needs. The first that fits is taken.
    set(known
        "aarch64-unknown-linux-gnu,__aarch64__,__gnu_linux__"
        "x86_64-unknown-linux-gnu,__x86_64__,__gnu_linux__"
        "armv7-unknown-linux-gnu${abi},__ARM_ARCH_7A__,__gnu_linux__"
        "thumbv6m-none-eabi,__ARM_ARCH_6M__"
        "thumbv7m-none-eabi,__ARM_ARCH_7M__"
        "thumbv7em-none-${abi},__ARM_ARCH_7EM__"
        "thumbv8m.base-none-eabi,__ARM_ARCH_8M_BASE__"
        "thumbv8m.main-none-${abi},__ARM_ARCH_8M_MAIN__"
        "riscv32imafc-unknown-none-elf,__riscv_xlen 32,__riscv_mul,__riscv_compressed,__riscv_atomic,__riscv_float_abi_single"
        "riscv32imac-unknown-none-elf,__riscv_xlen 32,__riscv_mul,__riscv_compressed,__riscv_atomic,__riscv_float_abi_soft"
        "riscv32imc-unknown-none-elf,__riscv_xlen 32,__riscv_mul,__riscv_compressed,__riscv_float_abi_soft")
    foreach(entry IN LISTS known)
        string(REPLACE "," ";" needed "${entry}")
        list(POP_FRONT needed target)
        foreach(macro IN LISTS needed)
            if(NOT macros MATCHES "#define ${macro}[ \n]")
                set(target "")
            endif()
        endforeach()
        if(target)
            set(${result} "${target}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
    message(FATAL_ERROR "ungibbs cannot tell the Rust target from ${CMAKE_C_COMPILER} and CMAKE_C_FLAGS: set UNGIBBS_TARGET")
endfunction()
