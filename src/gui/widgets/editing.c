#include "gui/widgets/editing.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STATES = 100 };

struct FieldState {
    char *text;
    size_t caret;
};

const char *field_text(const Field *field)
{
    return text_get(&field->text);
}

static void drop_states(Field *field, size_t kept)
{
    while (field->state_count > kept) {
        free(field->states[--field->state_count].text);
    }
}

void field_free(Field *field)
{
    drop_states(field, 0);
    free(field->states);
    text_free(&field->text);
    *field = (Field){0};
}

static void push_state(Field *field)
{
    if (field->state_count == MOST_STATES) {
        free(field->states[0].text);
        memmove(field->states, field->states + 1, --field->state_count * sizeof *field->states);
    }
    field->states = mem_reserve(field->states, &field->state_capacity, field->state_count + 1,
                                sizeof *field->states);
    field->state_index = field->state_count++;
    field->states[field->state_index] = (FieldState){mem_string(field_text(field)), field->caret};
}

static size_t selection_start(const Field *field)
{
    return field->caret < field->anchor ? field->caret : field->anchor;
}

static size_t selection_end(const Field *field)
{
    return field->caret < field->anchor ? field->anchor : field->caret;
}

static bool replace_selection(Field *field, const char *text, bool typed)
{
    size_t start = selection_start(field);
    size_t end = selection_end(field);
    if (start == end && !*text) {
        return false;
    }
    if (field->state_count == 0) {
        push_state(field);
    }
    bool joins = typed && field->typing && *text != ' ';
    drop_states(field, field->state_index + (joins ? 0 : 1));

    Text result = {0};
    text_add_bytes(&result, field_text(field), start);
    size_t size = 0;
    for (const char *at = text; *at; at += size) {
        uint32_t rune = text_rune(at, &size);
        if (rune != '\r' || at[1] != '\n') {
            text_add_rune(&result, rune == '\r' ? '\n' : rune);
        }
    }
    field->caret = field->anchor = result.length;
    text_add(&result, field_text(field) + end);
    text_free(&field->text);
    field->text = result;
    field->typing = typed;
    push_state(field);
    return true;
}

void field_set(Field *field, const char *text)
{
    field_select(field, 0, field->text.length);
    if (strcmp(text, field_text(field)) != 0) {
        replace_selection(field, text, false);
    }
    field->anchor = field->caret;
}

bool field_insert(Field *field, const char *text)
{
    size_t size = 0;
    if (*text) {
        text_rune(text, &size);
    }
    return replace_selection(field, text, size > 0 && text[size] == '\0');
}

static size_t character_start(const Field *field, size_t offset)
{
    offset = offset < field->text.length ? offset : field->text.length;
    while (offset > 0 && (field_text(field)[offset] & 0xC0) == 0x80) {
        offset--;
    }
    return offset;
}

void field_select(Field *field, size_t anchor, size_t caret)
{
    field->anchor = character_start(field, anchor);
    field->caret = character_start(field, caret);
    field->typing = false;
}

/* A move such as R2' is one word, so only spaces and brackets part words. */
static bool parts_words(char byte)
{
    return strchr(" \t\n,()[]:/", byte) != NULL;
}

/* Passes over the bytes for which parts_words() is `parting`. */
static size_t skip(const Field *field, size_t offset, bool forwards, bool parting)
{
    const char *text = field_text(field);
    while (forwards && text[offset] && parts_words(text[offset]) == parting) {
        offset++;
    }
    while (!forwards && offset > 0 && parts_words(text[offset - 1]) == parting) {
        offset--;
    }
    return offset;
}

void field_select_word(Field *field, size_t offset)
{
    offset = character_start(field, offset);
    field_select(field, skip(field, offset, false, false), skip(field, offset, true, false));
}

char *field_selection(const Field *field)
{
    size_t start = selection_start(field);
    return mem_substring(field_text(field) + start, selection_end(field) - start);
}

static size_t reach_from_caret(const Field *field, Reach reach, bool forwards)
{
    size_t caret = field->caret;
    if (reach == REACH_LINE || caret == (forwards ? field->text.length : 0)) {
        return forwards ? field->text.length : 0;
    }
    if (reach == REACH_WORD) {
        return skip(field, skip(field, caret, forwards, true), forwards, false);
    }
    if (!forwards) {
        return character_start(field, caret - 1);
    }
    size_t size = 0;
    text_rune(field_text(field) + caret, &size);
    return caret + size;
}

void field_move(Field *field, Reach reach, bool forwards, bool extend)
{
    size_t caret = reach_from_caret(field, reach, forwards);
    if (!extend && reach == REACH_CHARACTER && field->caret != field->anchor) {
        caret = forwards ? selection_end(field) : selection_start(field);
    }
    field_select(field, extend ? field->anchor : caret, caret);
}

bool field_erase(Field *field, Reach reach, bool forwards)
{
    if (field->caret == field->anchor) {
        field_move(field, reach, forwards, true);
    }
    return replace_selection(field, "", false);
}

static bool restore(Field *field, size_t index)
{
    if (index >= field->state_count) {
        return false;
    }
    field->state_index = index;
    text_clear(&field->text);
    text_add(&field->text, field->states[index].text);
    field_select(field, field->states[index].caret, field->states[index].caret);
    return true;
}

bool field_undo(Field *field)
{
    return field->state_index > 0 && restore(field, field->state_index - 1);
}

bool field_redo(Field *field)
{
    return restore(field, field->state_index + 1);
}
