/* Round r tries every phase 1 of r moves with every phase 2 of up to LATE_REACH, and every shorter
 * phase 1 with a phase 2 that makes up the same total. So no answer is missed. The last move of an
 * answer belongs to phase 2 on its own axis, so round r settles all lengths up to r + 1.
 * Closings prove nothing more, but find short answers sooner. */
#include "solve/cube/rounds.h"

#include "base/parallel.h"

#include <pthread.h>

enum {
    GODS_NUMBER = 20,
    FREE_ROUNDS = 9,    /* these take microseconds, so short positions always get the shortest */
    SHARED_ROUNDS = 11, /* earlier rounds are over before a thread has started */
    MAX_VIEWS = 2 * CUBE_AXES,
    LEAST_CLOSED = 9, /* below this length most closings have no phase 1 at all */
    SPLIT_LENGTH = 12 /* from this length the first faces are shared out too */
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
    unsigned round;
    Phases phases; /* what is being tried on every view */

    atomic_uint best; /* the answer's length, to read without the lock */
    atomic_bool stopped;
    pthread_mutex_t lock;
    CubeAnswer answer;
} Search;

/* What one thread searches at a time. */
typedef struct Part {
    Search *search;
    const View *view;
} Part;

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

static bool poll_part(void *context)
{
    const Part *part = context;
    return should_stop(part->search);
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

static bool record(void *context, const uint8_t *turns, unsigned length)
{
    const Part *part = context;
    Search *search = part->search;
    pthread_mutex_lock(&search->lock);
    if (length < search->answer.length) {
        for (unsigned i = 0; i < length; i++) {
            unsigned turn = cube_turn_image(search->model, turns[i], &part->view->back);
            if (part->view->inverted) {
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
    return should_stop(search);
}

static void search_part(void *context, size_t index, unsigned thread)
{
    (void)thread;
    Search *search = context;
    Part part = {search, &search->views[index % search->view_count]};
    Phases phases = search->phases;
    phases.cube = &part.view->cube;
    phases.context = &part;
    if (phases.early_length >= SPLIT_LENGTH) {
        phases.first_turns = 07U << 3 * (index / search->view_count);
    }
    if (!atomic_load(&search->stopped)) {
        phases_search(&phases);
    }
}

static void search_views(Search *search, unsigned early_length, unsigned closing_length)
{
    unsigned shortfall = search->round - early_length - closing_length;
    search->phases = (Phases){.model = search->model,
                              .tables = search->tables,
                              .first_turns = CUBE_ALL_TURNS,
                              .early_length = early_length,
                              .closing_length = closing_length,
                              .least_late = shortfall > 0 ? LATE_REACH + shortfall : 0,
                              .most_late = LATE_REACH + shortfall,
                              .best = &search->best,
                              .found = record,
                              .poll = poll_part};
    parallel_for(search->view_count * (early_length >= SPLIT_LENGTH ? CUBE_FACES : 1),
                 search->round >= SHARED_ROUNDS ? search->query->threads : 1, search_part, search);
}

static void search_round(Search *search)
{
    unsigned round = search->round;
    /* Closings come first, since each of their first phases gives two chances. */
    for (unsigned length = LEAST_CLOSED; !search->prove && length < round; length++) {
        search_views(search, length, round - length);
    }
    search_views(search, round, 0);
    for (unsigned length = round; length-- > 0 && round + LATE_REACH < search->answer.length;) {
        search_views(search, length, 0);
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
