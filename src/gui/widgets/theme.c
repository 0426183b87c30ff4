#include "gui/widgets/theme.h"

#include "gui/widgets/rect.h"

static const Theme DARK = {
    .background = {39, 43, 54, 255},
    .panel = {23, 25, 32, 255},
    .raised = {31, 34, 43, 255},
    .sunken = {15, 17, 21, 255},
    .control = {49, 54, 67, 255},
    .control_hover = {63, 69, 85, 255},
    .control_pressed = {42, 46, 58, 255},
    .border = {54, 59, 73, 255},
    .text = {233, 235, 241, 255},
    .text_muted = {158, 165, 181, 255},
    .text_faint = {116, 123, 141, 255},
    .accent = {104, 98, 240, 255},
    .accent_hover = {122, 117, 250, 255},
    .accent_pressed = {88, 82, 214, 255},
    .on_accent = {255, 255, 255, 255},
    .accent_text = {165, 162, 255, 255},
    .accent_soft = {118, 112, 255, 54},
    .good = {84, 209, 143, 255},
    .warning = {245, 190, 84, 255},
    .danger = {255, 112, 118, 255},
    .shadow = {0, 0, 0, 120},
    .scrim = {6, 7, 10, 160},
};

static const Theme LIGHT = {
    .light = true,
    .background = {238, 240, 245, 255},
    .panel = {252, 252, 254, 255},
    .raised = {255, 255, 255, 255},
    .sunken = {241, 243, 247, 255},
    .control = {225, 229, 237, 255},
    .control_hover = {213, 218, 229, 255},
    .control_pressed = {201, 207, 220, 255},
    .border = {213, 217, 227, 255},
    .text = {25, 28, 37, 255},
    .text_muted = {88, 96, 114, 255},
    .text_faint = {141, 148, 164, 255},
    .accent = {88, 80, 228, 255},
    .accent_hover = {105, 98, 240, 255},
    .accent_pressed = {72, 64, 200, 255},
    .on_accent = {255, 255, 255, 255},
    .accent_text = {76, 68, 210, 255},
    .accent_soft = {88, 80, 228, 36},
    .good = {18, 134, 78, 255},
    .warning = {166, 104, 0, 255},
    .danger = {206, 44, 56, 255},
    .shadow = {24, 30, 56, 52},
    .scrim = {30, 35, 52, 96},
};

const Theme *theme_get(bool light)
{
    return light ? &LIGHT : &DARK;
}

static uint8_t mix(uint8_t from, uint8_t to, float amount)
{
    float value = (float)from + (float)(to - from) * clamp(amount, 0, 1) + 0.5F;
    return (uint8_t)value;
}

Rgba rgba_fade(Rgba colour, float opacity)
{
    colour.alpha = mix(0, colour.alpha, opacity);
    return colour;
}

Rgba rgba_mix(Rgba from, Rgba to, float amount)
{
    return (Rgba){mix(from.red, to.red, amount), mix(from.green, to.green, amount),
                  mix(from.blue, to.blue, amount), mix(from.alpha, to.alpha, amount)};
}

Rgba rgba_ink(Rgba background)
{
    /* Luminance with a gamma of 2, against the level at which both inks contrast about equally. */
    int luminance = 21 * background.red * background.red +
                    72 * background.green * background.green +
                    7 * background.blue * background.blue;
    return luminance > 26 * 255 * 255 ? (Rgba){16, 18, 24, 255} : (Rgba){255, 255, 255, 255};
}
