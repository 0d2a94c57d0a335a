/* The built-in icons. */
#pragma once

#include "panels/shape.h"

/* Where automatic layout puts a thing that has no position. */
enum role {
    ROLE_STATUS,     /* in the rows above the digits */
    ROLE_FIELD,      /* digits */
    ROLE_FIRST_UNIT, /* after the first row of digits */
    ROLE_LAST_UNIT,  /* after the last */
    ROLE_RULE,       /* under the first row, as wide as the digits */
    ROLE_FOOTER,     /* in the rows below the digits */
};

struct symbol {
    const char *name;
    const char *aliases; /* lower case, each between spaces */
    double width;        /* of a drawing 24 high */
    const char *filled;
    const char *stroked;
    enum role role;
};

/* Ends with a NULL name. */
extern const struct symbol symbols[];

/* By name or alias. Case, spaces, hyphens and underscores don't matter. NULL if there is none. */
const struct symbol *find_symbol(const char *name);
struct artwork symbol_artwork(const struct symbol *symbol);
