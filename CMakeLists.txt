# The static C library, as the target ungibbs::ungibbs. docs/embedding.md has its use.
cmake_minimum_required(VERSION 3.19)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(ungibbs VERSION ${version} LANGUAGES C)
include(GNUInstallDirs)
include(cmake/RustTarget.cmake)

set(UNGIBBS_TARGET "" CACHE STRING "A Rust target, such as thumbv7em-none-eabihf; empty to take it from the C compiler")
set(UNGIBBS_CARGO_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

find_program(UNGIBBS_RUSTC rustc HINTS "$ENV{HOME}/.cargo/bin")
if(NOT UNGIBBS_RUSTC)
    message(FATAL_ERROR "ungibbs needs Rust, and rustc is not on the PATH")
endif()
set(target "${UNGIBBS_TARGET}")
if(NOT target)
    ungibbs_rust_target(target)
endif()
message(STATUS "ungibbs: the Rust target is ${target}")

# Cargo knows what the archive depends on, so it runs in every build. The archive changes only if the source has.
set(archive "${UNGIBBS_CARGO_DIR}/c/${target}/libungibbs.a")
get_filename_component(rust_bin "${UNGIBBS_RUSTC}" DIRECTORY)
add_custom_target(ungibbs_archive ALL
    COMMAND "${CMAKE_COMMAND}" -E env "CARGO_TARGET_DIR=${UNGIBBS_CARGO_DIR}" "PATH=${rust_bin}:$ENV{PATH}"
        bash "${CMAKE_CURRENT_SOURCE_DIR}/scripts/library.sh" "${target}"
    BYPRODUCTS "${archive}" USES_TERMINAL VERBATIM)

# The archive is one object, so without this flag a program takes every routine.
if(APPLE)
    set(drop_unused "-Wl,-dead_strip")
else()
    set(drop_unused "-Wl,--gc-sections")
endif()

add_library(ungibbs STATIC IMPORTED GLOBAL)
set_target_properties(ungibbs PROPERTIES
    IMPORTED_LOCATION "${archive}"
    INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include"
    INTERFACE_LINK_OPTIONS "${drop_unused}")
add_dependencies(ungibbs ungibbs_archive)
add_library(ungibbs::ungibbs ALIAS ungibbs)

# The pkg-config file finds its prefix from its own place, so `cmake --install --prefix` can move it.
file(RELATIVE_PATH to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/ungibbs.pc.in ungibbs.pc @ONLY)
install(FILES "${archive}" TYPE LIB)
install(FILES include/ungibbs.h TYPE INCLUDE)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/ungibbs.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
