#include "solve/shapes/ball.h"

#include "base/memory.h"
#include "solve/shapes/keeping.h"

#include <stdlib.h>
#include <string.h>

/* The queue of states takes at most this, which allows about a million of a small puzzle's. */
enum { QUEUE_BYTES = 64 * 1024 * 1024, MOST_STATES = 1 << 20, LETTER_BITS = 16 };

/* A state's rank is its cost plus its distance from the goal's shape. A beam restores the shape
 * first, so it meets a ball that keeps near that shape sooner. */
enum { RANKS = 1024 };

static const uint64_t LETTER_MASK = (UINT64_C(1) << LETTER_BITS) - 1;

struct ShapeBall {
    const ShapeSpace *space;
    uint64_t *slots; /* the top of a hash, and the letter plus one; 0 if empty */
    size_t mask;
    size_t count; /* while it grows */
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

typedef struct Waiting {
    uint32_t shape, next; /* the next of the same rank */
    uint16_t signs, cost;
} Waiting;

/* The states found, and for each rank a list of those not yet expanded, oldest first. */
typedef struct Queue {
    Waiting *states;
    Point *places;
    size_t most;
    uint32_t first[RANKS], last[RANKS];
    size_t lowest;
} Queue;

static void enqueue(Queue *queue, uint32_t index, size_t rank)
{
    rank = rank < RANKS ? rank : RANKS - 1;
    queue->states[index].next = NO_ROW;
    *(queue->first[rank] == NO_ROW ? &queue->first[rank] : &queue->states[queue->last[rank]].next) =
        index;
    queue->last[rank] = index;
    queue->lowest = rank < queue->lowest ? rank : queue->lowest;
}

static uint32_t dequeue(Queue *queue)
{
    while (queue->lowest < RANKS && queue->first[queue->lowest] == NO_ROW) {
        queue->lowest++;
    }
    if (queue->lowest == RANKS) {
        return NO_ROW;
    }
    const uint32_t index = queue->first[queue->lowest];
    queue->first[queue->lowest] = queue->states[index].next;
    return index;
}

static void expand(ShapeBall *ball, const ShapeBounds *bounds, Queue *queue, uint32_t index)
{
    const ShapeSpace *space = ball->space;
    const Waiting from = queue->states[index];
    const size_t end = space->first_edge[from.shape + 1];
    for (size_t e = space->first_edge[from.shape]; e < end && ball->count < queue->most; e++) {
        const SpaceEdge *edge = &space->edges[e];
        Point *places = &queue->places[ball->count * space->count];
        shape_space_step(space, e, &queue->places[index * space->count], places);
        if (add(ball, edge->next, places, space->graph->moves->letters[edge->letter].inverse)) {
            const Waiting state = {.shape = edge->next,
                                   .signs = from.signs ^ edge->signs,
                                   .cost = (uint16_t)(from.cost + edge->cost)};
            const size_t astray = shape_bounds_astray(bounds, state.shape, state.signs);
            queue->states[ball->count] = state;
            enqueue(queue, (uint32_t)ball->count++, state.cost + astray);
        }
    }
}

static void grow(ShapeBall *ball, const ShapeBounds *bounds, Queue *queue, Job *job)
{
    job_report(job, (Progress){.activity = "listing nearly solved positions", .fraction = -1});
    memset(queue->first, 0xFF, sizeof queue->first);
    for (size_t i = 0; i < ball->space->count; i++) {
        queue->places[i] = (Point)i;
    }
    ball->count = add(ball, 0, queue->places, 0);
    for (uint32_t index = 0; index != NO_ROW && ball->count < queue->most && !job_cancelled(job);
         index = dequeue(queue)) {
        expand(ball, bounds, queue, index);
    }
}

static bool fill(ShapeBall *ball, const ShapeBounds *bounds, size_t most, Job *job, Error *error)
{
    Queue queue = {.states = mem_table(most, sizeof(Waiting), error),
                   .places = mem_table(most * ball->space->count + 1, sizeof(Point), error),
                   .most = most};
    const bool allocated = queue.states && queue.places;
    if (allocated) {
        grow(ball, bounds, &queue, job);
    }
    free(queue.states);
    free(queue.places);
    return allocated && job_check(job, error);
}

ShapeBall *shape_ball_new(const ShapeSpace *space, const ShapeBounds *bounds,
                          const ShapeMeans *means, Job *job, Error *error)
{
    const size_t each = sizeof(Waiting) + space->count * sizeof(Point);
    size_t most = MOST_STATES;
    while (most > 1 && (most * each > QUEUE_BYTES ||
                        most * (each + 2 * sizeof(uint64_t)) > mem_limit(means->memory) / 2)) {
        most /= 2;
    }
    ShapeBall *ball = mem_alloc(1, sizeof *ball);
    *ball = (ShapeBall){.space = space, .mask = 2 * most - 1};
    ball->slots = mem_table(2 * most, sizeof *ball->slots, error);
    const KeptTable table = {.space = space,
                             .folder = means->cache,
                             .kind = "shape-ball",
                             .bytes = ball->slots,
                             .length = 2 * most * sizeof *ball->slots};
    if (ball->slots && kept_table_recall(&table)) {
        return ball;
    }
    if (!ball->slots || !fill(ball, bounds, most, job, error)) {
        shape_ball_free(ball);
        return NULL;
    }
    if (ball->count == most) {
        kept_table_store(&table);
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
        if (e == space->first_edge[shape + 1] || made == ball->mask) {
            return false;
        }
        shape_graph_append(space->graph, word, space->graph->moves->letters[letter].step);
        shape_space_step(space, e, places, places);
        shape = space->edges[e].next;
    }
    return true;
}
