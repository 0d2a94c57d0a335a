# The pipe from a running program to the window.
add_library(segsim_live STATIC live.c)
target_link_libraries(segsim_live PUBLIC segsim_engine)
