#include "solve/optimal/trail.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

Trail trail_new(const Space *space, size_t max_depth)
{
    size_t count = max_depth + 1;
    Trail trail = {space, mem_alloc(count, sizeof *trail.steps),
                   mem_alloc(space->stride, sizeof *trail.hashes)};
    Point *states = mem_alloc(count * space->width, sizeof *states);
    uint64_t *barred = mem_alloc(count * space->set_words, sizeof *barred);
    uint32_t *options = mem_alloc(count * space->move_count, sizeof *options);
    for (size_t depth = 0; depth <= max_depth; depth++) {
        trail.steps[depth] = (Footstep){.state = states + depth * space->width,
                                        .barred = barred + depth * space->set_words,
                                        .options = options + depth * space->move_count,
                                        .move = UINT32_MAX};
    }
    trail_start(&trail, space->goal);
    return trail;
}

void trail_free(Trail *trail)
{
    free(trail->steps[0].state);
    free(trail->steps[0].barred);
    free(trail->steps[0].options);
    free(trail->steps);
    free(trail->hashes);
}

void trail_start(Trail *trail, const Point *state)
{
    memcpy(trail->steps[0].state, state, trail->space->width * sizeof *state);
}

size_t trail_options(Trail *trail, size_t depth, size_t budget)
{
    const Space *space = trail->space;
    const Footstep *here = &trail->steps[depth];
    const bool may_repeat = depth > 0 && here->run < space->moves[here->move].max_run;
    const uint32_t repeat = may_repeat ? here->move : UINT32_MAX;
    size_t count = 0;
    for (uint32_t i = 0; i < space->move_count; i++) {
        const SpaceMove *move = &space->moves[i];
        size_t open = ~here->barred[move->step.move / 64] >> move->step.move % 64 & 1;
        here->options[count] = i;
        count += (open | (i == repeat)) & (move->cost <= budget);
    }
    return count;
}

void trail_step(Trail *trail, size_t depth, uint32_t move)
{
    const Space *space = trail->space;
    const Footstep *here = &trail->steps[depth];
    Footstep *next = &trail->steps[depth + 1];
    space_move(space, here->state, move, next->state);
    next->run = move == here->move ? here->run + 1 : 1;
    next->move = move;

    /* A generator that commutes with this one could come before it: it should have if its number
     * is lower, and if it was barred there it stays barred. */
    size_t generator = space->moves[move].step.move;
    const uint64_t *commuting = &space->commuting[generator * space->set_words];
    uint64_t own = UINT64_C(1) << generator % 64;
    for (size_t i = 0; i < space->set_words; i++) {
        uint64_t lower = i < generator / 64 ? UINT64_MAX : i == generator / 64 ? own - 1 : 0;
        next->barred[i] = commuting[i] & (lower | here->barred[i]);
    }
    next->barred[generator / 64] |= own;
}
