/* What a command works with: its options, the puzzle and the solver. */
#ifndef CUBESIFT_CLI_CONTEXT_H
#define CUBESIFT_CLI_CONTEXT_H

#include "cli/options.h"

typedef struct Context {
    const Options *options;
    bool json;
    Job *job;
    Puzzle *puzzle;
    Word moves; /* from --moves */
    Solver *solver;
    Solver *unrestricted; /* with all the generators; `solver` itself without --moves */
} Context;

bool context_open(Context *context, const Options *options, Job *job, Error *error);
void context_close(Context *context);

/* A position to work on, and its goal. */
typedef struct Case {
    Reading start, goal; /* goal.position is NULL without --goal */
} Case;

/* Reads --goal too. With a NULL `text` it reads only that. */
bool case_read(const Context *context, const char *text, InputForm form, Case *result,
               Error *error);
void case_free(Case *given);

/* Replaces the solver's short reason for an ERROR_UNSOLVABLE by the best that can be given. */
void case_explain(const Context *context, const Case *given, Error *error);

/* Prints `text` and empties it. */
bool context_print(Text *text, Error *error);

#endif
