/* A puzzle taken apart: which pieces there are, and where and which way round each could sit. */
#ifndef CUBESIFT_DIAGNOSIS_INVENTORY_H
#define CUBESIFT_DIAGNOSIS_INVENTORY_H

#include "base/arena.h"
#include "puzzle/puzzle.h"

/* A puzzle with larger pieces, or more ways to turn one, is taken apart into single stickers. */
enum { MOST_PIECE_STICKERS = 12, MOST_TWISTS = 24 };

/* The colours of one piece, in the order of its slot's places. */
typedef struct Look {
    Label colours[MOST_PIECE_STICKERS];
} Look;

/* One way to turn a piece in its slot: its i-th sticker goes to the slot's to[i]-th place. */
typedef struct Twist {
    uint8_t to[MOST_PIECE_STICKERS];
} Twist;

/* An orbit of slots, such as a cube's eight corners. */
typedef struct Kind {
    size_t size; /* stickers on each piece */
    size_t slot_count;
    Point *places;             /* [slot * size + i] */
    Twist twists[MOST_TWISTS]; /* a group, the identity first */
    size_t twist_count;
} Kind;

typedef struct Inventory {
    const Puzzle *puzzle;
    Kind *kinds;
    size_t kind_count;
    Arena arena;
} Inventory;

/* Every position that moves can reach has these pieces in these slots. The converse is false. */
Inventory *inventory_new(const Puzzle *puzzle);
Inventory *inventory_of_stickers(const Puzzle *puzzle); /* each a piece, so kinds are orbits */
void inventory_free(Inventory *inventory);

Point kind_place(const Kind *kind, size_t slot); /* the slot's first */
Look kind_read(const Kind *kind, size_t slot, const Label *colours);
void kind_write(const Kind *kind, size_t slot, const Look *look, Label *colours);
Look kind_twisted(const Kind *kind, const Look *look, size_t twist);
bool kind_is_blank(const Kind *kind, const Look *look);

/* How many stickers of `shown` differ from `look`, blank ones aside. */
size_t kind_distance(const Kind *kind, const Look *shown, const Look *look);

/* The first twist under which `look` agrees with `shown`, or SIZE_MAX. */
size_t kind_fit(const Kind *kind, const Look *shown, const Look *look);

/* Pieces that look alike. */
typedef struct Sort {
    Look look;
    size_t count;
    size_t home; /* the first slot that holds one */
} Sort;

/* The pieces of one kind that a solved puzzle has. */
typedef struct Stock {
    Sort *sorts;
    size_t count;
} Stock;

Stock stock_take(const Kind *kind, const Label *solved);
void stock_free(Stock *stock);

#endif
