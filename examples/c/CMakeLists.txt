cmake_minimum_required(VERSION 3.19)
project(dering C)

set(UNGIBBS_DIR "${CMAKE_CURRENT_SOURCE_DIR}/../.." CACHE PATH "The checkout of ungibbs")
set(UNGIBBS_TARGET "" CACHE STRING "A Rust target, such as thumbv7em-none-eabihf; empty for the host")

execute_process(COMMAND "${UNGIBBS_DIR}/scripts/library" ${UNGIBBS_TARGET}
    OUTPUT_VARIABLE archive OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
add_library(ungibbs STATIC IMPORTED)
set_target_properties(ungibbs PROPERTIES
    IMPORTED_LOCATION "${archive}" INTERFACE_INCLUDE_DIRECTORIES "${UNGIBBS_DIR}/include")

add_executable(dering main.c)
target_link_libraries(dering PRIVATE ungibbs m)
