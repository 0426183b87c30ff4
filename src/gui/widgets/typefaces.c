#include "gui/widgets/typefaces.h"

#include "base/memory.h"
#include "base/text.h"

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>

/* SDL_ttf measures in whole pixels, so measures are taken from a very large size. */
enum { MEASURING_SIZE = 1024, MOST_FILES = 32 };

typedef struct FontFile {
    char *path;
    int index;
    TTF_Font *measuring, *drawing;
    int drawing_size;
} FontFile;

struct Typefaces {
    FcConfig *config;
    FontFile files[MOST_FILES];
    size_t file_count;
    FontFile *primary[FACE_COUNT];
};

static FontFile *open_file(Typefaces *typefaces, const char *path, int index)
{
    for (size_t i = 0; i < typefaces->file_count; i++) {
        if (typefaces->files[i].index == index && strcmp(typefaces->files[i].path, path) == 0) {
            return &typefaces->files[i];
        }
    }
    if (typefaces->file_count == MOST_FILES) {
        return NULL;
    }
    TTF_Font *measuring = TTF_OpenFontIndex(path, MEASURING_SIZE, index);
    TTF_Font *drawing = TTF_OpenFontIndex(path, MEASURING_SIZE, index);
    if (!measuring || !drawing) {
        TTF_CloseFont(measuring);
        TTF_CloseFont(drawing);
        return NULL;
    }
    TTF_SetFontHinting(measuring, TTF_HINTING_NONE);
    TTF_SetFontHinting(drawing, TTF_HINTING_NONE);
    FontFile *file = &typefaces->files[typefaces->file_count++];
    *file = (FontFile){mem_string(path), index, measuring, drawing, MEASURING_SIZE};
    return file;
}

static FontFile *match(Typefaces *typefaces, Face face, uint32_t rune)
{
    static const char *const WANTED[FACE_COUNT] = {
        "Inter,sans-serif:weight=80:outline=true:color=false",
        "Inter,sans-serif:weight=100:outline=true:color=false",
        "Inter,sans-serif:weight=180:outline=true:color=false",
        "monospace:outline=true:color=false"};
    FcPattern *pattern = FcNameParse((const FcChar8 *)WANTED[face]);
    FcCharSet *characters = FcCharSetCreate();
    FcCharSetAddChar(characters, rune);
    FcPatternAddCharSet(pattern, FC_CHARSET, characters);
    FcConfigSubstitute(typefaces->config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result = FcResultNoMatch;
    FcPattern *found = FcFontMatch(typefaces->config, pattern, &result);
    FontFile *file = NULL;
    FcChar8 *path = NULL;
    if (found && FcPatternGetString(found, FC_FILE, 0, &path) == FcResultMatch) {
        int index = 0;
        FcPatternGetInteger(found, FC_INDEX, 0, &index);
        file = open_file(typefaces, (const char *)path, index);
    }
    if (found) {
        FcPatternDestroy(found);
    }
    FcCharSetDestroy(characters);
    FcPatternDestroy(pattern);
    return file;
}

static FontFile *primary(Typefaces *typefaces, Face face)
{
    if (!typefaces->primary[face]) {
        FontFile *file = match(typefaces, face, 'a');
        typefaces->primary[face] = file ? file : typefaces->primary[FACE_REGULAR];
    }
    return typefaces->primary[face];
}

static FontFile *file_for(Typefaces *typefaces, Face face, uint32_t rune)
{
    FontFile *file = primary(typefaces, face);
    if (TTF_GlyphIsProvided32(file->measuring, rune)) {
        return file;
    }
    FontFile *other = match(typefaces, face, rune);
    return other && TTF_GlyphIsProvided32(other->measuring, rune) ? other : file;
}

Typefaces *typefaces_new(Error *error)
{
    if (TTF_Init() != 0) {
        error_set(error, ERROR_SYSTEM, "cannot start the font library: %s", TTF_GetError());
        return NULL;
    }
    Typefaces *typefaces = mem_alloc(1, sizeof *typefaces);
    typefaces->config = FcInitLoadConfigAndFonts();
    if (!typefaces->config || !primary(typefaces, FACE_REGULAR)) {
        error_set(error, ERROR_SYSTEM,
                  "found no font on this system. Install Inter (fonts-inter) or any sans-serif");
        typefaces_free(typefaces);
        return NULL;
    }
    return typefaces;
}

void typefaces_free(Typefaces *typefaces)
{
    for (size_t i = 0; i < typefaces->file_count; i++) {
        TTF_CloseFont(typefaces->files[i].measuring);
        TTF_CloseFont(typefaces->files[i].drawing);
        free(typefaces->files[i].path);
    }
    if (typefaces->config) {
        FcConfigDestroy(typefaces->config);
    }
    free(typefaces);
    TTF_Quit();
}

float typefaces_advance(Typefaces *typefaces, Face face, uint32_t rune)
{
    int advance = 0;
    TTF_GlyphMetrics32(file_for(typefaces, face, rune)->measuring, rune, NULL, NULL, NULL, NULL,
                       &advance);
    return (float)advance / MEASURING_SIZE;
}

float typefaces_kerning(Typefaces *typefaces, Face face, uint32_t first, uint32_t second)
{
    /* Modern fonts keep their kerning where only the shaper reads it, so measure the pair with and
     * without. The spaces keep ink that overhangs out of the measure. */
    TTF_Font *font = primary(typefaces, face)->measuring;
    Text pair = {0};
    text_add_char(&pair, ' ');
    text_add_rune(&pair, first);
    text_add_rune(&pair, second);
    text_add_char(&pair, ' ');
    int widths[2] = {0, 0};
    for (int kerned = 0; kerned < 2; kerned++) {
        TTF_SetFontKerning(font, kerned);
        TTF_SizeUTF8(font, text_get(&pair), &widths[kerned], NULL);
    }
    text_free(&pair);
    return (float)(widths[1] - widths[0]) / MEASURING_SIZE;
}

float typefaces_x_height(Typefaces *typefaces, Face face)
{
    int top = 0;
    TTF_GlyphMetrics32(primary(typefaces, face)->measuring, 'x', NULL, NULL, NULL, &top, NULL);
    return top > 0 ? (float)top / MEASURING_SIZE : 0.5F;
}

Ink typefaces_ink(Typefaces *typefaces, Face face, uint32_t rune, int size)
{
    FontFile *file = file_for(typefaces, face, rune);
    if (file->drawing_size != size) {
        TTF_SetFontSize(file->drawing, size);
        file->drawing_size = size;
    }
    int left = 0;
    int top = 0;
    TTF_GlyphMetrics32(file->drawing, rune, &left, NULL, NULL, &top, NULL);
    SDL_Surface *surface = TTF_RenderGlyph32_Shaded(
        file->drawing, rune, (SDL_Color){255, 255, 255, 255}, (SDL_Color){0, 0, 0, 255});
    if (!surface) {
        return (Ink){0};
    }
    /* The surface is a line of text, grown where the glyph reaches out of it. */
    int ascent = TTF_FontAscent(file->drawing);
    Ink ink = {mem_alloc((size_t)surface->w, (size_t)surface->h), left < 0 ? left : 0,
               -(top > ascent ? top : ascent), surface->w, surface->h};
    for (int y = 0; y < ink.height; y++) {
        memcpy(ink.coverage + (ptrdiff_t)y * ink.width,
               (const uint8_t *)surface->pixels + (ptrdiff_t)y * surface->pitch, (size_t)ink.width);
    }
    SDL_FreeSurface(surface);
    return ink;
}
