#include "session/study/subgroup.h"

/* The power of the generator that is allowed, or 0. */
static int32_t allowed_power(const Session *session, size_t generator)
{
    const Word *moves = session_moves(session);
    for (size_t i = 0; moves != NULL && i < moves->length; i++) {
        if (moves->steps[i].move == generator) {
            return moves->steps[i].power;
        }
    }
    return moves == NULL;
}

bool subgroup_has(const Session *session, Step step)
{
    return allowed_power(session, step.move) == step.power;
}

bool subgroup_toggle(Session *session, Step step)
{
    const int32_t wanted = subgroup_has(session, step) ? 0 : step.power;
    Word moves = {0};
    bool all = true;
    for (uint32_t move = 0; move < session_puzzle(session)->generators->count; move++) {
        const int32_t power = move == step.move ? wanted : allowed_power(session, move);
        all &= power == 1;
        if (power != 0) {
            word_push(&moves, (Step){move, power});
        }
    }
    const bool any = moves.length > 0;
    if (any) {
        session_set_moves(session, all ? NULL : &moves);
    }
    word_free(&moves);
    return any;
}

bool subgroup_half_turn(const Puzzle *puzzle, size_t generator, Step *step)
{
    const uint32_t order = puzzle->moves[generator].order;
    *step = (Step){(uint32_t)generator, (int32_t)(order / 2)};
    return order > 2 && order % 2 == 0;
}
