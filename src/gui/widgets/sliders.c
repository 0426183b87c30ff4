/* Controls that show or set an amount. */
#include "gui/widgets/context.h"
#include "gui/widgets/controls.h"

#include <math.h>

enum { KNOB_RADIUS = 7, TRACK_HEIGHT = 4, KEY_STEPS = 20, TICK_ROOM = 4 };

static float slider_x(Rect track, Slider slider, double value)
{
    double span = slider.high - slider.low;
    float fraction = span > 0 ? (float)((value - slider.low) / span) : 0;
    return track.x + track.width * clamp(fraction, 0, 1);
}

static double value_from_keys(Ui *ui, Slider slider, double value)
{
    double step = slider.step > 0 ? slider.step : (slider.high - slider.low) / KEY_STEPS;
    if (ui_shortcut(ui, SDLK_LEFT, 0)) {
        return value - step;
    }
    if (ui_shortcut(ui, SDLK_RIGHT, 0)) {
        return value + step;
    }
    if (ui_shortcut(ui, SDLK_HOME, 0)) {
        return slider.low;
    }
    return ui_shortcut(ui, SDLK_END, 0) ? slider.high : value;
}

static Response sense_slider(Ui *ui, const char *id, Rect rect, Slider slider, double *value)
{
    Response response = ui_sense(
        ui, id, rect, slider.disabled ? SENSE_DISABLED : SENSE_FOCUS | SENSE_NO_CLICK_KEYS);
    Rect track = rect_inset(rect, KNOB_RADIUS, 0);
    double wanted = response.focused ? value_from_keys(ui, slider, *value) : *value;
    if (response.held && track.width > 0) {
        wanted =
            slider.low + (slider.high - slider.low) * (response.pointer.x - track.x) / track.width;
    }
    if (wanted != *value) {
        if (slider.step > 0) {
            wanted = slider.low + slider.step * round((wanted - slider.low) / slider.step);
        }
        *value = fmax(slider.low, fmin(wanted, slider.high));
    }
    return response;
}

static void draw_knob(Ui *ui, Spot centre, Response response)
{
    if (response.hovered || response.held) {
        draw_circle(ui->list, centre, KNOB_RADIUS + 4, ui->theme->accent_soft);
    }
    draw_circle(ui->list, (Spot){centre.x, centre.y + 0.5F}, KNOB_RADIUS + 1, (Rgba){0, 0, 0, 70});
    draw_circle(ui->list, centre, KNOB_RADIUS, ui->theme->on_accent);
    if (response.focused) {
        Rect knob = {centre.x, centre.y, 0, 0};
        ui_focus_ring(ui, rect_inset(knob, -KNOB_RADIUS, -KNOB_RADIUS), KNOB_RADIUS);
    }
}

bool ui_slider(Ui *ui, const char *id, Rect rect, Slider slider, double *value)
{
    const Theme *theme = ui->theme;
    double before = *value;
    Response response = sense_slider(ui, id, rect, slider, value);
    Rect track = rect_centred(rect, fmaxf(0, rect.width - 2 * KNOB_RADIUS), TRACK_HEIGHT);
    track.y = roundf(track.y);
    draw_rect(ui->list, track, TRACK_HEIGHT,
              slider.disabled ? theme->control : theme->control_hover);
    float last_tick = -INFINITY;
    for (size_t i = 0; i < slider.tick_count; i++) {
        float x = slider_x(track, slider, slider.ticks[i]);
        if (fabsf(x - last_tick) >= TICK_ROOM) {
            draw_rect(ui->list, (Rect){x - 0.5F, track.y + TRACK_HEIGHT + 3, 1, 3}, 0,
                      theme->text_faint);
            last_tick = x;
        }
    }
    if (!slider.disabled) {
        float x = slider_x(track, slider, *value);
        draw_rect(ui->list, (Rect){track.x, track.y, x - track.x, TRACK_HEIGHT}, TRACK_HEIGHT,
                  theme->accent_hover);
        draw_knob(ui, (Spot){x, rect_centre(track).y}, response);
    }
    return *value != before;
}

static Rgba from_hsv(const float hsv[3])
{
    uint8_t channels[3];
    for (size_t i = 0; i < 3; i++) {
        float sextant = fmodf(5 - 2 * (float)i + 6 * hsv[0], 6);
        float level = hsv[2] * (1 - hsv[1] * clamp(fminf(sextant, 4 - sextant), 0, 1));
        channels[i] = (uint8_t)lroundf(level * UINT8_MAX);
    }
    return (Rgba){channels[0], channels[1], channels[2], UINT8_MAX};
}

static void to_hsv(Rgba colour, float hsv[3])
{
    float red = colour.red;
    float green = colour.green;
    float blue = colour.blue;
    float high = fmaxf(red, fmaxf(green, blue));
    float range = high - fminf(red, fminf(green, blue));
    if (range > 0) {
        float sextant = high == red     ? (green - blue) / range + 6
                        : high == green ? (blue - red) / range + 2
                                        : (red - green) / range + 4;
        hsv[0] = fmodf(sextant, 6) / 6;
    }
    hsv[1] = high > 0 ? range / high : 0;
    hsv[2] = high / UINT8_MAX;
}

static void draw_spectrum(DrawList *list, Rect track, const float hsv[3], size_t bar)
{
    enum { PARTS = 6 };
    Rgba stops[PARTS + 1];
    for (size_t i = 0; i <= PARTS; i++) {
        float stop[3] = {hsv[0], bar == 0 ? 1 : hsv[1], bar == 0 ? 1 : hsv[2]};
        stop[bar] = (float)i / PARTS;
        stops[i] = from_hsv(stop);
    }
    Rect ends = rect_inset(track, -KNOB_RADIUS, 0);
    draw_rect(list, rect_column(ends, 0, 2, 0), track.height, stops[0]);
    draw_rect(list, rect_column(ends, 1, 2, 0), track.height, stops[PARTS]);
    for (size_t i = 0; i < PARTS; i++) {
        draw_gradient(list, rect_column(track, i, PARTS, 0), stops[i], stops[i + 1], false);
    }
}

bool ui_colour_picker(Ui *ui, const char *id, Rect rect, Rgba *colour)
{
    /* The bars keep their own values, since a grey has no hue to read back. */
    float *hsv = ui_memory(ui, id)->values;
    Rgba kept = from_hsv(hsv);
    if (kept.red != colour->red || kept.green != colour->green || kept.blue != colour->blue) {
        to_hsv(*colour, hsv);
    }
    bool changed = false;
    for (size_t bar = 0; bar < 3; bar++) {
        Rect row = rect_row(rect, bar, 3, 0);
        Slider slider = {.high = 1};
        double value = ui_memory(ui, id)->values[bar];
        Response response = sense_slider(ui, ui_format(ui, "%s/%zu", id, bar), row, slider, &value);
        hsv = ui_memory(ui, id)->values;
        changed = changed || (float)value != hsv[bar];
        hsv[bar] = (float)value;
        Rect track = rect_centred(row, row.width - 2 * KNOB_RADIUS, 10);
        draw_spectrum(ui->list, track, hsv, bar);
        draw_knob(ui, (Spot){slider_x(track, slider, value), rect_centre(track).y}, response);
    }
    if (changed) {
        *colour = from_hsv(hsv);
    }
    return changed;
}

/* What only says "still working" needs few frames, and the work needs the processor. */
static const double WORKING_FRAME = 1.0 / 25;

void ui_progress(Ui *ui, Rect rect, double fraction)
{
    Rect track = rect_centred(rect, rect.width, fminf(rect.height, TRACK_HEIGHT));
    draw_rect(ui->list, track, TRACK_HEIGHT, ui->theme->control_hover);
    Rect bar = track;
    if (fraction < 0) {
        bar.width /= 3;
        bar.x += bar.width * (4 * (float)fmod(ui->now / 1.4, 1) - 1);
        ui_wake_in(ui, WORKING_FRAME);
    } else {
        bar.width *= (float)fmin(fraction, 1);
    }
    draw_rect(ui->list, rect_intersect(bar, track), TRACK_HEIGHT, ui->theme->accent_hover);
}
