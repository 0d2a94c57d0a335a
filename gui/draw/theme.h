/* The one theme. The accents follow Okabe and Ito's palette for colour-blind readers, and no
 * colour carries a meaning that a word or a shape does not also give. */
#pragma once

/* 0xRRGGBB */
enum shade {
    BACKDROP = 0x0E1116,
    PANE = 0x181C23,
    WELL = 0x11141A,
    RAISED = 0x262C36,
    HOVERED = 0x343C49,
    GRID = 0x242A33,
    RULE = 0x48525F,
    FAINT_INK = 0x76818F,
    SOFT_INK = 0xA3ADBA,
    INK = 0xE8EBF0,

    SKY = 0x56B4E9,    /* commons */
    ORANGE = 0xE69F00, /* segments */
    GREEN = 0x3DD6A3,  /* across the glass, and whatever is selected or done */
    PINK = 0xDD92BC,   /* the bus */
    YELLOW = 0xF0E442, /* warnings and cursors */
    VERMILION = 0xFF7A45,
    DEEP_GREEN = 0x00B57F, /* the selection on light glass */
    DEEP_BLUE = 0x0072B2,
};

enum style { TINY, SMALL, BODY, STRONG, CAPTION, CODE, SMALL_CODE, FIGURE, HEADLINE, STYLE_COUNT };

enum { GAP = 8, PADDING = 12, CORNER = 6, HEADING_HEIGHT = 32, BUTTON_HEIGHT = 24 };
