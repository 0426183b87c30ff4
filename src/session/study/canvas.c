#include "session/study/canvas.h"

#include "base/memory.h"
#include "puzzle/drawing.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LETTERS = 26 };

/* Going up or down, a sticker to one side counts as this much further away than one in line. */
static const float SIDEWAYS_COST = 3;

static bool claim_letter(ColourKey *key, char character, bool taken[LETTERS])
{
    const int letter = tolower((unsigned char)character) - 'a';
    if (key->text[0] != '\0' || letter < 0 || letter >= LETTERS || taken[letter]) {
        return false;
    }
    taken[letter] = true;
    key->text[0] = (char)('a' + letter);
    return true;
}

/* Names of one word choose first, so that "green" gets g and "light green" l. */
static ColourKey *choose_keys(const Puzzle *puzzle)
{
    ColourKey *keys = mem_alloc(puzzle->colour_count, sizeof *keys);
    bool taken[LETTERS] = {0};
    for (size_t colour = 0; colour < puzzle->colour_count; colour++) {
        const char *name = puzzle->colours[colour].name;
        const size_t digits = strspn(name, "0123456789");
        if (name[digits] == '\0' && digits < CANVAS_KEY_SIZE) {
            memcpy(keys[colour].text, name, digits);
        } else if (strchr(name, ' ') == NULL) {
            claim_letter(&keys[colour], name[0], taken);
        }
    }
    for (size_t colour = 0; colour < puzzle->colour_count; colour++) {
        for (const char *at = puzzle->colours[colour].name; *at != '\0'; at++) {
            claim_letter(&keys[colour], *at, taken);
        }
    }
    for (size_t colour = 0; colour < puzzle->colour_count; colour++) {
        for (int letter = 'a'; letter <= 'z'; letter++) {
            claim_letter(&keys[colour], (char)letter, taken);
        }
    }
    return keys;
}

void canvas_init(Canvas *canvas, const Puzzle *puzzle, const Label *colours)
{
    *canvas = (Canvas){.puzzle = puzzle,
                       .colours = mem_alloc(puzzle->sticker_count, sizeof(Label)),
                       .keys = choose_keys(puzzle),
                       .revision = 1};
    for (size_t place = 0; place < puzzle->sticker_count; place++) {
        canvas->colours[place] = LABEL_ANY;
    }
    for (size_t i = 0; colours != NULL && i < puzzle->reading_count; i++) {
        canvas->colours[puzzle->reading[i]] = colours[puzzle->reading[i]];
    }
}

void canvas_free(Canvas *canvas)
{
    free(canvas->colours);
    free(canvas->keys);
    free(canvas->strokes);
    *canvas = (Canvas){0};
}

static void cursor_to(Canvas *canvas, Point place)
{
    for (size_t i = 0; i < canvas->puzzle->reading_count; i++) {
        if (canvas->puzzle->reading[i] == place) {
            canvas->cursor = i;
        }
    }
    canvas->typed = (ColourKey){0};
}

/* Returns whether it changed anything. */
static bool stroke(Canvas *canvas, Point place, Label colour, bool first)
{
    if (canvas->colours[place] == colour) {
        return false;
    }
    canvas->stroke_count = ++canvas->strokes_done;
    canvas->strokes = mem_reserve(canvas->strokes, &canvas->stroke_capacity, canvas->stroke_count,
                                  sizeof(Stroke));
    canvas->strokes[canvas->stroke_count - 1] = (Stroke){place, canvas->colours[place], first};
    canvas->colours[place] = colour;
    canvas->revision++;
    return true;
}

void canvas_paint(Canvas *canvas, Point place, Label colour)
{
    stroke(canvas, place, colour, true);
    cursor_to(canvas, place);
    canvas->cursor += canvas->cursor < canvas->puzzle->reading_count;
}

/* `piece` is SIZE_MAX for all of them. */
static void paint_many(Canvas *canvas, size_t piece, const Label *colours)
{
    const Puzzle *puzzle = canvas->puzzle;
    bool changed = false;
    for (size_t i = 0; i < puzzle->reading_count; i++) {
        const Point place = puzzle->reading[i];
        if (piece == SIZE_MAX || puzzle->piece_of[place] == piece) {
            changed |=
                stroke(canvas, place, colours != NULL ? colours[place] : LABEL_ANY, !changed);
        }
    }
}

void canvas_paint_all(Canvas *canvas, const Label *colours)
{
    paint_many(canvas, SIZE_MAX, colours);
    cursor_to(canvas, canvas->puzzle->reading[0]);
}

void canvas_paint_piece(Canvas *canvas, Point place, const Label *colours)
{
    paint_many(canvas, canvas->puzzle->piece_of[place], colours);
}

Point canvas_cursor_place(const Canvas *canvas)
{
    const size_t last = canvas->puzzle->reading_count - 1;
    return canvas->puzzle->reading[canvas->cursor < last ? canvas->cursor : last];
}

static void type_colour(Canvas *canvas, Label colour)
{
    canvas->brush = colour;
    canvas->typed = (ColourKey){0};
    if (canvas->cursor < canvas->puzzle->reading_count) {
        canvas_paint(canvas, canvas_cursor_place(canvas), colour);
    }
}

/* The colour with exactly this key, or LABEL_ANY. `longer` says if another key begins with it. */
static Label find_key(const Canvas *canvas, const ColourKey *key, bool *longer)
{
    const size_t length = strlen(key->text);
    Label found = LABEL_ANY;
    *longer = false;
    for (Label colour = 0; colour < canvas->puzzle->colour_count; colour++) {
        const char *text = canvas->keys[colour].text;
        if (strncmp(text, key->text, length) == 0) {
            found = text[length] == '\0' ? colour : found;
            *longer |= text[length] != '\0';
        }
    }
    return found;
}

/* Takes the digits typed so far as a whole number. False if there are none. */
static bool end_number(Canvas *canvas)
{
    if (canvas->typed.text[0] == '\0') {
        return false;
    }
    bool longer = false;
    const Label colour = find_key(canvas, &canvas->typed, &longer);
    if (colour != LABEL_ANY) {
        type_colour(canvas, colour);
    }
    canvas->typed = (ColourKey){0};
    return true;
}

bool canvas_type(Canvas *canvas, char character)
{
    if (character == ' ' || character == ',') {
        end_number(canvas);
        return true;
    }
    if (character == '?' || character == '.') {
        end_number(canvas);
        type_colour(canvas, LABEL_ANY);
        return true;
    }
    /* Only a proper beginning of a key is kept, so there is room for one more character. */
    ColourKey key = canvas->typed;
    key.text[strlen(key.text)] = (char)tolower((unsigned char)character);
    bool longer = false;
    const Label colour = find_key(canvas, &key, &longer);
    if (longer) {
        canvas->typed = key;
    } else if (colour != LABEL_ANY) {
        type_colour(canvas, colour);
    } else {
        return end_number(canvas) && canvas_type(canvas, character);
    }
    return true;
}

void canvas_backspace(Canvas *canvas)
{
    if (canvas->typed.text[0] == '\0' && canvas->cursor > 0) {
        canvas->cursor--;
        stroke(canvas, canvas_cursor_place(canvas), LABEL_ANY, true);
    }
    canvas->typed = (ColourKey){0};
}

void canvas_move(Canvas *canvas, int direction)
{
    if (end_number(canvas) && direction > 0) {
        return;
    }
    const size_t count = canvas->puzzle->reading_count;
    const size_t from = canvas->cursor < count ? canvas->cursor : count - 1;
    canvas->cursor = (from + (direction > 0 ? 1 : count - 1)) % count;
}

void canvas_move_vertically(Canvas *canvas, int direction)
{
    Position *solved = position_new(canvas->puzzle);
    Drawing drawing = {0};
    drawing_make(canvas->puzzle, solved, (Step){0}, 0, &drawing);
    const Figure *from = NULL;
    for (size_t i = 0; i < drawing.count; i++) {
        const Figure *figure = &drawing.figures[i];
        if (figure->kind == FIGURE_STICKER && figure->place == canvas_cursor_place(canvas)) {
            from = figure;
        }
    }
    float nearest = INFINITY;
    for (size_t i = 0; from != NULL && i < drawing.count; i++) {
        const Figure *figure = &drawing.figures[i];
        const float ahead = (figure->centre.y - from->centre.y) * (float)direction;
        const float cost = ahead + SIDEWAYS_COST * fabsf(figure->centre.x - from->centre.x);
        if (figure->kind == FIGURE_STICKER && ahead > from->radius / 2 && cost < nearest) {
            nearest = cost;
            cursor_to(canvas, figure->place);
        }
    }
    drawing_free(&drawing);
    position_free(solved);
}

void canvas_next_brush(Canvas *canvas, int direction)
{
    const size_t eraser = canvas->puzzle->colour_count;
    const size_t from = canvas->brush == LABEL_ANY ? eraser : canvas->brush;
    const size_t next = (from + (direction > 0 ? 1 : eraser)) % (eraser + 1);
    canvas->brush = next == eraser ? LABEL_ANY : (Label)next;
}

static void exchange(Canvas *canvas, Stroke *change)
{
    const Label shown = canvas->colours[change->place];
    canvas->colours[change->place] = change->colour;
    change->colour = shown;
    canvas->revision++;
    cursor_to(canvas, change->place);
}

bool canvas_undo(Canvas *canvas)
{
    if (canvas->strokes_done == 0) {
        return false;
    }
    do {
        exchange(canvas, &canvas->strokes[--canvas->strokes_done]);
    } while (!canvas->strokes[canvas->strokes_done].first);
    return true;
}

bool canvas_redo(Canvas *canvas)
{
    if (canvas->strokes_done == canvas->stroke_count) {
        return false;
    }
    do {
        exchange(canvas, &canvas->strokes[canvas->strokes_done++]);
    } while (canvas->strokes_done < canvas->stroke_count &&
             !canvas->strokes[canvas->strokes_done].first);
    return true;
}
