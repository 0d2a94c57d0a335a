/* A driver for a BU91797MUF behind the built-in `clock` panel, in portable C99. */
#ifndef LCD_H
#define LCD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum lcd_icon { LCD_BELL = 8, LCD_AM = 4, LCD_PM = 2, LCD_BATTERY = 1 };

/* All that the driver needs of a board. A test fills it in with segsim. */
struct lcd {
    void *board;
    /* Returns whether every byte was acknowledged. */
    bool (*i2c_write)(void *board, uint8_t address, const uint8_t *bytes, size_t count);
    void (*delay_us)(void *board, uint32_t microseconds);
};

/* Each returns false if the chip did not answer. */
bool lcd_start(const struct lcd *lcd);
bool lcd_show_time(const struct lcd *lcd, unsigned hours, unsigned minutes, unsigned seconds);
bool lcd_show_icons(const struct lcd *lcd, unsigned icons);

#endif
