/* Where the blocks' clocks come from: the oscillator, or the clock pin. */
#include "core/blocks.h"
#include "core/control.h"

/* Assumed: a clock with no edge for this long has stopped. */
#define CLOCK_SILENCE_NS (10 * NS_PER_MS)

enum { CYCLES_IN_BATCH = 16, LOW_VDD_MV = 3300, HIGH_VDD_MV = 5000 };

uint32_t chip_oscillator_hz(const struct chip *chip)
{
    const struct oscillator_limits *limits = &chip->model->oscillator;
    switch (chip->setup.oscillator) {
    case OSCILLATOR_MIN:
        return limits->min_hz;
    case OSCILLATOR_MAX:
        return limits->max_hz;
    case OSCILLATOR_STATED:
        return chip->setup.oscillator_hz;
    default:
        break;
    }
    int32_t above_mv = MIN_OF(chip->power.mv[RAIL_VDD], HIGH_VDD_MV) - LOW_VDD_MV;
    if (!limits->typical_at_5v_hz || above_mv <= 0)
        return limits->typical_hz;
    return limits->typical_hz + (limits->typical_at_5v_hz - limits->typical_hz) *
                                    (uint32_t)above_mv / (HIGH_VDD_MV - LOW_VDD_MV);
}

double external_clock_hz(const struct chip *chip)
{
    const struct external_clock *external = &chip->external;
    if (external->generator.hz)
        return external->generator.hz;
    if (external->rise_ns == external->first_rise_ns || external->cycles == 0 ||
        chip->now_ns - external->edge_ns >= CLOCK_SILENCE_NS)
        return 0;
    return (double)external->cycles * NS_PER_S /
           (double)(external->rise_ns - external->first_rise_ns);
}

bool chip_scan_is_frozen(const struct chip *chip)
{
    return chip->drive.running && chip->settings.external_clock && chip->external.missed;
}

double chip_frame_hz(const struct chip *chip)
{
    const struct settings *settings = &chip->settings;
    double hz = settings->external_clock ? external_clock_hz(chip) : chip_oscillator_hz(chip);
    return settings->shape.clocks ? hz / settings->shape.clocks : 0;
}

bool clock_pin_high(const struct chip *chip)
{
    const struct clock *generator = &chip->external.generator;
    return generator->hz ? clock_ticks_at(generator, chip->now_ns) % 2
                         : input_high(chip, INPUT_CLOCK);
}

int64_t chip_next_clock_edge(const struct chip *chip)
{
    const struct clock *generator = &chip->external.generator;
    return clock_time_of(generator, clock_ticks_at(generator, chip->now_ns) + 1);
}

static void tune(const struct chip *chip, struct clock *clock, bool external)
{
    const struct clock *generator = &chip->external.generator;
    uint32_t hz = external ? generator->hz : chip_oscillator_hz(chip);
    if (external && hz && (clock->hz != hz || clock->origin_ns != generator->origin_ns))
        clock_retune(clock, chip->now_ns, hz, generator->origin_ns);
    else if (clock->hz != hz)
        clock_retune(clock, chip->now_ns, hz, chip->now_ns);
}

void timebase_start(const struct chip *chip, struct clock *clock, bool external)
{
    *clock = (struct clock){.origin_ns = chip->now_ns};
    tune(chip, clock, external);
}

static bool scan_needs_clock_pin(const struct chip *chip)
{
    return chip->settings.external_clock &&
           (chip->drive.running || chip->keys.state == KEYS_SCANNING);
}

static bool clock_pin_is_needed(const struct chip *chip)
{
    return scan_needs_clock_pin(chip) ||
           (chip->settings.pwm == PWM_EXTERNAL && chip->settings.pwm_width);
}

/* The frequency is known to lie between the two given. Returns whether it could be judged. */
static bool check_frequency(struct chip *chip, double lowest_hz, double highest_hz)
{
    const struct oscillator_limits *limits = &chip->model->oscillator;
    const char *name = pin_at(chip->model, PIN_INPUT, INPUT_CLOCK).name;
    double hz = (lowest_hz + highest_hz) / 2;
    double min_hz = (double)limits->external_hz.min;
    double max_hz = (double)limits->external_hz.max;
    if (!scan_needs_clock_pin(chip)) {
        bool unused = chip->drive.running && limits->idle_input_low;
        if (unused)
            chip_report(chip, CLOCK_UNUSED, 0, "%s runs at %s, but the oscillator is selected",
                        name, format_hertz(hz).text);
        return unused;
    }
    if (limits->external_hz.max && (highest_hz < min_hz || lowest_hz > max_hz))
        chip_report(chip, CLOCK_RANGE, 0, "%s runs at %s; its range is %s to %s", name,
                    format_hertz(hz).text, format_hertz(min_hz).text, format_hertz(max_hz).text);
    return true;
}

/* Assumed: a block changes its source at once, in the middle of a frame if need be. */
void timebase_follow(struct chip *chip)
{
    struct external_clock *external = &chip->external;
    tune(chip, &chip->drive.clock, chip->settings.external_clock);
    tune(chip, &chip->keys.clock, chip->settings.external_clock);
    tune(chip, &chip->pwm.clock, chip->settings.pwm == PWM_EXTERNAL);

    if (!clock_pin_is_needed(chip)) {
        external->needed_ns = NEVER_NS;
        external->missed = false;
    } else if (external->needed_ns == NEVER_NS) {
        external->needed_ns = chip->now_ns;
        external->generator_checked = false;
    }
    if (external->generator.hz && !external->generator_checked)
        external->generator_checked =
            check_frequency(chip, external->generator.hz, external->generator.hz);
}

void timebase_generate(struct chip *chip, uint32_t hz, bool checked)
{
    struct external_clock *external = &chip->external;
    if (hz == external->generator.hz)
        return;
    bool high = hz && clock_pin_high(chip);
    chip->inputs &= ~BIT(INPUT_CLOCK);
    *external = (struct external_clock){
        .generator = {.hz = hz, .origin_ns = chip->now_ns, .origin_tick = high},
        .edge_ns = chip->now_ns,
        .rise_ns = LONG_AGO_NS,
        .needed_ns = external->needed_ns,
        .generator_checked = checked,
    };
    if (chip->settings.external_clock || chip->settings.pwm != PWM_OFF)
        chip->changed_ns = chip->now_ns;
    chip_reconfigure(chip);
}

void chip_generate_clock(struct chip *chip, uint32_t hz)
{
    if (chip->bonded_inputs & BIT(INPUT_CLOCK))
        timebase_generate(chip, hz, false);
}

static void check_duty(struct chip *chip)
{
    const struct external_clock *external = &chip->external;
    struct span percent = chip->model->oscillator.external_duty_percent;
    int64_t doubt_ns = MIN_OF(2 * chip->resolution_ns, CLOCK_SILENCE_NS);
    if (percent.max && external->period_ns && scan_needs_clock_pin(chip) &&
        (100 * (external->high_ns + doubt_ns) < percent.min * external->period_ns ||
         100 * (external->high_ns - doubt_ns) > percent.max * external->period_ns))
        chip_report(chip, CLOCK_RANGE, 0, "%s is high for %d%% of a cycle; its range is %d to %d%%",
                    pin_at(chip->model, PIN_INPUT, INPUT_CLOCK).name,
                    (int)(100 * external->high_ns / external->period_ns), (int)percent.min,
                    (int)percent.max);
}

static void measure_cycle(struct chip *chip)
{
    struct external_clock *external = &chip->external;
    int64_t now_ns = chip->now_ns;
    if (now_ns - external->rise_ns >= 2 * CLOCK_SILENCE_NS) {
        external->first_rise_ns = external->batch_start_ns = external->rise_ns = now_ns;
        external->cycles = external->period_ns = 0;
        return;
    }
    external->period_ns = now_ns - external->rise_ns;
    external->high_ns = external->edge_ns - external->rise_ns;
    external->rise_ns = now_ns;
    if (++external->cycles % CYCLES_IN_BATCH == 0) {
        double batch_ns = (double)(now_ns - external->batch_start_ns);
        double doubt_ns = (double)chip->resolution_ns + 1;
        double cycle_ns_hz = (double)CYCLES_IN_BATCH * NS_PER_S;
        check_frequency(chip, cycle_ns_hz / (batch_ns + doubt_ns),
                        cycle_ns_hz / MAX_OF(batch_ns - doubt_ns, 1));
        check_duty(chip);
        external->batch_start_ns = now_ns;
    }
}

void timebase_take_edge(struct chip *chip)
{
    struct external_clock *external = &chip->external;
    if (external->generator.hz) {
        uint32_t inputs = chip->inputs;
        timebase_generate(chip, 0, false);
        chip->inputs = inputs;
    }
    if (input_high(chip, INPUT_CLOCK))
        measure_cycle(chip);
    bool after_silence = chip->now_ns - external->edge_ns >= CLOCK_SILENCE_NS;
    if (external->missed || (after_silence && chip->settings.pwm == PWM_FOLLOWS_PIN))
        chip->changed_ns = chip->now_ns;
    external->edge_ns = chip->now_ns;
    external->missed = false;

    if (chip->settings.external_clock) {
        clock_tick(&chip->drive.clock, chip->now_ns);
        clock_tick(&chip->keys.clock, chip->now_ns);
    }
    if (chip->settings.pwm == PWM_EXTERNAL)
        clock_tick(&chip->pwm.clock, chip->now_ns);
    if (chip->settings.pwm == PWM_EXTERNAL || chip->settings.pwm == PWM_FOLLOWS_PIN)
        chip_disturb_outputs(chip);
    chip_schedule(chip);
    while (chip->due_ns <= chip->now_ns)
        chip_step(chip);
}

int64_t timebase_due_ns(const struct chip *chip)
{
    const struct external_clock *external = &chip->external;
    if (external->needed_ns == NEVER_NS || external->generator.hz || external->missed)
        return NEVER_NS;
    return MAX_OF(external->needed_ns, external->edge_ns) + CLOCK_SILENCE_NS;
}

void timebase_step(struct chip *chip)
{
    chip->external.missed = true;
    chip->changed_ns = chip->now_ns;
    chip_report(chip, CLOCK_MISSING, 0, "%s has had no edge for %s, while %s",
                pin_at(chip->model, PIN_INPUT, INPUT_CLOCK).name,
                format_time(CLOCK_SILENCE_NS).text,
                !scan_needs_clock_pin(chip) ? "the LED's PWM counts it"
                : !chip->drive.running      ? "the key scan counts it"
                : chip->settings.driving    ? "the display runs from it"
                                            : "the display-off sequence still needs it");
}
