/* The moves that a file can name while it is read: those of its solid, and those it has defined. */
#ifndef CUBESIFT_NATIVE_PALETTE_H
#define CUBESIFT_NATIVE_PALETTE_H

#include "geometry/mechanism.h"
#include "puzzle/puzzle.h"

typedef enum Origin {
    ORIGIN_SOLID,    /* the usual name of a turn: "R", "2R", "3Rw", "Rv", "x" */
    ORIGIN_SPELLING, /* another way to write one: "r", "1R", "URF" */
    ORIGIN_FILE
} Origin;

typedef struct PaletteEntry {
    Origin origin;
    MoveKind kind;
    bool has_twist;
    Twist twist;
    bool turned_by_default; /* a generator, unless the file chooses its own */
    size_t rank;            /* among the file's definitions */
} PaletteEntry;

typedef struct Palette {
    Puzzle *names; /* never finished: it holds the moves for the notation's reader */
    PaletteEntry *entries;
    size_t capacity, defined;
    const Solid *solid; /* NULL for a flat puzzle */
    const Mechanism *mechanism;
} Palette;

Palette palette_new(size_t sticker_count, const Solid *solid, const Mechanism *mechanism);
void palette_free(Palette *palette);

/* Gives `name` the file's own meaning, and returns its index. `twist` may be NULL. */
size_t palette_define(Palette *palette, const char *name, MoveKind kind, const Perm *perm,
                      const Twist *twist);

/* Adds one entry to the puzzle's moves, and returns its index there. */
size_t palette_export(const Palette *palette, size_t index, MoveKind kind, Puzzle *puzzle);

/* Adds all that the puzzle still lacks: the usual generators if it has none, then the file's other
 * moves, the solid's, and their other spellings as aliases. */
void palette_export_rest(const Palette *palette, Puzzle *puzzle);

/* Tells a finished puzzle's generators how many quarter turns each makes. */
void palette_weigh(const Palette *palette, Puzzle *puzzle);

#endif
