#include "solve/shapes/shape_beam.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    PATIENCE = 24,    /* levels without a better score, and one more a piece, before it is stuck */
    REMEMBERED = 16,  /* levels' worth of states that are known again, roughly */
    USUAL_DEPTH = 64, /* for reckoning memory */
    AHEAD = 16,       /* candidates between a prefetch and its use */
    STATES_BETWEEN_CHECKS = 4096
};

/* How a kept state was reached. An origin's has its number for a parent. */
typedef struct Trail {
    uint32_t parent, letter;
} Trail;

typedef struct Kept {
    uint32_t shape, signs, cost, trail;
} Kept;

typedef struct Level {
    Kept *kept;
    Point *places;
    size_t count;
} Level;

typedef struct Candidate {
    uint64_t hash;
    uint32_t parent, edge;
    uint32_t score;
    bool goal;
} Candidate;

typedef struct Run {
    const ShapeBeam *beam;
    const ShapeSpace *space;
    ShapeEffort *effort;
    size_t width;
    Level now, next;
    Trail *trails;
    size_t trail_count, trail_capacity;
    Candidate *candidates;
    size_t candidate_count, candidate_capacity;
    uint64_t *seen; /* a hash pushes out the one before it in its slot */
    size_t seen_mask;
    Point *scratch;
} Run;

static uint32_t add_trail(Run *run, Trail trail)
{
    run->trails =
        mem_reserve(run->trails, &run->trail_capacity, run->trail_count + 1, sizeof *run->trails);
    run->trails[run->trail_count] = trail;
    return (uint32_t)run->trail_count++;
}

static void keep_origins(Run *run)
{
    const Origins *origins = run->beam->origins;
    for (uint32_t i = 0; i < origins->count; i++) {
        Point *places = &run->now.places[i * run->space->count];
        shape_space_enter(run->space, &origins->items[i], places);
        run->now.kept[run->now.count++] = (Kept){
            .shape = origins->items[i].shape,
            .signs = shape_space_signs(run->space, places),
            .cost = (uint32_t)shape_moves_cost(run->space->graph->moves, &origins->items[i].prefix),
            .trail = add_trail(run, (Trail){i, NO_ROW}),
        };
    }
}

static void offer(Run *run, const Candidate *candidate)
{
    const ShapeSpace *space = run->space;
    const ShapeLetter *letters = space->graph->moves->letters;
    const SpaceEdge *edge = &space->edges[candidate->edge];
    Word backwards = {0};
    Trail trail = {run->now.kept[candidate->parent].trail, edge->letter};
    for (; trail.letter != NO_ROW; trail = run->trails[trail.parent]) {
        word_push(&backwards, letters[trail.letter].step);
    }
    Word word = word_clone(&run->beam->origins->items[trail.parent].prefix);
    while (backwards.length > 0) {
        shape_graph_append(space->graph, &word, backwards.steps[--backwards.length]);
    }
    shape_space_step(space, candidate->edge, &run->now.places[candidate->parent * space->count],
                     run->scratch);
    if (shape_ball_finish(run->beam->ball, edge->next, run->scratch, &word)) {
        shape_effort_offer(run->effort, &word);
    }
    word_free(&backwards);
    word_free(&word);
}

static void expand(Run *run, uint32_t parent)
{
    const ShapeSpace *space = run->space;
    const ShapeBounds *bounds = run->beam->bounds;
    const ShapeLetter *letters = space->graph->moves->letters;
    const Kept *kept = &run->now.kept[parent];
    const uint32_t last = run->trails[kept->trail].letter;
    const size_t first = space->first_edge[kept->shape];
    const size_t end = space->first_edge[kept->shape + 1];
    run->candidates = mem_reserve(run->candidates, &run->candidate_capacity,
                                  run->candidate_count + end - first, sizeof(Candidate));
    for (size_t e = first; e < end; e++) {
        const SpaceEdge *edge = &space->edges[e];
        if (last != NO_ROW && shape_moves_merge(space->graph->moves, last, edge->letter)) {
            continue;
        }
        shape_space_step(space, e, &run->now.places[parent * space->count], run->scratch);
        const uint32_t sum =
            shape_bounds_sum(bounds, edge->next, kept->signs ^ edge->signs, run->scratch);
        const uint32_t cost = kept->cost + letters[edge->letter].cost;
        run->candidates[run->candidate_count++] = (Candidate){
            .hash = shape_space_hash(space, edge->next, run->scratch),
            .parent = parent,
            .edge = (uint32_t)e,
            .score = sum + cost * shape_bounds_sum_per_move(bounds),
            .goal = sum == 0,
        };
    }
}

/* Offers the candidates that touch the ball. They go no further, as the ball knows the way. */
static void finish_candidates(Run *run)
{
    size_t open = 0;
    for (size_t i = 0; i < run->candidate_count; i++) {
        const Candidate candidate = run->candidates[i];
        if (i + AHEAD < run->candidate_count) {
            shape_ball_prefetch(run->beam->ball, run->candidates[i + AHEAD].hash);
        }
        const bool inside = shape_ball_has(run->beam->ball, candidate.hash);
        if (inside || candidate.goal) {
            offer(run, &candidate);
        }
        if (!inside) {
            run->candidates[open++] = candidate;
        }
    }
    run->candidate_count = open;
}

/* A counting sort: the candidates' numbers, best first. */
static uint32_t *rank_candidates(const Run *run)
{
    uint32_t highest = 0;
    for (size_t i = 0; i < run->candidate_count; i++) {
        highest = run->candidates[i].score > highest ? run->candidates[i].score : highest;
    }
    size_t *starts = mem_alloc((size_t)highest + 2, sizeof *starts);
    for (size_t i = 0; i < run->candidate_count; i++) {
        starts[run->candidates[i].score + 1]++;
    }
    for (size_t score = 0; score < highest; score++) {
        starts[score + 1] += starts[score];
    }
    uint32_t *order = mem_alloc(run->candidate_count, sizeof *order);
    for (uint32_t i = 0; i < run->candidate_count; i++) {
        order[starts[run->candidates[i].score]++] = i;
    }
    free(starts);
    return order;
}

static void keep(Run *run, const Candidate *candidate)
{
    const ShapeSpace *space = run->space;
    const SpaceEdge *edge = &space->edges[candidate->edge];
    const Kept *parent = &run->now.kept[candidate->parent];
    Point *places = &run->next.places[run->next.count * space->count];
    shape_space_step(space, candidate->edge, &run->now.places[candidate->parent * space->count],
                     places);
    Kept kept = {edge->next, parent->signs ^ edge->signs, parent->cost + edge->cost, 0};
    if (run->effort->found && kept.cost + shape_bounds_least(run->beam->bounds, kept.shape,
                                                             kept.signs, places, UINT32_MAX) >=
                                  run->effort->best.length) {
        return;
    }
    kept.trail = add_trail(run, (Trail){parent->trail, edge->letter});
    run->next.kept[run->next.count++] = kept;
}

/* Moves on one level, and returns how far its best state seems to be from the goal. */
static uint32_t advance(Run *run)
{
    run->candidate_count = run->next.count = 0;
    for (uint32_t parent = 0; parent < run->now.count; parent++) {
        if (parent % STATES_BETWEEN_CHECKS == 0 && shape_effort_done(run->effort)) {
            run->now.count = 0;
            return 0;
        }
        expand(run, parent);
    }
    finish_candidates(run);
    uint32_t *order = rank_candidates(run);
    for (size_t i = 0; i < run->candidate_count && run->next.count < run->width; i++) {
        const Candidate *candidate = &run->candidates[order[i]];
        uint64_t *seen = &run->seen[candidate->hash & run->seen_mask];
        if (*seen != candidate->hash) {
            *seen = candidate->hash;
            keep(run, candidate);
        }
    }
    free(order);
    const Level done = run->now;
    run->now = run->next;
    run->next = done;
    const Kept *best = run->now.kept;
    return run->now.count
               ? shape_bounds_sum(run->beam->bounds, best->shape, best->signs, run->now.places)
               : 0;
}

static Level level_new(const ShapeSpace *space, size_t capacity)
{
    return (Level){.kept = mem_alloc(capacity, sizeof(Kept)),
                   .places = mem_alloc(capacity * space->count, sizeof(Point))};
}

bool shape_beam_search(const ShapeBeam *beam, size_t width, ShapeEffort *effort)
{
    const ShapeSpace *space = beam->space;
    const size_t branching = 1 + space->graph->edge_count / space->graph->shapes.count;
    const size_t each = 2 * (sizeof(Kept) + space->count * sizeof(Point)) +
                        2 * branching * sizeof(Candidate) + 2 * REMEMBERED * sizeof(uint64_t) +
                        2 * USUAL_DEPTH * sizeof(Trail);
    if (!mem_within((double)width * (double)each, beam->memory, "the beam", NULL)) {
        return false;
    }
    Run run = {.beam = beam, .space = space, .effort = effort, .width = width, .seen_mask = 1};
    while (run.seen_mask < REMEMBERED * width) {
        run.seen_mask = 2 * run.seen_mask + 1;
    }
    run.seen = mem_alloc(run.seen_mask + 1, sizeof *run.seen);
    run.scratch = mem_alloc(space->count, sizeof *run.scratch);
    run.now = level_new(space, width + beam->origins->count);
    run.next = level_new(space, width + beam->origins->count);
    keep_origins(&run);
    uint32_t nearest = UINT32_MAX;
    for (unsigned stuck = 0; run.now.count > 0 && stuck < PATIENCE + space->count; stuck++) {
        const uint32_t distance = advance(&run);
        if (distance < nearest) {
            nearest = distance;
            stuck = 0;
        }
    }
    free(run.seen);
    free(run.scratch);
    free(run.now.kept);
    free(run.now.places);
    free(run.next.kept);
    free(run.next.places);
    free(run.trails);
    free(run.candidates);
    return true;
}
