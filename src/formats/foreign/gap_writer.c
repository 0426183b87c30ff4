/* A file that GAP reads. Names go into strings, where they can neither run nor clash with GAP's. */
#include "formats/foreign/foreign.h"

static void write_string(const char *string, Text *text)
{
    text_add_char(text, '"');
    for (const char *at = string; *at; at++) {
        text_add(text, *at == '"' || *at == '\\' ? "\\" : "");
        text_add_char(text, *at);
    }
    text_add_char(text, '"');
}

bool gap_write(const Puzzle *puzzle, Text *text, Error *error)
{
    if (puzzle->rules) {
        return error_set(error, ERROR_INPUT,
                         "moves of %s can be blocked, so its positions are not a group. Export it "
                         "in the native format",
                         puzzle->name);
    }
    const Generators *generators = puzzle->generators;
    text_add(text, "puzzleName := ");
    write_string(puzzle->name, text);
    text_printf(text, ";;\ndegree := %zu;;\n", puzzle->sticker_count);
    for (size_t i = 0; i < generators->count; i++) {
        text_add(text, i > 0 ? ", " : "moveNames := [");
        write_string(puzzle->moves[i].name, text);
    }
    for (size_t i = 0; i < generators->count; i++) {
        text_add(text, i > 0 ? ",\n  " : "];;\nmoves := [\n  ");
        perm_write_cycles(generators->perms[i], ",", text);
    }
    text_add(text, "\n];;\nG := Group(moves);;\n");
    return true;
}
