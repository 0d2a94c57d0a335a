cmake_minimum_required(VERSION 3.21)
project(lcd LANGUAGES C)

if(NOT TARGET segsim::segsim)
    find_package(segsim REQUIRED)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

add_executable(first_test first_test.c)
target_link_libraries(first_test PRIVATE segsim::segsim)

add_executable(test_lcd test_lcd.c lcd.c)
target_link_libraries(test_lcd PRIVATE segsim::segsim PkgConfig::CHECK)

enable_testing()
add_test(NAME example.first COMMAND first_test)
add_test(NAME example.lcd COMMAND test_lcd)
