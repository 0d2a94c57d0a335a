#include "chips/catalog.h"

#include "chips/families.h"

const struct chip_model *const chip_models[] = {
    &bu9795afv, &bu91797muf, &bu97931fv, &bu97941fv, &bu97501kv, NULL,
};

/* The name in full, with or without an ordering suffix: "-LB", "-ME2", "E2". */
static bool is_order_code(const char *name, const struct chip_model *model)
{
    return starts_ignoring_case(name, model->name);
}

const struct chip_model *find_chip(const char *name, struct error *error)
{
    const struct chip_model *found = NULL;
    size_t prefix_count = 0;
    struct spelling spelling = {.word = name};
    char names[128];
    struct text list = text_in(names, sizeof names);
    for (size_t i = 0; chip_models[i]; i++) {
        const struct chip_model *model = chip_models[i];
        if (is_order_code(name, model))
            return model;
        if (starts_ignoring_case(model->name, name)) {
            found = model;
            prefix_count++;
        }
        spelling_offer(&spelling, model->name);
        text_add(&list, "%s%s", i ? ", " : "", model->name);
    }
    if (prefix_count == 1)
        return found;
    if (prefix_count == 0 && spelling.best)
        fail(error, "unknown chip \"%s\"; did you mean %s? The chips are %s", name, spelling.best,
             names);
    else
        fail(error, "%s chip \"%s\"; the chips are %s", prefix_count ? "ambiguous" : "unknown",
             name, names);
    return NULL;
}

static const struct pin_run three_wire_pins[] = {THREE_WIRE_PINS};
static const struct pin_run i2c_pins[] = {I2C_PINS};

#define MONITOR(bus_name, bus_kind, bus_pins)                                                      \
    {                                                                                              \
        .name = (bus_name), .title = (bus_name), .summary = "", .pins = (bus_pins),                \
        .pin_run_count = COUNT_OF(bus_pins), .bus = (bus_kind), .input_low_percent = 30,           \
        .input_high_percent = 70, .supply = {.default_mv = {3300}},                                \
    }

const struct chip_model *bus_monitor(enum bus bus)
{
    static const struct chip_model monitors[] = {
        [BUS_SPI] = MONITOR("spi", BUS_SPI, three_wire_pins),
        [BUS_I2C] = MONITOR("i2c", BUS_I2C, i2c_pins),
    };
    return &monitors[bus];
}
