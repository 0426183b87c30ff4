/* A key map fitted to one puzzle, with keys of their own for the generators that it leaves out. */
#ifndef CUBESIFT_SESSION_KEYBOARD_H
#define CUBESIFT_SESSION_KEYBOARD_H

#include "puzzle/puzzle.h"
#include "session/keymap.h"

typedef struct KeyPress {
    uint32_t key; /* as in a Binding */
    bool shift;   /* the inverse, unless the map binds it */
    bool alt;     /* the wide turn */
} KeyPress;

typedef struct KeyMoves {
    KeyPress press;
    Word word;
} KeyMoves;

typedef struct Keyboard {
    const Puzzle *puzzle;
    KeyMoves *keys; /* the map's that mean something here, then the ones added */
    size_t count, capacity;
    unsigned layer; /* the digit that was just pressed, or 0 */
} Keyboard;

/* The puzzle must outlive it. */
Keyboard keyboard_new(const Keymap *keymap, const Puzzle *puzzle);
void keyboard_free(Keyboard *keyboard);

/* Appends the moves that the key makes, if any. An unbound digit chooses a layer for the next key.
 */
bool keyboard_press(Keyboard *keyboard, KeyPress press, Word *word);

/* The key that makes exactly this step with no digit before it, if there is one. */
bool keyboard_key_for(const Keyboard *keyboard, Step step, KeyPress *press);

/* Adds a key's name, as "Shift+R". */
void keyboard_write_key(KeyPress press, Text *text);

#endif
