#include <segsim.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    /* Reset, display on, then the whole glass from address 04h. */
    const uint8_t bytes[] = {0xEA, 0xC8, 0x04, 0x60, 0xDB, 0xF2, 0x66, 0, 0, 0, 0};
    segsim *lcd = segsim_open("bu9795afv", "clock", NULL, NULL);
    segsim_spi_transfer(lcd, bytes, NULL, sizeof bytes);
    segsim_settle(lcd);
    fputs(segsim_report(lcd), stdout);
    bool passed = strcmp(segsim_text(lcd, "main"), "12:34") == 0;
    passed = passed && segsim_count(lcd, SEGSIM_WARNING) == 0;
    segsim_close(lcd);
    return passed ? 0 : 1;
}
