/* Round r tries every phase 1 of r moves with every phase 2 of up to LATE_REACH, and every shorter
 * phase 1 with a phase 2 that makes up the same total. So no answer is missed. The last move of an
 * answer belongs to phase 2 on its own axis, so round r settles all lengths up to r + 1. */
#include "solve/cube/rounds.h"

#include "base/parallel.h"

#include <pthread.h>
#include <string.h>

enum {
    GODS_NUMBER = 20,
    FREE_ROUNDS = 9,     /* these take microseconds, so short positions always get the shortest */
    SHARED_ROUNDS = 11,  /* earlier rounds are over before a thread has started */
    POLL_INTERVAL = 256, /* nodes between looks at the clock */
    MAX_VIEWS = 2 * CUBE_AXES,
    ALL_TURNS = (1 << CUBE_TURNS) - 1
};

/* The cube, or its inverse, with one of its axes upright. */
typedef struct View {
    Cube cube;
    Cube back; /* the rotation that leads back */
    bool inverted;
} View;

typedef struct Search {
    const CubeModel *model;
    const CubeTables *tables;
    const Query *query;
    bool prove;
    double deadline;
    View views[MAX_VIEWS];
    size_t view_count;
    unsigned round, early_length;

    atomic_uint best; /* the answer's length, to read without the lock */
    atomic_bool stopped;
    pthread_mutex_t lock;
    CubeAnswer answer;
} Search;

/* One thread's path. The pieces are followed only when a phase 1 is complete. */
typedef struct Path {
    Search *search;
    const View *view;
    uint8_t turns[CUBE_MAX_ANSWER];
    CubePieces pieces[CUBE_MAX_ANSWER + 1];
    unsigned followed; /* pieces[followed] is up to date */
    unsigned nodes;
    bool stopped;
} Path;

static bool is_content(const Search *search)
{
    const Query *query = search->query;
    unsigned best = atomic_load(&search->best);
    if (search->round < FREE_ROUNDS) {
        return false;
    }
    if (search->prove) {
        return clock_now() >= search->deadline;
    }
    if (best > CUBE_MAX_ANSWER) {
        return false;
    }
    return best <= query->max_length || query->seconds <= 0 ||
           (best <= GODS_NUMBER && clock_now() >= search->deadline);
}

static bool should_stop(Search *search)
{
    if (job_cancelled(search->query->job) || is_content(search)) {
        atomic_store(&search->stopped, true);
    }
    return atomic_load(&search->stopped);
}

static void poll_limits(Path *path)
{
    if (++path->nodes % POLL_INTERVAL == 0) {
        path->stopped = should_stop(path->search);
    }
}

static void report(const Search *search)
{
    unsigned length = search->answer.length;
    job_report(search->query->job,
               (Progress){.activity = search->prove ? "proving the shortest" : "shortening",
                          .fraction = -1,
                          .best_length = length <= CUBE_MAX_ANSWER ? length : 0,
                          .at_least = search->answer.at_least});
}

static void record(Path *path, unsigned length)
{
    Search *search = path->search;
    pthread_mutex_lock(&search->lock);
    if (length < search->answer.length) {
        for (unsigned i = 0; i < length; i++) {
            unsigned turn = cube_turn_image(search->model, path->turns[i], &path->view->back);
            if (path->view->inverted) {
                search->answer.turns[length - 1 - i] = (uint8_t)cube_inverse_turn(turn);
            } else {
                search->answer.turns[i] = (uint8_t)turn;
            }
        }
        search->answer.length = length;
        atomic_store(&search->best, length);
        report(search);
    }
    pthread_mutex_unlock(&search->lock);
    path->stopped = should_stop(search);
}

/* No face turns twice running, and opposite faces turn in one order only. */
static TurnSet turns_at(const Path *path, unsigned depth)
{
    if (depth == 0) {
        return ALL_TURNS;
    }
    unsigned face = path->turns[depth - 1] / 3U;
    return ALL_TURNS & ~((face % 2 ? 077U : 07U) << face / 2 * 6);
}

/* Looks for a phase 2 of exactly `togo` moves. */
static bool search_late(Path *path, Late late, unsigned depth, unsigned togo)
{
    if (togo == 0) {
        return true; /* only the solved cube is within 0 moves in the tables */
    }
    const CubeTables *tables = path->search->tables;
    const Coordinates *c = &tables->coordinates;
    TurnSet turns = turns_at(path, depth);
    poll_limits(path);
    for (unsigned i = 0; i < CUBE_LATE_TURNS && !path->stopped; i++) {
        if (!(turns >> c->late_turns[i] & 1)) {
            continue;
        }
        Late next = {c->corners_after[late.corners][i], c->edges_after[late.edges][i],
                     c->middle_after[late.middle][i]};
        path->turns[depth] = c->late_turns[i];
        if (cube_tables_late_within(tables, next, togo - 1) &&
            search_late(path, next, depth + 1, togo - 1)) {
            return true;
        }
    }
    return false;
}

static Late follow_pieces(Path *path, unsigned depth)
{
    const Coordinates *c = &path->search->tables->coordinates;
    for (unsigned at = path->followed; at < depth; at++) {
        const CubePieces *turn = &c->turn_pieces[path->turns[at]], *from = &path->pieces[at];
        CubePieces *to = &path->pieces[at + 1];
        for (unsigned i = 0; i < CUBE_CORNERS; i++) {
            to->corners[i] = from->corners[turn->corners[i]];
        }
        for (unsigned i = 0; i < CUBE_EDGES; i++) {
            to->edges[i] = from->edges[turn->edges[i]];
        }
    }
    path->followed = depth;
    return coordinates_late(&path->pieces[depth]);
}

static void finish(Path *path, unsigned depth)
{
    const Search *search = path->search;
    unsigned best = atomic_load_explicit(&search->best, memory_order_relaxed);
    unsigned total = search->round + LATE_REACH;
    if (best <= depth) {
        return;
    }
    unsigned most = (total < best ? total : best - 1) - depth;
    unsigned least = depth == search->round ? 0 : total - depth;
    Late late = follow_pieces(path, depth);
    if (!cube_tables_late_within(search->tables, late, most)) {
        return;
    }
    for (unsigned togo = least; togo <= most; togo++) {
        if (cube_tables_late_within(search->tables, late, togo) &&
            search_late(path, late, depth, togo)) {
            record(path, depth + togo);
            return;
        }
    }
}

static void search_early(Path *path, Early early, unsigned depth, TurnSet turns)
{
    const CubeTables *tables = path->search->tables;
    const Coordinates *c = &tables->coordinates;
    unsigned togo = path->search->early_length - depth;
    poll_limits(path);
    turns = cube_tables_early_turns(tables, early, togo, turns);
    for (; turns && !path->stopped; turns &= turns - 1) {
        unsigned turn = (unsigned)__builtin_ctz(turns);
        path->turns[depth] = (uint8_t)turn;
        path->followed = path->followed < depth ? path->followed : depth;
        if (togo == 1) {
            finish(path, depth + 1);
        } else {
            Early next = {c->twist_after[early.twist][turn], c->flip_after[early.flip][turn],
                          c->slice_after[early.slice][turn]};
            search_early(path, next, depth + 1, turns_at(path, depth + 1));
        }
    }
}

/* Searches one view, from one first face. */
static void search_part(void *context, size_t index, unsigned thread)
{
    (void)thread;
    Search *search = context;
    const View *view = &search->views[index % search->view_count];
    size_t face = index / search->view_count;
    Path path = {.search = search, .view = view, .stopped = atomic_load(&search->stopped)};
    path.pieces[0] = cube_pieces(&view->cube);
    Early early = coordinates_early(&view->cube);
    if (search->early_length > 0) {
        search_early(&path, early, 0, 07U << 3 * face);
    } else if (face == 0 && early.twist == 0 && early.flip == 0 && early.slice == 0) {
        finish(&path, 0);
    }
}

static void search_round(Search *search)
{
    unsigned threads = search->round >= SHARED_ROUNDS ? search->query->threads : 1;
    for (unsigned length = search->round + 1; length-- > 0;) {
        search->early_length = length;
        parallel_for(search->view_count * CUBE_FACES, threads, search_part, search);
        if (search->round + LATE_REACH >= search->answer.length) {
            break;
        }
    }
}

/* A view that is an image of another has the same answers. */
static bool is_new_view(const Search *search, const Cube *cube)
{
    for (unsigned s = 0; s < CUBE_SYMMETRIES; s++) {
        Cube image = cube_conjugate(cube, &search->model->symmetries[s]);
        for (size_t i = 0; i < search->view_count; i++) {
            if (cube_equal(&image, &search->views[i].cube)) {
                return false;
            }
        }
    }
    return true;
}

static void add_views(Search *search, const Cube *cube, bool inverted)
{
    for (unsigned axis = 0; axis < CUBE_AXES; axis++) {
        const Cube *tilt = &search->model->tilts[axis];
        View view = {cube_conjugate(cube, tilt), cube_inverse(tilt), inverted};
        if (is_new_view(search, &view.cube)) {
            search->views[search->view_count++] = view;
        }
    }
}

CubeAnswer cube_search(const CubeModel *model, const CubeTables *tables, const Cube *cube,
                       const Query *query, bool prove)
{
    Search search = {.model = model,
                     .tables = tables,
                     .query = query,
                     .prove = prove,
                     .deadline = clock_now() + query->seconds,
                     .best = CUBE_MAX_ANSWER + 1,
                     .answer.length = CUBE_MAX_ANSWER + 1};
    CubeAnswer *answer = &search.answer;
    pthread_mutex_init(&search.lock, NULL);
    add_views(&search, cube, false);
    if (!prove) { /* The inverse finds short answers sooner, but adds nothing to a proof. */
        Cube inverse = cube_inverse(cube);
        add_views(&search, &inverse, true);
    }
    for (; answer->at_least < answer->length && !should_stop(&search); search.round++) {
        search_round(&search);
        if (!atomic_load(&search.stopped)) {
            answer->at_least = search.round + 2;
        }
        answer->at_least = answer->at_least < answer->length ? answer->at_least : answer->length;
        report(&search);
        if (prove && query->max_length > 0 && answer->at_least > query->max_length) {
            break;
        }
    }
    pthread_mutex_destroy(&search.lock);
    return *answer;
}
