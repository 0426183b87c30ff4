/* A line of text being edited: caret, selection and undo, with nothing of windows or keys. */
#ifndef CUBESIFT_WIDGETS_EDITING_H
#define CUBESIFT_WIDGETS_EDITING_H

#include "base/text.h"

typedef struct FieldState FieldState;

/* A zeroed Field is empty. Offsets are in bytes, and never inside a character. */
typedef struct Field {
    Text text;
    size_t caret, anchor; /* the selection lies between them */
    float scroll;
    FieldState *states; /* for undo */
    size_t state_count, state_capacity, state_index;
    bool typing; /* the last change was a typed character, which the next one joins in undo */
} Field;

typedef enum Reach { REACH_CHARACTER, REACH_WORD, REACH_LINE } Reach;

const char *field_text(const Field *field);
void field_set(Field *field, const char *text); /* can be undone; the caret goes to the end */
void field_free(Field *field);

void field_select(Field *field, size_t anchor, size_t caret);
void field_select_word(Field *field, size_t offset);
char *field_selection(const Field *field); /* a new string */
void field_move(Field *field, Reach reach, bool forwards, bool extend);

/* These return whether the text changed. Line ends are kept, since comments and nets need them. */
bool field_insert(Field *field, const char *text);
bool field_erase(Field *field, Reach reach, bool forwards); /* the selection, if there is one */
bool field_undo(Field *field);
bool field_redo(Field *field);

#endif
