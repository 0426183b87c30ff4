/* The moves of the timeline, wrapped like text. Those of one column of the table share a plate. */
#include "gui/panels/parts.h"

#include "base/memory.h"
#include "gui/widgets/containers.h"

#include <math.h>
#include <stdlib.h>

enum { CHIP_HEIGHT = 26, ROW = 30, CHIP_PADDING = 11, NARROWEST = 26, PLATE_GAP = 6, RADIUS = 6 };

static const TextStyle CHIP_STYLE = {.face = FACE_MEDIUM, .align = ALIGN_CENTRE};

/* A word may have a million moves but has few different ones, so their widths are remembered. */
typedef struct Measured {
    Step step;
    float width;
} Measured;
enum { MEASURED_COUNT = 512 };

static float chip_width(Desk *desk, Measured *measured, Step step)
{
    Measured *slot = &measured[(step.move * 7 + (uint32_t)step.power) % MEASURED_COUNT];
    if (slot->width == 0 || slot->step.move != step.move || slot->step.power != step.power) {
        Text name = {0};
        notation_write_step(desk->subject->puzzle, step, &name);
        const float label = label_width(ui_list(desk->ui), text_get(&name), CHIP_STYLE);
        *slot = (Measured){step, fmaxf(NARROWEST, ceilf(label) + CHIP_PADDING)};
        text_free(&name);
    }
    return slot->width;
}

static void lay_out(Desk *desk, const Playback *playback, float width)
{
    Strip *strip = &desk->strip;
    const Solution *solution = &playback->solution;
    Measured measured[MEASURED_COUNT] = {0};
    free(strip->chips);
    *strip = (Strip){.chips = mem_alloc(solution->word.length, sizeof *strip->chips),
                     .revision = session_revisions(desk->session).playback,
                     .width = width,
                     .revealed = SIZE_MAX};
    Spot next = {0};
    size_t stage = 0;
    for (size_t i = 0; i < solution->word.length; i++) {
        const size_t before = stage;
        while (stage < solution->stage_count && playback->stage_ends[stage] <= i) {
            stage++;
        }
        const float chip = fminf(width, chip_width(desk, measured, solution->word.steps[i]));
        next.x += i > 0 && stage != before ? PLATE_GAP : 0;
        if (next.x + chip > width) {
            next = (Spot){0, next.y + ROW};
        }
        strip->chips[i] = (Rect){next.x, next.y, chip, CHIP_HEIGHT};
        next.x += chip;
    }
    strip->height = next.y + ROW;
}

static size_t first_chip_below(const Strip *strip, size_t count, float y)
{
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (strip->chips[middle].y < y) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Rect placed(Rect chip, Rect content)
{
    return (Rect){content.x + chip.x, content.y + chip.y, chip.width, chip.height};
}

static void draw_plates(Desk *desk, const Playback *playback, Rect content, size_t first,
                        size_t end)
{
    const Theme *theme = ui_theme(desk->ui);
    const Rect *chips = desk->strip.chips;
    const size_t current = playback_stage_of(playback, session_current_move(desk->session));
    while (first < end) {
        const size_t stage = playback_stage_of(playback, first);
        Rect plate = chips[first];
        while (++first < end && first < playback->stage_ends[stage] && chips[first].y == plate.y) {
            plate.width += chips[first].width;
        }
        draw_rect(ui_list(desk->ui), placed(plate, content), RADIUS,
                  stage == current ? theme->accent_soft : rgba_fade(theme->control, 0.6F));
    }
}

static const char *explain_chip(Desk *desk, const Playback *playback, size_t index)
{
    Text text = {0};
    text_printf(&text, "Move %zu: ", index + 1);
    notation_describe_step(desk->subject->puzzle, playback->solution.word.steps[index], &text);
    return ui_keep(desk->ui, &text);
}

static void show_chip(Desk *desk, const Playback *playback, Rect rect, size_t index)
{
    Ui *ui = desk->ui;
    const Theme *theme = ui_theme(ui);
    const size_t current = session_current_move(desk->session);
    const Response response = ui_sense(ui, ui_format(ui, "timeline/%zu", index), rect, 0);
    TextStyle style = CHIP_STYLE;
    style.colour = index < current ? theme->text_muted : theme->text;
    if (index == current) {
        draw_rect(ui_list(ui), rect, RADIUS, theme->accent);
        style.colour = theme->on_accent;
    } else if (response.hovered) {
        draw_rect(ui_list(ui), rect, RADIUS, theme->control_hover);
    }
    draw_label(ui_list(ui), rect, desk_step_name(desk, playback->solution.word.steps[index]),
               style);
    if (response.hovered) {
        ui_tooltip(ui, explain_chip(desk, playback, index));
        ui_set_cursor(ui, CURSOR_HAND);
    }
    if (response.clicked) {
        session_seek(desk->session, index);
    }
}

void strip_show(Desk *desk, Rect area)
{
    const Playback *playback = session_playback(desk->session);
    const size_t count = playback->solution.word.length;
    Strip *strip = &desk->strip;
    const float width = area.width - SCROLL_BAR_WIDTH;
    if (strip->revision != session_revisions(desk->session).playback || strip->width != width) {
        lay_out(desk, playback, width);
    }
    area.height = floorf(area.height / ROW) * ROW;
    const Rect content = ui_scroll_begin(desk->ui, "timeline", area, strip->height);

    /* The row after the current move's is kept in view too, to read ahead. */
    const size_t current = session_current_move(desk->session);
    if (count > 0 && current != strip->revealed) {
        Rect rows = placed(strip->chips[current < count ? current : count - 1], content);
        rows.height = fminf(2 * ROW, content.y + strip->height - rows.y);
        ui_scroll_reveal(desk->ui, rows);
        strip->revealed = current;
    }
    const size_t first = first_chip_below(strip, count, area.y - content.y - CHIP_HEIGHT);
    const size_t end = first_chip_below(strip, count, area.y - content.y + area.height);
    if (playback->solution.stage_count > 0) {
        draw_plates(desk, playback, content, first, end);
    }
    for (size_t i = first; i < end; i++) {
        show_chip(desk, playback, placed(strip->chips[i], content), i);
    }
    ui_scroll_end(desk->ui);
}
