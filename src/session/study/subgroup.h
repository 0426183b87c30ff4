/* Switching a session's generators off and on. */
#ifndef CUBESIFT_STUDY_SUBGROUP_H
#define CUBESIFT_STUDY_SUBGROUP_H

#include "session/session.h"

/* True if the step is one of the allowed moves. A generator's powers are not listed with it. */
bool subgroup_has(const Session *session, Step step);

/* Takes the step out if it is allowed, else allows it in place of any other power of its generator.
 * False, changing nothing, if no move would be left. */
bool subgroup_toggle(Session *session, Step step);

/* The generator's half turn, if it has one besides itself. */
bool subgroup_half_turn(const Puzzle *puzzle, size_t generator, Step *step);

#endif
