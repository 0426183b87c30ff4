#include "solve/shapes/census.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { POSITIONS_BETWEEN_REPORTS = 16384 };

/* The ways of holding the puzzle that moves can bring about, and that look different. */
typedef struct Holds {
    const Perm **perms;
    size_t count;
} Holds;

static Holds reachable_holds(const Aim *home, Job *job)
{
    const Puzzle *puzzle = home->loops->graph->moves->puzzle;
    Holds holds = {.perms = mem_alloc(puzzle->hold_count, sizeof(Perm *))};
    Rows looks = {.width = puzzle->sticker_count};
    Origin origin = {.member = perm_new(puzzle->sticker_count)};
    for (size_t i = 0; i < puzzle->hold_count; i++) {
        Position *held = position_from_perm(puzzle, puzzle->holds[i]);
        Error error = {0};
        if (aim_reach(home, held, &origin, job, &error) &&
            rows_add(&looks, held->colours) == holds.count) {
            holds.perms[holds.count++] = puzzle->holds[i];
        }
        position_free(held);
    }
    perm_free(origin.member);
    rows_free(&looks);
    return holds;
}

bool shape_census_positions(const Aim *home, mpz_t count, Job *job, Error *error)
{
    const Holds holds = reachable_holds(home, job);
    free(holds.perms);
    if (!job_check(job, error) ||
        !loops_count(home->loops, home->destination.reference->colours, count, job, error)) {
        return false;
    }
    mpz_cdiv_q_ui(count, count, holds.count);
    return true;
}

typedef struct Found {
    uint32_t shape, distance;
    uint32_t hold; /* which turned the position into its row */
} Found;

typedef struct Survey {
    const ShapeGraph *graph;
    Holds holds;
    Rows rows; /* each position as it is held in the way that sorts first */
    Found *found;
    size_t capacity;
    uint32_t deepest;
    Label *before, *after, *held, *least;
    Perm *scratch;
} Survey;

static void record(Survey *survey, const Label *colours, Found found)
{
    const size_t bytes = survey->graph->degree * sizeof(Label);
    memcpy(survey->least, colours, bytes);
    for (uint32_t hold = 1; hold < survey->holds.count; hold++) {
        perm_carry(survey->holds.perms[hold], colours, survey->held);
        if (memcmp(survey->held, survey->least, bytes) < 0) {
            memcpy(survey->least, survey->held, bytes);
            found.hold = hold;
        }
    }
    const size_t known = survey->rows.count;
    const size_t row = rows_add(&survey->rows, survey->least);
    survey->found = mem_reserve(survey->found, &survey->capacity, row + 1, sizeof found);
    if (row == known || found.distance < survey->found[row].distance) {
        survey->found[row] = found;
        survey->deepest = found.distance > survey->deepest ? found.distance : survey->deepest;
    }
}

static void expand(Survey *survey, size_t row)
{
    const ShapeGraph *graph = survey->graph;
    const Found found = survey->found[row];
    const Label *held = rows_at(&survey->rows, row);
    for (size_t i = 0; i < graph->degree; i++) {
        survey->before[i] = held[survey->holds.perms[found.hold]->to[i]];
    }
    for (size_t letter = 0; letter < graph->moves->count; letter++) {
        const uint32_t next = shape_graph_next(graph, found.shape, letter);
        if (next != NO_ROW) {
            perm_carry(shape_graph_move(graph, found.shape, letter, survey->scratch),
                       survey->before, survey->after);
            record(survey, survey->after,
                   (Found){next, found.distance + graph->moves->letters[letter].cost, 0});
        }
    }
}

static bool explore(Survey *survey, double total, Distances *distances, Job *job, Error *error)
{
    size_t done = 0;
    for (uint32_t depth = 0; depth <= survey->deepest && done < survey->rows.count; depth++) {
        distances->counts = mem_resize(distances->counts, depth + 1, sizeof *distances->counts);
        distances->counts[distances->depth_count++] = 0;
        for (size_t row = 0; row < survey->rows.count; row++) {
            if (survey->found[row].distance != depth) {
                continue;
            }
            distances->counts[depth]++;
            expand(survey, row);
            if (++done % POSITIONS_BETWEEN_REPORTS == 0) {
                job_report(job, (Progress){.activity = "counting positions by distance",
                                           .fraction = (double)done / total});
                if (!job_check(job, error)) {
                    return false;
                }
            }
        }
    }
    return true;
}

bool shape_census_distances(const Aim *home, Distances *distances, Job *job, Error *error)
{
    const ShapeGraph *graph = home->loops->graph;
    mpz_t count;
    mpz_init(count);
    const bool counted = shape_census_positions(home, count, job, error);
    const double total = mpz_get_d(count);
    mpz_clear(count);
    const size_t each = rows_bytes_each(graph->degree) + 2 * sizeof(Found);
    if (!counted || !mem_within(total * (double)each, home->loops->group->memory,
                                "a list of all the positions", error)) {
        return false;
    }
    Label *buffers = mem_alloc(4 * graph->degree, sizeof *buffers);
    Survey survey = {
        .graph = graph,
        .holds = reachable_holds(home, NULL),
        .rows = {.width = graph->degree},
        .before = buffers,
        .after = buffers + graph->degree,
        .held = buffers + 2 * graph->degree,
        .least = buffers + 3 * graph->degree,
        .scratch = perm_new(graph->degree),
    };
    *distances = (Distances){0};
    record(&survey, home->destination.reference->colours, (Found){0});
    const bool ok = explore(&survey, total, distances, job, error);
    if (!ok) {
        free(distances->counts);
        *distances = (Distances){0};
    }
    perm_free(survey.scratch);
    rows_free(&survey.rows);
    free(survey.holds.perms);
    free(survey.found);
    free(buffers);
    return ok;
}
