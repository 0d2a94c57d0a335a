/* library edges REFRESHES | library idle SECONDS: prints the seconds that the work takes. */
#include "tests/bench/workload.h"

#include <segsim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HALF_PERIOD_NS = 500, IDLE_RUNS = 1000 };

static void bang_refresh(segsim *lcd, const uint8_t *bytes)
{
    segsim_set_pin(lcd, SEGSIM_CSB, false);
    for (int bit = 0; bit < 8 * REFRESH_BYTES; bit++) {
        segsim_set_pin(lcd, SEGSIM_SD, bytes[bit / 8] << bit % 8 & 0x80);
        segsim_delay_ns(lcd, HALF_PERIOD_NS);
        segsim_set_pin(lcd, SEGSIM_SCL, true);
        segsim_delay_ns(lcd, HALF_PERIOD_NS);
        segsim_set_pin(lcd, SEGSIM_SCL, false);
    }
    segsim_set_pin(lcd, SEGSIM_CSB, true);
    segsim_delay_ns(lcd, HALF_PERIOD_NS);
}

static double time_edges(segsim *lcd, long refreshes)
{
    uint8_t bytes[REFRESH_BYTES];
    uint32_t random = 1;
    double start = seconds_now();
    while (refreshes--) {
        next_refresh(bytes, &random);
        bang_refresh(lcd, bytes);
    }
    return seconds_now() - start;
}

/* Each run has a new chip, as a run may not outlast a century. */
static double time_idle(uint64_t seconds)
{
    double total = 0;
    for (int run = 0; run < IDLE_RUNS; run++) {
        segsim *lcd = segsim_open("bu9795afv", NULL, NULL, NULL);
        if (segsim_script(lcd, "spi EA FE F3 C8") != SEGSIM_OK)
            exit(EXIT_FAILURE);
        double start = seconds_now();
        segsim_delay_ns(lcd, seconds * 1000000000);
        total += seconds_now() - start;
        segsim_close(lcd);
    }
    return total / IDLE_RUNS;
}

int main(int argc, char **argv)
{
    segsim *lcd = segsim_open("bu9795afv", NULL, NULL, NULL);
    if (argc != 3 || !lcd)
        return EXIT_FAILURE;
    long amount = strtol(argv[2], NULL, 10);
    bool idle = strcmp(argv[1], "idle") == 0;
    printf("%.9f\n", idle ? time_idle((uint64_t)amount) : time_edges(lcd, amount));
    bool clean = segsim_count(lcd, SEGSIM_ERROR) == 0;
    segsim_close(lcd);
    return clean ? EXIT_SUCCESS : EXIT_FAILURE;
}
