# Writes a C file that holds FOLDER/*.json as the table that HEADER declares, whenever CMake runs.
# Each row is a file's name and its text; a row of NULLs ends the table.
function(embed_json source folder header table)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/*.json)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    set(arrays "")
    set(rows "")
    foreach(file IN LISTS files)
        get_filename_component(name ${file} NAME_WE)
        string(MAKE_C_IDENTIFIER json_${name} array)
        file(READ ${file} bytes HEX)
        string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
        string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}0};\n")
        string(APPEND rows "    {\"${name}\", (const char *)${array}},\n")
    endforeach()
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "@header@"

@arrays@
const @table@[] = {
@rows@    {NULL, NULL},
};
]])
endfunction()
