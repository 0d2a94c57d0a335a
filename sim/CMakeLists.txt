pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip zlib)
find_package(Threads REQUIRED)

# Everything behind segsim.h, with its inner interfaces open to the programs and tests.
file(GLOB engine_sources CONFIGURE_DEPENDS
     ../core/*.c ../chips/*.c ../panels/*.c ../panels/draw/*.c *.c input/*.c
     input/capture/*.c output/*.c golden/*.c)
include(../panels/builtin.cmake)
add_library(segsim_engine STATIC ${engine_sources} ${builtin_panels_source})
target_link_libraries(segsim_engine PUBLIC
                      PkgConfig::CJSON PkgConfig::CAIRO PkgConfig::ZIP cgif m)

# Options, sessions and reports, shared by segsim and its sibling programs.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
if(cli_sources)
    add_library(segsim_cli STATIC ${cli_sources})
    target_link_libraries(segsim_cli PUBLIC segsim_engine Threads::Threads)
endif()
if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.c)
    add_executable(segsim_program cli/main.c)
    set_target_properties(segsim_program PROPERTIES OUTPUT_NAME segsim)
    target_link_libraries(segsim_program PRIVATE segsim_cli)
endif()

add_subdirectory(bridges)
