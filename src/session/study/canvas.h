/* Stickers being painted: a brush, a cursor for typing, and undo. */
#ifndef CUBESIFT_STUDY_CANVAS_H
#define CUBESIFT_STUDY_CANVAS_H

#include "puzzle/position.h"

enum { CANVAS_KEY_SIZE = 8 };

/* What is typed for a colour: a letter of its name, its number, or nothing if letters ran out. */
typedef struct ColourKey {
    char text[CANVAS_KEY_SIZE];
} ColourKey;

/* One sticker's change. Undo and redo exchange `colour` with what the place shows. */
typedef struct Stroke {
    Point place;
    Label colour;
    bool first; /* of the strokes that are undone together */
} Stroke;

typedef struct Canvas {
    const Puzzle *puzzle;
    Label *colours;  /* by place; LABEL_ANY where blank, and at hidden places */
    Label brush;     /* LABEL_ANY erases */
    size_t cursor;   /* in the puzzle's reading order; its length once the last has been typed */
    ColourKey *keys; /* by colour */
    ColourKey typed; /* digits that may yet become a longer number */
    Stroke *strokes;
    size_t stroke_count, stroke_capacity, strokes_done;
    uint64_t revision; /* grows whenever `colours` changes */
} Canvas;

void canvas_init(Canvas *canvas, const Puzzle *puzzle, const Label *colours); /* NULL: all blank */
void canvas_free(Canvas *canvas);

/* Paints one sticker and moves the cursor past it. */
void canvas_paint(Canvas *canvas, Point place, Label colour);

/* Each is one step of undo. `colours` may be NULL for blanks. */
void canvas_paint_all(Canvas *canvas, const Label *colours);
void canvas_paint_piece(Canvas *canvas, Point place, const Label *colours);

/* A colour's key paints at the cursor, "?" or "." leaves a blank, and a space or comma ends a
 * number. False if the character means nothing. */
bool canvas_type(Canvas *canvas, char character);
void canvas_backspace(Canvas *canvas);

Point canvas_cursor_place(const Canvas *canvas);
void canvas_move(Canvas *canvas, int direction);            /* along the reading order */
void canvas_move_vertically(Canvas *canvas, int direction); /* on the flat view; positive is down */
void canvas_next_brush(Canvas *canvas, int direction);

bool canvas_undo(Canvas *canvas);
bool canvas_redo(Canvas *canvas);

#endif
