#include "solve/shapes/ball.h"

#include "base/memory.h"

#include <stdlib.h>

/* The queue of states takes at most this, which allows about a million of a small puzzle's. */
enum { QUEUE_BYTES = 48 * 1024 * 1024, MOST_STATES = 1 << 20, LETTER_BITS = 16 };

static const uint64_t LETTER_MASK = (UINT64_C(1) << LETTER_BITS) - 1;

struct ShapeBall {
    const ShapeSpace *space;
    uint64_t *slots; /* the top of a hash, and the letter plus one; 0 if empty */
    size_t mask, count;
};

static uint64_t *slot_of(const ShapeBall *ball, uint64_t hash)
{
    for (size_t at = hash;; at++) {
        uint64_t *slot = &ball->slots[at & ball->mask];
        if (*slot == 0 || (*slot ^ hash) >> LETTER_BITS == 0) {
            return slot;
        }
    }
}

void shape_ball_prefetch(const ShapeBall *ball, uint64_t hash)
{
    __builtin_prefetch(&ball->slots[hash & ball->mask]);
}

bool shape_ball_has(const ShapeBall *ball, uint64_t hash)
{
    return *slot_of(ball, hash) != 0;
}

static bool add(ShapeBall *ball, uint32_t shape, const Point *places, uint32_t letter)
{
    const uint64_t hash = shape_space_hash(ball->space, shape, places);
    uint64_t *slot = slot_of(ball, hash);
    if (*slot != 0) {
        return false;
    }
    *slot = (hash & ~LETTER_MASK) | (letter + 1);
    return true;
}

static void grow(ShapeBall *ball, size_t most, uint32_t *shapes, Point *states, const Job *job)
{
    const ShapeSpace *space = ball->space;
    for (size_t i = 0; i < space->count; i++) {
        states[i] = (Point)i;
    }
    ball->count = add(ball, 0, states, 0);
    for (size_t head = 0; head < ball->count && ball->count < most && !job_cancelled(job); head++) {
        const size_t end = space->first_edge[shapes[head] + 1];
        for (size_t e = space->first_edge[shapes[head]]; e < end && ball->count < most; e++) {
            const SpaceEdge *edge = &space->edges[e];
            Point *places = &states[ball->count * space->count];
            shape_space_step(space, e, &states[head * space->count], places);
            shapes[ball->count] = edge->next;
            ball->count +=
                add(ball, edge->next, places, space->graph->moves->letters[edge->letter].inverse);
        }
    }
}

ShapeBall *shape_ball_new(const ShapeSpace *space, size_t memory, Job *job, Error *error)
{
    const size_t each = sizeof(uint32_t) + space->count * sizeof(Point);
    size_t most = MOST_STATES;
    while (most > 1 && (most * each > QUEUE_BYTES ||
                        most * (each + 2 * sizeof(uint64_t)) > mem_limit(memory) / 2)) {
        most /= 2;
    }
    ShapeBall *ball = mem_alloc(1, sizeof *ball);
    *ball = (ShapeBall){.space = space, .mask = 2 * most - 1};
    ball->slots = mem_table(2 * most, sizeof *ball->slots, error);
    uint32_t *shapes = mem_table(most, sizeof *shapes, error);
    Point *states = mem_table(most * space->count + 1, sizeof *states, error);
    const bool allocated = ball->slots && shapes && states;
    if (allocated) {
        job_report(job, (Progress){.activity = "listing nearly solved positions", .fraction = -1});
        grow(ball, most, shapes, states, job);
    }
    free(shapes);
    free(states);
    if (!allocated || !job_check(job, error)) {
        shape_ball_free(ball);
        return NULL;
    }
    return ball;
}

void shape_ball_free(ShapeBall *ball)
{
    if (ball) {
        free(ball->slots);
        free(ball);
    }
}

bool shape_ball_finish(const ShapeBall *ball, uint32_t shape, Point *places, Word *word)
{
    const ShapeSpace *space = ball->space;
    for (size_t made = 0; !shape_space_is_goal(space, shape, places); made++) {
        const uint64_t letter =
            (*slot_of(ball, shape_space_hash(space, shape, places)) & LETTER_MASK) - 1;
        size_t e = space->first_edge[shape];
        while (e < space->first_edge[shape + 1] && space->edges[e].letter != letter) {
            e++;
        }
        if (e == space->first_edge[shape + 1] || made == ball->count) {
            return false;
        }
        shape_graph_append(space->graph, word, space->graph->moves->letters[letter].step);
        shape_space_step(space, e, places, places);
        shape = space->edges[e].next;
    }
    return true;
}
