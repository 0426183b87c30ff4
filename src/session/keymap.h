/* Key maps: files that say which move each key makes. docs/window.md describes the format. */
#ifndef CUBESIFT_SESSION_KEYMAP_H
#define CUBESIFT_SESSION_KEYMAP_H

#include "base/error.h"

#include <stdint.h>

typedef struct Binding {
    uint32_t key; /* the character that the key types without Shift */
    bool shift;
    char *moves; /* in the puzzle's notation */
} Binding;

/* A zeroed Keymap is empty. */
typedef struct Keymap {
    char *id;   /* its file's name without ".keys" */
    char *name; /* for people */
    Binding *bindings;
    size_t count, capacity;
} Keymap;

/* Reads decoded text. Errors carry their place, and leave `keymap` empty. */
bool keymap_read(const char *text, const char *id, Keymap *keymap, Error *error);
void keymap_free(Keymap *keymap);
const Binding *keymap_find(const Keymap *keymap, uint32_t key, bool shift); /* NULL if unbound */

typedef struct Keymaps {
    Keymap *items;
    size_t count, capacity;
} Keymaps;

/* "standard" first, then the other bundled ones and those in the user's "keys" folder, which
 * replace any of the same id. Never empty. A bad file is skipped, and `problem` names the first. */
Keymaps keymaps_load(Error *problem);
size_t keymaps_find(const Keymaps *keymaps, const char *id); /* 0 if there is none */
void keymaps_free(Keymaps *keymaps);

#endif
