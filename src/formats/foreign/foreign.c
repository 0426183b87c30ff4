#include "formats/foreign/foreign.h"

#include "formats/foreign/readers.h"

#include <string.h>

bool reader_place_error(Error *error, const char *text, const char *at, size_t length)
{
    if (error) {
        const Error cause = *error;
        error_at(error, text, (size_t)(at - text), length, "%s", cause.message);
        error->kind = cause.kind;
    }
    return false;
}

bool foreign_recognizes(const char *text)
{
    return kpuzzle_recognizes(text) || tws_recognizes(text) || list_recognizes(text);
}

/* cubing.js reads (1,-2)/ as these three moves. */
static bool has_pair_names(const Puzzle *puzzle)
{
    static const char *const NAMES[] = {"U_SQ_", "D_SQ_", "_SLASH_"};
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++) {
        if (i >= puzzle->generators->count || strcmp(puzzle->moves[i].name, NAMES[i]) != 0) {
            return false;
        }
    }
    return true;
}

Puzzle *foreign_read(const char *text, const char *name, Error *error)
{
    Definition definition = {0};
    const bool json = kpuzzle_recognizes(text);
    const bool ok = json                   ? kpuzzle_read(text, &definition, error)
                    : tws_recognizes(text) ? tws_read(text, &definition, error)
                                           : list_read(text, &definition, error);
    Puzzle *puzzle = ok ? definition_to_puzzle(&definition, name, error) : NULL;
    if (puzzle && json && has_pair_names(puzzle)) {
        puzzle->notation = NOTATION_PAIRS;
    }
    definition_free(&definition);
    return puzzle;
}
