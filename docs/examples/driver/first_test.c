#include <segsim.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    const uint8_t reset_and_digits[] = {0xEA, 0x04, 0x60, 0xDB, 0xF2, 0x66, 0, 0, 0, 0};
    const uint8_t display_on[] = {0xC8};
    segsim *lcd = segsim_open("bu9795afv", "clock", NULL, NULL);
    segsim_spi_transfer(lcd, reset_and_digits, NULL, sizeof reset_and_digits);
    segsim_spi_transfer(lcd, display_on, NULL, sizeof display_on);
    segsim_settle(lcd);
    fputs(segsim_report(lcd), stdout);
    bool passed = strcmp(segsim_text(lcd, "main"), "12:34") == 0;
    passed = passed && segsim_count(lcd, SEGSIM_WARNING) == 0;
    segsim_close(lcd);
    return passed ? 0 : 1;
}
