cmake_minimum_required(VERSION 3.21)
project(segsim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Cycle-level simulator of ROHM segment-LCD drivers")

# Inside another project, as with FetchContent, the library is built alone.
option(SEGSIM_PROGRAMS "Build the segsim command" ${PROJECT_IS_TOP_LEVEL})
option(SEGSIM_INSTALL "Make the install rules and the Debian package" ${PROJECT_IS_TOP_LEVEL})
option(SEGSIM_WERROR "Treat compiler warnings as errors" OFF)
option(SEGSIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/sim/include)
add_compile_definitions(_XOPEN_SOURCE=700 SEGSIM_VERSION_TEXT="${PROJECT_VERSION}")
# Fused multiply-adds would let the compiler change a result's last digit, and with it a golden.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -ffp-contract=off)
if(SEGSIM_WERROR)
    add_compile_options(-Werror)
endif()
if(SEGSIM_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
include(GNUInstallDirs)
include(sim/packaging/parts.cmake)

add_subdirectory(sim)
if(BUILD_WINDOW)
    add_subdirectory(gui)
endif()
if(SEGSIM_INSTALL)
    add_subdirectory(sim/packaging)
endif()
if(BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
