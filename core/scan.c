/* Which RAM bit reaches which crossing. */
#include "core/blocks.h"

/* A COM pin that the duty has no slot for repeats another: COM1 at 1/3 duty, COM0 when static. */
unsigned slot_of_common(unsigned duty, unsigned common)
{
    return common < duty ? common : duty / 2;
}

static bool last_common_is_segment(const struct chip_model *model, unsigned duty)
{
    return model->last_common_as_segment && duty < MAX_COMMONS;
}

/* The segment output whose pin is a common at this duty, so that the addresses skip it; or 0. */
static unsigned segment_lost_to_common(const struct chip_model *model, unsigned duty)
{
    return last_common_is_segment(model, duty) ? 0 : model->last_common_as_segment;
}

int segment_address(const struct chip_model *model, unsigned duty, unsigned segment)
{
    unsigned lost = segment_lost_to_common(model, duty);
    if (segment >= model->ram_size)
        return -1;
    if (!lost || segment < lost)
        return (int)segment;
    return segment == lost ? -1 : (int)segment - 1;
}

uint64_t segments_at_duty(const struct chip *chip, unsigned duty)
{
    unsigned lost = segment_lost_to_common(chip->model, duty);
    return chip->active_segments & ~(lost ? BIT64(lost) : 0);
}

static unsigned commons_at_duty(const struct chip *chip, unsigned duty)
{
    return last_common_is_segment(chip->model, duty) ? MAX_COMMONS - 1 : MAX_COMMONS;
}

static unsigned present_duty(const struct chip *chip)
{
    return chip->drive.running ? chip->drive.frame.shape.duty : chip->settings.shape.duty;
}

uint64_t chip_active_segments(const struct chip *chip)
{
    return segments_at_duty(chip, present_duty(chip));
}

unsigned chip_active_commons(const struct chip *chip)
{
    return commons_at_duty(chip, present_duty(chip));
}

/* One common's bit of every address, as a mask of segment outputs. */
static uint64_t gather_row(const struct chip *chip, const uint8_t *groups, unsigned duty,
                           unsigned slot)
{
    uint64_t row = 0;
    for (unsigned address = 0; address < chip->model->ram_size; address++)
        row |= (uint64_t)((groups[address] & COMMON_BIT(slot)) != 0) << address;
    unsigned lost = segment_lost_to_common(chip->model, duty);
    if (lost) {
        uint64_t below = BIT64(lost) - 1;
        row = (row & below) | (row & ~below) << 1;
    }
    return row;
}

void scan_slot(const struct chip *chip, unsigned slot, bool blink_blank, struct frame *frame)
{
    const struct settings *settings = &chip->settings;
    unsigned duty = frame->shape.duty;
    uint64_t lit = settings->pixels == PIXELS_ALL_ON ? UINT64_MAX : 0;
    uint64_t undefined = 0;
    if (settings->pixels == PIXELS_FROM_RAM) {
        lit = gather_row(chip, chip->ram[RAM_DISPLAY].value, duty, slot);
        undefined = gather_row(chip, chip->ram[RAM_DISPLAY].undefined, duty, slot);
    }

    /* Assumed: blink blanks all-pixels-on too. */
    uint64_t blinks = settings->blink_clocks || blink_blank ? UINT64_MAX : 0;
    uint64_t may_blink = 0;
    if (blinks && chip->model->has_blink_ram) {
        blinks = gather_row(chip, chip->ram[RAM_BLINK].value, duty, slot);
        may_blink = gather_row(chip, chip->ram[RAM_BLINK].undefined, duty, slot);
    }
    uint64_t blinking = lit & blinks;
    if (blink_blank) {
        undefined = (undefined & ~blinks) | ((lit | undefined) & may_blink);
        lit &= ~blinks;
    }

    uint64_t active = segments_at_duty(chip, duty);
    for (unsigned common = 0; common < commons_at_duty(chip, duty); common++) {
        if (slot_of_common(duty, common) == slot) {
            frame->lit.row[common] = lit & active;
            frame->undefined.row[common] = undefined & active;
            frame->blinking.row[common] = blinking & active;
        }
    }
}
