#include "chips/catalog.h"

#include "chips/families.h"

const struct chip_model *const chip_models[] = {
    &bu9795afv, &bu91797muf, &bu97931fv, &bu97941fv, &bu97501kv, NULL,
};

const struct chip_model *find_chip(const char *name, struct error *error)
{
    return find_model(chip_models, name, error);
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
