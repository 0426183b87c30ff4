/* Deciding which moves a shape allows, and what they do. */
#include "puzzle/rules/private.h"

#include "base/limits.h"

#include <stdlib.h>

size_t rules_block_at(const Position *position, Point place)
{
    const bool glued = position->shape && position->shape[place] >= SHAPE_BLOCK;
    return glued ? (size_t)position->shape[place] - SHAPE_BLOCK : SIZE_MAX;
}

bool rules_hole_at(const Position *position, Point place)
{
    return position->shape && position->shape[place] == SHAPE_HOLE;
}

bool rules_is_slide(const Puzzle *puzzle, size_t move)
{
    const Rules *rules = puzzle->rules;
    return rules && move < rules->slide_count && rules->slides[move].to;
}

static bool splits_block(const Rules *rules, const Label *shape, size_t move)
{
    const bool *carried = &rules->carried[move * rules->degree];
    for (size_t i = 0; i < rules->degree; i++) {
        if (shape[i] >= SHAPE_BLOCK && carried[i] != carried[shape[i] - SHAPE_BLOCK]) {
            return true;
        }
    }
    return false;
}

/* Follows the hole backwards along the track, leaving in `sources` where each sticker came from. */
static bool push_tiles(const Rules *rules, const Label *shape, Step step, Perm *sources)
{
    const Slide *slide = &rules->slides[step.move];
    const Point *behind = step.power < 0 ? slide->to : slide->from;
    const int64_t count = llabs(step.power);
    size_t hole = 0;
    while (hole < rules->degree && (shape[hole] != SHAPE_HOLE || behind[hole] == NOWHERE)) {
        hole++;
    }
    if (count > LIMIT_MOVES || (count > 0 && hole == rules->degree)) {
        return false;
    }
    for (int64_t made = 0; made < count; made++) {
        const Point tile = behind[hole];
        if (tile == NOWHERE) {
            return false;
        }
        const Point source = sources->to[tile];
        if (shape[source] == SHAPE_HOLE || shape[source] >= SHAPE_BLOCK) {
            return false;
        }
        sources->to[tile] = sources->to[hole];
        sources->to[hole] = source;
        hole = tile;
    }
    return true;
}

static bool slide(const Rules *rules, const Label *shape, Step step, Perm *performed)
{
    Perm *sources = perm_new(rules->degree);
    const bool moved = push_tiles(rules, shape, step, sources);
    perm_invert(performed, sources);
    perm_free(sources);
    return moved;
}

/* `sources`, if given, says where a move takes the sticker of each place from. */
static bool is_forbidden(const Rules *rules, const Label *shape, const Perm *sources)
{
    for (size_t i = 0; i < rules->ban_count; i++) {
        const Point place = rules->bans[i].place;
        if (shape[sources ? sources->to[place] : place] == rules->bans[i].mark) {
            return true;
        }
    }
    return false;
}

static bool ends_forbidden(const Rules *rules, const Label *shape, const Perm *performed)
{
    Perm *sources = perm_new(rules->degree);
    perm_invert(sources, performed);
    const bool forbidden = is_forbidden(rules, shape, sources);
    perm_free(sources);
    return forbidden;
}

bool rules_allow_shape(const Puzzle *puzzle, const Label *shape)
{
    return !puzzle->rules || !is_forbidden(puzzle->rules, shape, NULL);
}

bool rules_allow_turn(const Puzzle *puzzle, const Label *shape, size_t move, const Perm *inverse)
{
    const Rules *rules = puzzle->rules;
    return !rules || !((rules->has_glue && splits_block(rules, shape, move)) ||
                       is_forbidden(rules, shape, inverse));
}

/* NULL if the move is allowed. */
static const char *attempt(const Puzzle *puzzle, const Label *shape, Step step, Perm *performed)
{
    const Rules *rules = puzzle->rules;
    if (rules_is_slide(puzzle, step.move)) {
        if (!slide(rules, shape, step, performed)) {
            return "no tile can slide that way";
        }
    } else if (rules && rules->has_glue && splits_block(rules, shape, step.move)) {
        return "it would split a glued block";
    } else if (step.power == 1) {
        perm_set(performed, puzzle->moves[step.move].perm);
    } else {
        perm_power(performed, puzzle->moves[step.move].perm, step.power);
    }
    if (rules && rules->ban_count > 0 && ends_forbidden(rules, shape, performed)) {
        return "it would leave a piece in a forbidden place";
    }
    return NULL;
}

const char *rules_objection(const Puzzle *puzzle, const Label *shape, Step step)
{
    Perm *performed = perm_new(puzzle->sticker_count);
    const char *objection = attempt(puzzle, shape, step, performed);
    perm_free(performed);
    return objection;
}

bool rules_allow(const Puzzle *puzzle, const Label *shape, Step step, Perm *performed)
{
    return !(performed ? attempt(puzzle, shape, step, performed)
                       : rules_objection(puzzle, shape, step));
}

size_t rules_rest_move(const Puzzle *puzzle)
{
    return puzzle->rules ? puzzle->rules->rest_move : SIZE_MAX;
}

bool rules_at_rest(const Puzzle *puzzle, const Label *shape)
{
    const size_t move = rules_rest_move(puzzle);
    return move == SIZE_MAX || rules_allow(puzzle, shape, (Step){(uint32_t)move, 1}, NULL);
}

/* How many places along `track` the hole lies, or 0. */
static int32_t distance_to_hole(const Position *position, const Point *track, Point place)
{
    for (int32_t distance = 1; (size_t)distance < position->count; distance++) {
        place = track[place];
        if (place == NOWHERE) {
            break;
        }
        if (rules_hole_at(position, place)) {
            return distance;
        }
    }
    return 0;
}

bool rules_slide_from(const Puzzle *puzzle, const Position *position, Point place, Step *step)
{
    Step best = {0, 0};
    for (uint32_t move = 0; move < puzzle->move_count && !rules_hole_at(position, place); move++) {
        for (int32_t sign = 1; sign >= -1 && rules_is_slide(puzzle, move); sign -= 2) {
            const Slide *track = &puzzle->rules->slides[move];
            Step push = sign > 0 ? (Step){move, 1} : track->opposite;
            push.power *= distance_to_hole(position, sign > 0 ? track->to : track->from, place);
            if (push.power != 0 && (best.power == 0 || abs(push.power) < abs(best.power)) &&
                rules_allow(puzzle, position->shape, push, NULL)) {
                best = push;
            }
        }
    }
    *step = best;
    return best.power != 0;
}

Step rules_opposite(const Puzzle *puzzle, Step step)
{
    if (!rules_is_slide(puzzle, step.move)) {
        const uint32_t order = puzzle->moves[step.move].order;
        return (Step){step.move, word_reduce_power(-(int64_t)step.power, order)};
    }
    const Step opposite = puzzle->rules->slides[step.move].opposite;
    return step.power < 0 ? (Step){step.move, -step.power}
                          : (Step){opposite.move, opposite.power * step.power};
}

static void append_slides(const Puzzle *puzzle, Word *word, Step step)
{
    const Step forwards = {step.move, 1};
    const Step single = step.power < 0 ? rules_opposite(puzzle, forwards) : forwards;
    const Step opposite = rules_opposite(puzzle, single);
    for (int64_t left = llabs(step.power); left > 0; left--) {
        const Step *last = word->length > 0 ? &word->steps[word->length - 1] : NULL;
        if (last && last->move == opposite.move && last->power == opposite.power) {
            word->length--;
        } else {
            word_push(word, single);
        }
    }
}

void rules_append(const Puzzle *puzzle, Word *word, Step step)
{
    if (rules_is_slide(puzzle, step.move)) {
        append_slides(puzzle, word, step);
        return;
    }
    int64_t power = step.power;
    if (word->length > 0 && word->steps[word->length - 1].move == step.move) {
        power += word->steps[--word->length].power;
    }
    step.power = word_reduce_power(power, puzzle->moves[step.move].order);
    if (step.power != 0) {
        word_push(word, step);
    }
}

bool rules_only_forbid(const Puzzle *puzzle)
{
    const Rules *rules = puzzle->rules;
    return !rules || (!rules->has_glue && !rules->has_hole && rules->rest_move == SIZE_MAX);
}

bool rules_forbids(const Puzzle *puzzle, Point place, Label colour)
{
    const Rules *rules = puzzle->rules;
    for (size_t i = 0; rules && i < rules->ban_count; i++) {
        if (rules->bans[i].place == place && rules->bans[i].colour == colour) {
            return true;
        }
    }
    return false;
}

const Label *rules_solved_shape(const Puzzle *puzzle)
{
    return puzzle->rules ? puzzle->rules->solved_shape : NULL;
}

bool rules_shows_shape(const Puzzle *puzzle, const Label *shape)
{
    ptrdiff_t missing = 0;
    for (size_t i = 0; puzzle->rules && i < puzzle->sticker_count; i++) {
        missing += (shape[i] == SHAPE_FREE) - (puzzle->rules->solved_shape[i] == SHAPE_FREE);
    }
    return missing <= 0;
}

void rules_carry_shape(const Perm *perm, const Label *shape, Label *result)
{
    Point first_of[LIMIT_STICKERS];
    for (size_t i = 0; i < perm->degree; i++) {
        first_of[i] = NOWHERE;
    }
    perm_carry(perm, shape, result);
    for (size_t i = 0; i < perm->degree; i++) {
        if (result[i] >= SHAPE_BLOCK) {
            Point *first = &first_of[result[i] - SHAPE_BLOCK];
            *first = *first == NOWHERE ? (Point)i : *first;
            result[i] = (Label)(SHAPE_BLOCK + *first);
        }
    }
}
