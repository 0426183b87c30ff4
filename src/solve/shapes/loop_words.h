/* Short legal words for the boxes of the table of loops. */
#ifndef CUBESIFT_SHAPES_LOOP_WORDS_H
#define CUBESIFT_SHAPES_LOOP_WORDS_H

#include "solve/shapes/loops.h"

/* A word that leads from the home shape back to it. */
typedef struct LoopWord {
    Word word, undoing;
    size_t cost;
    Perm *perm, *inverse;
    bool combined; /* with the others, while the boxes are filled */
} LoopWord;

/* Different members that belong in one box, shortest first. */
typedef struct LoopBox {
    LoopWord *words;
    size_t count;
} LoopBox;

/* Every filled box of the table but the identities has a word. Only read once built. */
typedef struct LoopWords {
    const Loops *loops;
    Table *table;
    Point *pivots;
    size_t column_count;
    size_t wanted_columns; /* the first columns, which settle every wanted place */
    LoopBox *boxes;        /* [column * degree + image] */
} LoopWords;

/* The places where `pattern` is not LABEL_ANY are wanted, and become the first pivots. */
LoopWords *loop_words_new(const Loops *loops, const Label *pattern, Job *job, Error *error);
void loop_words_free(LoopWords *words);

const LoopBox *loop_words_box(const LoopWords *words, size_t column, Point image);

#endif
