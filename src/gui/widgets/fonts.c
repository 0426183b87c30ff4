#include "gui/widgets/fonts.h"

#include "base/memory.h"
#include "base/random.h"
#include "gui/widgets/typefaces.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPAQUE_CORNER = 3, /* texels that plain shapes sample */
    SMALL_PIXELS = 32, /* up to here glyphs are drawn large and shrunk */
    LARGEST_PIXELS = 400,
    LAST_KERNED = 0x24F, /* the end of the Latin letters */
    RUNE_BITS = 21
};

typedef enum EntryKind { ENTRY_ADVANCE = 1, ENTRY_GLYPH } EntryKind;

typedef struct Entry {
    uint64_t key; /* 0 while the slot is free */
    float advance;
    Glyph glyph;
} Entry;

struct Fonts {
    Typefaces *typefaces;
    Atlas atlas;
    int shelf_x, shelf_y;
    Entry *entries; /* an open hash table */
    size_t entry_count, entry_capacity;
};

static void empty(Fonts *fonts)
{
    Atlas *atlas = &fonts->atlas;
    memset(atlas->coverage, 0, (size_t)atlas->rows_used * ATLAS_WIDTH);
    for (size_t y = 0; y < OPAQUE_CORNER; y++) {
        memset(atlas->coverage + y * ATLAS_WIDTH, UINT8_MAX, OPAQUE_CORNER);
    }
    atlas->rows_used = OPAQUE_CORNER;
    atlas->stamp = random_fresh_seed();
    fonts->shelf_x = OPAQUE_CORNER + 1;
    fonts->shelf_y = 0;
    free(fonts->entries);
    fonts->entry_count = 0;
    fonts->entry_capacity = 1024;
    fonts->entries = mem_alloc(fonts->entry_capacity, sizeof(Entry));
}

Fonts *fonts_new(Error *error)
{
    Typefaces *typefaces = typefaces_new(error);
    if (!typefaces) {
        return NULL;
    }
    Fonts *fonts = mem_alloc(1, sizeof *fonts);
    fonts->typefaces = typefaces;
    fonts->atlas.coverage = mem_alloc(ATLAS_WIDTH, ATLAS_HEIGHT);
    empty(fonts);
    return fonts;
}

void fonts_free(Fonts *fonts)
{
    typefaces_free(fonts->typefaces);
    free(fonts->atlas.coverage);
    free(fonts->entries);
    free(fonts);
}

const Atlas *fonts_atlas(const Fonts *fonts)
{
    return &fonts->atlas;
}

void fonts_make_room(Fonts *fonts)
{
    if (fonts->atlas.rows_used > ATLAS_HEIGHT * 2 / 3) {
        empty(fonts);
    }
}

static Entry *slot(const Fonts *fonts, uint64_t key)
{
    size_t mask = fonts->entry_capacity - 1;
    size_t at = (size_t)((key ^ key >> 29) * 0x9E3779B97F4A7C15U >> 36) & mask;
    while (fonts->entries[at].key != 0 && fonts->entries[at].key != key) {
        at = (at + 1) & mask;
    }
    return &fonts->entries[at];
}

static Entry remember(Fonts *fonts, Entry entry)
{
    if (2 * ++fonts->entry_count > fonts->entry_capacity) {
        Entry *old = fonts->entries;
        size_t old_capacity = fonts->entry_capacity;
        fonts->entry_capacity *= 2;
        fonts->entries = mem_alloc(fonts->entry_capacity, sizeof *old);
        for (size_t i = 0; i < old_capacity; i++) {
            if (old[i].key != 0) {
                *slot(fonts, old[i].key) = old[i];
            }
        }
        free(old);
    }
    *slot(fonts, entry.key) = entry;
    return entry;
}

static uint64_t make_key(EntryKind kind, Face face, uint32_t rune, uint32_t detail)
{
    return (((uint64_t)detail << RUNE_BITS | rune) * FACE_COUNT + face) << 2 | kind;
}

float fonts_advance(Fonts *fonts, Face face, uint32_t rune, uint32_t next)
{
    if (face == FACE_MONO || rune <= ' ' || next <= ' ' || rune > LAST_KERNED ||
        next > LAST_KERNED) {
        next = 0;
    }
    uint64_t key = make_key(ENTRY_ADVANCE, face, rune, next);
    const Entry *known = slot(fonts, key);
    if (known->key == key) {
        return known->advance;
    }
    float advance = typefaces_advance(fonts->typefaces, face, rune);
    if (next != 0) {
        advance += typefaces_kerning(fonts->typefaces, face, rune, next);
    }
    return remember(fonts, (Entry){.key = key, .advance = advance}).advance;
}

/* The mean coverage of a box, in the ink's own pixels from its corner. */
static float mean_coverage(const Ink *ink, Rect box)
{
    float right = box.x + box.width;
    float bottom = box.y + box.height;
    float sum = 0;
    for (int y = (int)fmaxf(box.y, 0); y < ink->height && (float)y < bottom; y++) {
        float tall = fminf((float)y + 1, bottom) - fmaxf((float)y, box.y);
        for (int x = (int)fmaxf(box.x, 0); x < ink->width && (float)x < right; x++) {
            uint8_t coverage = ink->coverage[y * ink->width + x];
            if (coverage > 0) {
                sum +=
                    (float)coverage * tall * (fminf((float)x + 1, right) - fmaxf((float)x, box.x));
            }
        }
    }
    return sum / (box.width * box.height * UINT8_MAX);
}

/* The box about all that is inked, from the pen. */
static Rect inked_box(const Ink *ink)
{
    Spot low = {(float)ink->width, (float)ink->height};
    Spot high = {0, 0};
    for (int y = 0; y < ink->height; y++) {
        for (int x = 0; x < ink->width; x++) {
            if (ink->coverage[y * ink->width + x] > 0) {
                low = (Spot){fminf(low.x, (float)x), fminf(low.y, (float)y)};
                high = (Spot){fmaxf(high.x, (float)x + 1), (float)y + 1};
            }
        }
    }
    return (Rect){low.x + (float)ink->left, low.y + (float)ink->top, high.x - low.x,
                  high.y - low.y};
}

/* Finds room, with a blank texel on every side so that filtering picks up no neighbour. */
static bool shelve(Fonts *fonts, int width, int height, int *x, int *y)
{
    if (fonts->shelf_x + width > ATLAS_WIDTH) {
        fonts->shelf_x = 0;
        fonts->shelf_y = fonts->atlas.rows_used;
    }
    if (width > ATLAS_WIDTH || fonts->shelf_y + height > ATLAS_HEIGHT) {
        return false;
    }
    *x = fonts->shelf_x;
    *y = fonts->shelf_y;
    fonts->shelf_x += width;
    if (*y + height > fonts->atlas.rows_used) {
        fonts->atlas.rows_used = *y + height;
    }
    fonts->atlas.version++;
    return true;
}

/* `shrink` is the ink's pixels to one of the glyph's, and `shift` moves it right. */
static Glyph shrink_into_atlas(Fonts *fonts, const Ink *ink, Spot shrink, float shift)
{
    Rect box = inked_box(ink);
    Spot corner = {floorf(box.x / shrink.x + shift) - 1, floorf(box.y / shrink.y) - 1};
    int width = (int)(ceilf((box.x + box.width) / shrink.x + shift) - corner.x) + 1;
    int height = (int)(ceilf((box.y + box.height) / shrink.y) - corner.y) + 1;
    int left = 0;
    int top = 0;
    if (rect_is_empty(box) || !shelve(fonts, width, height, &left, &top)) {
        return (Glyph){0};
    }
    for (int y = 1; y + 1 < height; y++) {
        for (int x = 1; x + 1 < width; x++) {
            Rect source = {(corner.x + (float)x - shift) * shrink.x - (float)ink->left,
                           (corner.y + (float)y) * shrink.y - (float)ink->top, shrink.x, shrink.y};
            /* Blending is not in linear light, which thins strokes; the power makes up for it. */
            float coverage = powf(clamp(mean_coverage(ink, source), 0, 1), 0.85F);
            fonts->atlas.coverage[(top + y) * ATLAS_WIDTH + left + x] =
                (uint8_t)lroundf(coverage * UINT8_MAX);
        }
    }
    return (Glyph){{(float)left, (float)top, (float)width, (float)height}, corner};
}

Glyph fonts_glyph(Fonts *fonts, Face face, uint32_t rune, float pixels, unsigned phase)
{
    uint32_t halves = (uint32_t)lroundf(clamp(pixels, 2, LARGEST_PIXELS) * 2);
    pixels = (float)halves / 2;
    bool small = pixels <= SMALL_PIXELS;
    phase = small ? phase : 0;
    uint64_t key = make_key(ENTRY_GLYPH, face, rune, halves * GLYPH_PHASES + phase);
    const Entry *known = slot(fonts, key);
    if (known->key == key) {
        return known->glyph;
    }
    float factor = small ? 4 : 2;
    Ink ink = typefaces_ink(fonts->typefaces, face, rune, (int)(pixels * factor));
    /* Stretching the small letters to a whole number of pixels keeps their tops sharp. */
    float x_height = typefaces_x_height(fonts->typefaces, face) * pixels;
    Spot shrink = {factor, factor * x_height / fmaxf(1, floorf(x_height + 0.6F))};
    Glyph glyph = shrink_into_atlas(fonts, &ink, shrink, (float)phase / GLYPH_PHASES);
    free(ink.coverage);
    return remember(fonts, (Entry){.key = key, .glyph = glyph}).glyph;
}
