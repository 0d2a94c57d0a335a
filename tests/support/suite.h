#pragma once

#include <check.h>

/* Each test program defines this; support/main.c runs what it adds. */
void add_tests(TCase *tests);
