# Turns builtin/*.json into a C file, named in builtin_panels_source, whenever CMake runs.
file(GLOB panel_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/builtin/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${panel_files})

set(panel_arrays "")
set(panel_rows "")
foreach(panel_file IN LISTS panel_files)
    get_filename_component(panel_name ${panel_file} NAME_WE)
    file(READ ${panel_file} panel_bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," panel_bytes ${panel_bytes})
    string(APPEND panel_arrays "static const unsigned char ${panel_name}_json[] = {${panel_bytes}0};\n")
    string(APPEND panel_rows "    {\"${panel_name}\", (const char *)${panel_name}_json},\n")
endforeach()

set(builtin_panels_source ${CMAKE_CURRENT_BINARY_DIR}/builtin_panels.c)
file(CONFIGURE OUTPUT ${builtin_panels_source} @ONLY CONTENT [[
#include "panels/panel.h"

@panel_arrays@
const struct builtin_panel builtin_panels[] = {
@panel_rows@    {NULL, NULL},
};
]])
