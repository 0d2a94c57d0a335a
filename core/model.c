#include "core/model.h"

size_t field_count(const struct chip_register *layout)
{
    size_t count = 0;
    while (count < MAX_FIELDS && layout->fields[count].name)
        count++;
    return count;
}

unsigned register_mask(const struct chip_register *layout)
{
    unsigned mask = 0;
    for (size_t i = 0; i < field_count(layout); i++)
        mask |= layout->fields[i].mask;
    return mask;
}

unsigned field_value(const struct field *field, unsigned register_value)
{
    return bits_of(register_value, field->mask);
}

bool field_allows(const struct field *field, unsigned register_value)
{
    return !field->values[0] || field->values[field_value(field, register_value)];
}

void describe_register(const struct chip_register *layout, unsigned value, struct text *text)
{
    for (size_t i = 0; i < field_count(layout); i++) {
        const struct field *field = &layout->fields[i];
        unsigned number = field_value(field, value);
        text_add(text, "%s", i ? ", " : "");
        if (!field_allows(field, value))
            text_add(text, "%s %u, which is not defined", field->name, number);
        else if (field->values[0])
            text_add(text, "%s", field->values[number]);
        else
            text_add(text, "%s %02Xh", field->name, number);
    }
}

const struct command *find_command(const struct chip_model *model, unsigned opcode)
{
    const struct chip_family *family = model->family;
    for (size_t i = 0; i < family->command_count; i++) {
        const struct command *command = &family->commands[i];
        if ((opcode & command->mask) == command->bits && model_has(model, command->needs))
            return command;
    }
    return NULL;
}

/* The name in full, with or without an ordering suffix: "-LB", "-ME2", "E2". */
static bool is_order_code(const char *name, const struct chip_model *model)
{
    return starts_ignoring_case(name, model->name);
}

const struct chip_model *find_model(const struct chip_model *const *models, const char *name,
                                    struct error *error)
{
    const struct chip_model *found = NULL;
    size_t prefix_count = 0;
    struct spelling spelling = {.word = name};
    char names[128];
    struct text list = text_in(names, sizeof names);
    for (size_t i = 0; models[i]; i++) {
        const struct chip_model *model = models[i];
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
