#include "core/pins.h"

#include "core/model.h"

#include <string.h>

static unsigned run_length(const struct pin_run *run)
{
    return MAX_OF(run->count, 1U);
}

static unsigned index_in_run(const struct pin_run *run, unsigned position)
{
    return run->descending ? run->first_index - position : run->first_index + position;
}

static struct pin pin_in_run(const struct pin_run *run, unsigned position)
{
    struct pin pin = {.kind = run->kind,
                      .index = (uint8_t)index_in_run(run, position),
                      .second_function = run->second_function};
    size_t length = strlen(run->name);
    memcpy(pin.name, run->name, length);
    unsigned number = run->first_number + position;
    if (run->count && number >= 10)
        pin.name[length++] = (char)('0' + number / 10);
    if (run->count)
        pin.name[length] = (char)('0' + number % 10);
    return pin;
}

size_t list_pins(const struct chip_model *model, struct pin pins[MAX_PINS])
{
    size_t count = 0;
    for (size_t r = 0; r < model->pin_run_count; r++)
        for (unsigned i = 0; i < run_length(&model->pins[r]); i++)
            pins[count++] = pin_in_run(&model->pins[r], i);
    return count;
}

bool find_pin(const struct chip_model *model, const char *name, struct pin *pin)
{
    for (size_t r = 0; r < model->pin_run_count; r++) {
        const struct pin_run *run = &model->pins[r];
        if (!starts_ignoring_case(name, run->name))
            continue;
        for (unsigned i = 0; i < run_length(run); i++) {
            struct pin candidate = pin_in_run(run, i);
            if (equal_ignoring_case(candidate.name, name)) {
                *pin = candidate;
                return true;
            }
        }
    }
    return false;
}

struct pin pin_at(const struct chip_model *model, enum pin_kind kind, unsigned index)
{
    for (size_t r = 0; r < model->pin_run_count; r++) {
        const struct pin_run *run = &model->pins[r];
        if (run->kind != kind || run->second_function)
            continue;
        for (unsigned i = 0; i < run_length(run); i++)
            if (index_in_run(run, i) == index)
                return pin_in_run(run, i);
    }
    return (struct pin){.kind = kind, .index = (uint8_t)index};
}

uint64_t bonded_pins(const struct chip_model *model, enum pin_kind kind)
{
    uint64_t mask = 0;
    for (size_t r = 0; r < model->pin_run_count; r++) {
        const struct pin_run *run = &model->pins[r];
        if (run->kind == kind && !run->second_function)
            mask |= (BIT64(run_length(run)) - 1) << run->first_index;
    }
    return mask;
}

static struct pin as_segment(const struct chip_model *model, struct pin pin)
{
    if (model->last_common_as_segment && pin.kind == PIN_COMMON && pin.index == MAX_COMMONS - 1)
        return (struct pin){.kind = PIN_SEGMENT, .index = model->last_common_as_segment};
    return pin;
}

bool same_wire(const struct chip_model *model, struct pin a, struct pin b)
{
    a = as_segment(model, a);
    b = as_segment(model, b);
    return a.kind == b.kind && a.index == b.index;
}

int32_t output_level(const struct outputs *outputs, struct pin pin)
{
    switch (pin.kind) {
    case PIN_COMMON:
        return outputs->common_mv[pin.index];
    case PIN_SEGMENT:
        return outputs->segment_mv[pin.index];
    case PIN_SUPPLY:
        return outputs->supply_mv[pin.index];
    default:
        return (int32_t)(outputs->logic >> pin.index & 1);
    }
}
