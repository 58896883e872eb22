cmake_minimum_required(VERSION 3.19)
project(dering C)

set(UNGIBBS_DIR "${CMAKE_CURRENT_SOURCE_DIR}/../.." CACHE PATH "The checkout of ungibbs")
add_subdirectory("${UNGIBBS_DIR}" ungibbs)

add_executable(dering main.c)
target_link_libraries(dering PRIVATE ungibbs::ungibbs m)

# With --toolchain m4f.cmake, the program needs start-up code.
if(CMAKE_CROSSCOMPILING)
    target_sources(dering PRIVATE startup.c)
endif()
