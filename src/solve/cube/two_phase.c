#include "solve/cube/two_phase.h"

#include "base/gate.h"
#include "base/memory.h"
#include "solve/cache.h"
#include "solve/cube/match.h"
#include "solve/cube/rounds.h"
#include "solve/optimal/effort.h"

#include <stdlib.h>

struct TwoPhase {
    const Problem *problem;
    CubeModel model;
    CubeMatch match;

    Gate gate; /* over the tables, which are either built or mapped */
    CubeTables *built;
    CacheEntry mapped;
};

TwoPhase *two_phase_new(const Problem *problem)
{
    if (problem->alphabet->metric != METRIC_FACE ||
        mem_limit(problem->memory) < sizeof(CubeTables)) {
        return NULL;
    }
    TwoPhase *search = mem_alloc(1, sizeof *search);
    search->problem = problem;
    cube_model_init(&search->model);
    if (!cube_match(&search->model, problem, &search->match)) {
        free(search);
        return NULL;
    }
    gate_init(&search->gate);
    return search;
}

void two_phase_free(TwoPhase *search)
{
    if (!search) {
        return;
    }
    if (search->mapped.bytes) {
        cache_close(&search->mapped);
    }
    free(search->built);
    gate_destroy(&search->gate);
    free(search);
}

static void load_tables(TwoPhase *search, Job *job, Error *error)
{
    /* The tables are the standard cube's, so every definition of it shares them. */
    CacheKey key = {search->problem->cache, "two-phase", CUBE_TABLES_VERSION, sizeof(CubeTables)};
    if (cache_open(&key, &search->mapped)) {
        if (search->mapped.length == sizeof(CubeTables)) {
            return;
        }
        cache_close(&search->mapped);
    }
    search->mapped = (CacheEntry){0};
    search->built = cube_tables_build(&search->model, search->problem->threads, job, error);
    if (search->built) {
        cache_store(&key, &(FilePart){search->built, sizeof(CubeTables)}, 1);
    }
}

static const CubeTables *ready_tables(TwoPhase *search, Job *job, Error *error)
{
    if (!gate_enter(&search->gate, job, error)) {
        return NULL;
    }
    if (!search->built && !search->mapped.bytes) {
        load_tables(search, job, error);
    }
    const CubeTables *tables = search->built ? search->built : search->mapped.bytes;
    gate_leave(&search->gate);
    return tables;
}

bool two_phase_prepare(TwoPhase *search, Job *job, Error *error)
{
    return ready_tables(search, job, error) != NULL;
}

bool two_phase_can_prove(const TwoPhase *search)
{
    return search->match.only_faces && search->problem->hold_count <= 1;
}

static bool solve(TwoPhase *search, const Query *query, bool prove, Solution *solution,
                  Error *error)
{
    const CubeTables *tables = ready_tables(search, query->job, error);
    if (!tables) {
        return false;
    }
    double start = clock_now();
    Word word = {0};
    Cube cube;
    if (!cube_match_read(&search->match, query, &word, &cube)) {
        word_free(&word);
        return error_set(error, ERROR_LIMIT, "the six faces are not enough for this position");
    }
    Query rest = *query;
    rest.max_length -= query->max_length > word.length ? word.length : 0;
    CubeAnswer answer = cube_search(&search->model, tables, &cube, &rest, prove);
    bool proven = answer.at_least == answer.length;
    bool too_long = query->max_length > 0 && answer.length > query->max_length;
    if (answer.length > CUBE_MAX_ANSWER || (prove && (!proven || too_long))) {
        word_free(&word);
        return effort_give_up(query, answer.at_least, error);
    }
    for (unsigned i = 0; i < answer.length; i++) {
        word_push(&word, cube_match_step(&search->match, answer.turns[i]));
    }
    generators_merge(search->problem->group->generators, &word);
    *solution = (Solution){.word = word,
                           .length = word.length,
                           .optimal = word.length == 0 || (proven && two_phase_can_prove(search) &&
                                                           query->start_count == 1),
                           .seconds = clock_now() - start};
    return true;
}

bool two_phase_solve(TwoPhase *search, const Query *query, Solution *solution, Error *error)
{
    return solve(search, query, false, solution, error);
}

bool two_phase_prove(TwoPhase *search, const Query *query, Solution *solution, Error *error)
{
    return solve(search, query, true, solution, error);
}
