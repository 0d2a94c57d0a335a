# The optional parts. SEGSIM_<PART> is ON, OFF, or AUTO to build it if its packages are there;
# BUILD_<PART> is the outcome. All of them need the programs.
if(NOT SEGSIM_PROGRAMS)
    return()
endif()

function(choose_part part found purpose packages)
    set(SEGSIM_${part} AUTO CACHE STRING "Build ${purpose}: ON, OFF or AUTO")
    set_property(CACHE SEGSIM_${part} PROPERTY STRINGS AUTO ON OFF)
    if(SEGSIM_${part} AND ${found})
        set(BUILD_${part} ON PARENT_SCOPE)
        return()
    endif()
    set(BUILD_${part} OFF PARENT_SCOPE)
    if(SEGSIM_${part} STREQUAL "AUTO")
        message(STATUS "Leaving out ${purpose}, for want of: ${packages}")
    elseif(SEGSIM_${part})
        message(FATAL_ERROR "To build ${purpose}, install: ${packages}")
    endif()
endfunction()

pkg_check_modules(SDL2 QUIET IMPORTED_TARGET sdl2)
choose_part(WINDOW SDL2_FOUND "the window" "libsdl2-dev")

pkg_check_modules(UMOCKDEV QUIET IMPORTED_TARGET umockdev-1.0>=0.17 gobject-2.0)
choose_part(EXEC UMOCKDEV_FOUND "segsim exec" "libumockdev-dev umockdev")

pkg_check_modules(SIMAVR QUIET IMPORTED_TARGET simavr libelf)
choose_part(AVR SIMAVR_FOUND "segsim avr" "libsimavr-dev libelf-dev")

find_path(VPI_INCLUDE_DIR vpi_user.h PATH_SUFFIXES iverilog)
choose_part(HDL VPI_INCLUDE_DIR "the HDL modules" "iverilog")

pkg_check_modules(CHECK QUIET IMPORTED_TARGET check)
choose_part(TESTS CHECK_FOUND "the tests" "check")
