/* The colours and measures that every panel shares. */
#ifndef CUBESIFT_WIDGETS_THEME_H
#define CUBESIFT_WIDGETS_THEME_H

#include <stdbool.h>
#include <stdint.h>

/* sRGB, not premultiplied. */
typedef struct Rgba {
    uint8_t red, green, blue, alpha;
} Rgba;

Rgba rgba_fade(Rgba colour, float opacity); /* multiplies its alpha */
Rgba rgba_mix(Rgba from, Rgba to, float amount);
Rgba rgba_ink(Rgba background); /* near black or white, whichever reads better on it */

typedef struct Theme {
    bool light;
    Rgba background; /* behind the puzzle */
    Rgba panel;      /* side and bottom panels */
    Rgba raised;     /* cards, dialogs and menus */
    Rgba sunken;     /* text fields, tracks and wells */
    Rgba control, control_hover, control_pressed;
    Rgba border;
    Rgba text, text_muted, text_faint;
    Rgba accent, accent_hover, accent_pressed, on_accent;
    Rgba accent_text; /* the accent, as it is readable on a panel */
    Rgba accent_soft; /* a translucent wash behind what is selected */
    Rgba good, warning, danger;
    Rgba shadow, scrim;
} Theme;

const Theme *theme_get(bool light);

enum {
    SPACE_SMALL = 4,
    SPACE = 8,        /* between neighbouring controls */
    SPACE_LARGE = 16, /* a panel's padding, and between groups */
    CONTROL_HEIGHT = 32,
    CONTROL_HEIGHT_LARGE = 40,
    CONTROL_RADIUS = 8,
    CARD_RADIUS = 12
};

#endif
