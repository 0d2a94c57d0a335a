#include "gui/draw/traces.h"

#include <math.h>

#define TRACE_THICKNESS 2.0
#define SHADING 0.16
enum { NARROWEST_SLOT = 5, NARROWEST_BYTE = 20 };

static struct box columns_box(struct box box, int first, int end)
{
    return (struct box){box.x + box.width * first / COLUMNS, box.y,
                        box.width * (end - first) / COLUMNS, box.height};
}

static unsigned marks_at(const struct scope *scope, int index)
{
    const struct column *column = scope_column(scope, index);
    return column ? column->marks : 0;
}

double level_y(const struct trace *trace, struct box box, int32_t level)
{
    double share = (double)(level - trace->bottom) / (trace->top - trace->bottom);
    return box_bottom(box) - box.height * clamped(share, 0, 1);
}

static bool same_extent(const struct column *a, const struct column *b, size_t lane)
{
    return b && a->lane[lane].low == b->lane[lane].low && a->lane[lane].high == b->lane[lane].high;
}

/* Every stretch of equal columns is one box: flat for a level, tall for an edge or a blur. */
static void draw_stretches(struct canvas *canvas, const struct scope *scope,
                           const struct trace *trace, struct box box, bool to_zero)
{
    double thickness = to_zero ? 0 : trace->top > 1 ? TRACE_THICKNESS : 1;
    for (int first = 0, end = 1; first < COLUMNS; first = end++) {
        const struct column *column = scope_column(scope, first);
        if (!column)
            continue;
        while (same_extent(column, scope_column(scope, end), trace->lane))
            end++;
        struct extent extent = column->lane[trace->lane];
        double top = level_y(trace, box, to_zero ? MAX_OF(extent.high, 0) : extent.high);
        double bottom = level_y(trace, box, to_zero ? MIN_OF(extent.low, 0) : extent.low);
        struct box part = columns_box(box, first, end);
        part = (struct box){part.x, top - thickness / 2, MAX_OF(part.width, thickness),
                            bottom - top + thickness};
        if (part.height > 0)
            fill_box(canvas, part, trace->shade, to_zero ? SHADING : 1);
    }
}

void draw_trace(struct canvas *canvas, const struct scope *scope, const struct trace *trace,
                struct box box)
{
    if (trace->shaded)
        draw_stretches(canvas, scope, trace, box, true);
    draw_stretches(canvas, scope, trace, box, false);
}

static int count_marks(const struct scope *scope, enum mark mark)
{
    int count = 0;
    for (int index = 0; index < COLUMNS; index++)
        count += (marks_at(scope, index) & mark) != 0;
    return count;
}

static void draw_slot(struct canvas *canvas, const struct scope *scope, struct pin common,
                      struct box label, struct box plot)
{
    bool selected = common.index == scope->pins[LANE_COMMON].index;
    if (selected)
        fill_box(canvas, plot, SKY, 0.07);
    if (label.width < NARROWEST_SLOT)
        return;
    fill_box(canvas, inset(label, 1, 1), selected ? SKY : SOFT_INK, selected ? 0.3 : 0.1);
    if (text_width(canvas, TINY, common.name) + 4 < label.width)
        write_text(canvas, label, (struct pen){TINY, selected ? INK : FAINT_INK, CENTRE},
                   common.name);
}

void draw_scan_marks(struct canvas *canvas, const struct scope *scope,
                     const struct chip_model *model, struct box labels, struct box plot)
{
    if (count_marks(scope, MARK_SLOT) * NARROWEST_SLOT > plot.width) {
        write_text(canvas, labels, (struct pen){TINY, FAINT_INK, CENTRE},
                   "zoom in to see frames and slots");
        return;
    }
    for (int first = 0, end = 1; first < COLUMNS; first = end++) {
        if (!(marks_at(scope, first) & MARK_SCANNING))
            continue;
        while ((marks_at(scope, end) & (MARK_SCANNING | MARK_SLOT)) == MARK_SCANNING)
            end++;
        struct box slot = columns_box(plot, first, end);
        draw_slot(canvas, scope, pin_at(model, PIN_COMMON, scope_column(scope, first)->slot),
                  columns_box(labels, first, end), slot);
        if (marks_at(scope, first) & MARK_FRAME)
            fill_box(canvas, (struct box){slot.x, labels.y, 1, box_bottom(plot) - labels.y},
                     FAINT_INK, 1);
    }
}

static void draw_byte(struct canvas *canvas, const struct column *column, struct box box)
{
    if (box.width >= NARROWEST_SLOT)
        fill_box(canvas, (struct box){box_right(box) - 1, box.y, 2, box.height}, WELL, 1);
    if (box.width < NARROWEST_BYTE)
        return;
    char label[48];
    struct text text = text_in(label, sizeof label);
    text_add(&text, "%02X%s%s", column->byte, column->meaning ? " " : "",
             column->meaning ? column->meaning : "");
    if (is_inside(box, canvas->pointer))
        set_tip(canvas, "%s", label);
    if (text_width(canvas, SMALL_CODE, label) + 4 > box.width)
        label[2] = '\0';
    write_text(canvas, box, (struct pen){SMALL_CODE, INK, CENTRE}, label);
}

void draw_decoded_bus(struct canvas *canvas, const struct scope *scope, struct box box)
{
    for (int first = 0, end = 1; first < COLUMNS; first = end++) {
        if (!(marks_at(scope, first) & MARK_TRANSFER))
            continue;
        while (marks_at(scope, end) & MARK_TRANSFER)
            end++;
        fill_box(canvas, columns_box(box, first, end), PINK, 0.35);
    }

    for (int first = 0, index = 0; index < COLUMNS; index++) {
        unsigned marks = marks_at(scope, index);
        if (marks & MARK_BYTE)
            draw_byte(canvas, scope_column(scope, index), columns_box(box, first, index));
        if (marks & (MARK_BYTE | MARK_BEGIN))
            first = index;
    }
}
