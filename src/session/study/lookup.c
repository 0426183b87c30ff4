#include "session/study/lookup.h"

#include "base/memory.h"

#include <stdlib.h>

static void entry_free(void *data)
{
    Entry *entry = data;
    position_free(entry->goal);
    perm_free(entry->perm);
    word_free(&entry->word);
    free(entry);
}

static bool look_up(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error)
{
    Entry *entry = data;
    if (entry->perm != NULL) {
        return solver_spell(solver, entry->perm, &entry->word, job, error);
    }
    if (!solver_box_word(solver, entry->goal, entry->box, &entry->word, job, error)) {
        return false;
    }
    Position *position = position_new(puzzle);
    entry->perm = perm_new(puzzle->sticker_count);
    position_play(puzzle, position, &entry->word, entry->perm);
    position_free(position);
    return true;
}

static const ErrandKind LOOK_UP = {.run = look_up, .free = entry_free};

void lookup_start(Errand *errand, Session *session, Box box, const Perm *held)
{
    Entry *entry = mem_alloc(1, sizeof *entry);
    entry->box = box;
    entry->goal = session_goal(session) != NULL ? position_clone(session_goal(session)) : NULL;
    entry->perm = held != NULL ? perm_clone(held) : NULL;
    errand_start(errand, session, &LOOK_UP, entry);
}
