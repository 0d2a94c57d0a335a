#include "core/clock.h"

/* Whole seconds and the rest are scaled apart, as a year's ticks times 10^9 overflows 64 bits. */

int64_t clock_ticks_at(const struct clock *clock, int64_t time_ns)
{
    int64_t rate = 2 * (int64_t)clock->hz;
    int64_t elapsed_ns = time_ns - clock->origin_ns;
    return clock->origin_tick + elapsed_ns / NS_PER_S * rate +
           elapsed_ns % NS_PER_S * rate / NS_PER_S;
}

int64_t clock_time_of(const struct clock *clock, int64_t tick)
{
    int64_t rate = 2 * (int64_t)clock->hz;
    int64_t ticks = tick - clock->origin_tick;
    if (ticks <= 0)
        return clock->origin_ns;
    if (rate == 0)
        return NEVER_NS;
    return clock->origin_ns + ticks / rate * NS_PER_S + (ticks % rate * NS_PER_S + rate - 1) / rate;
}

void clock_retune(struct clock *clock, int64_t now_ns, uint32_t hz, int64_t phase_ns)
{
    int64_t ticks = clock_ticks_at(clock, now_ns);
    *clock = (struct clock){.hz = hz, .origin_ns = phase_ns};
    clock->origin_tick = ticks - clock_ticks_at(clock, now_ns);
}

void clock_tick(struct clock *clock, int64_t now_ns)
{
    clock->origin_ns = now_ns;
    clock->origin_tick++;
}
