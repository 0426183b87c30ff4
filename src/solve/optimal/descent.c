#include "solve/optimal/descent.h"

#include "base/parallel.h"
#include "solve/optimal/trail.h"

#include <pthread.h>

enum {
    POLL_INTERVAL = 4096,
    BRANCHES = 512 /* enough to keep many threads busy to the end */
};

/* Every thread walks the top of the tree and numbers the branches at `split` alike. Each branch is
 * searched by the thread that claims it. */
typedef struct Pass {
    const Descent *descent;
    const Effort *effort;
    WordVisitor *visit; /* NULL to keep the first answer */
    void *context;

    atomic_size_t unclaimed, found_branch;
    atomic_bool stopped;
    _Atomic uint64_t work;
    pthread_mutex_t lock; /* over the rest */
    bool found;
    Word word;
} Pass;

typedef struct Walker {
    Pass *pass;
    const Root *root;
    Trail trail;
    size_t branch, claimed;
    uint64_t work;
    bool done;
} Walker;

static void answer(Walker *walker, size_t depth)
{
    Pass *pass = walker->pass;
    const Space *space = pass->descent->space;
    const Generators *generators = space->problem->group->generators;
    Word word = {0};
    for (size_t i = 1; i <= depth; i++) {
        word_push(&word, space->moves[walker->trail.steps[i].move].step);
    }
    word_extend(&word, &walker->root->suffix);
    generators_merge(generators, &word);
    walker->done = !pass->visit || !pass->visit(pass->context, &word);
    pthread_mutex_lock(&pass->lock);
    pass->found = true;
    if (!pass->visit && walker->branch < pass->found_branch) {
        pass->found_branch = walker->branch;
        word_free(&pass->word);
        pass->word = word_clone(&word);
    }
    pthread_mutex_unlock(&pass->lock);
    word_free(&word);
}

static void poll_limits(Walker *walker)
{
    Pass *pass = walker->pass;
    if (effort_is_over(pass->effort)) {
        pass->stopped = true;
    }
    walker->done = pass->stopped || pass->found_branch < walker->branch;
}

static void descend(Walker *walker, size_t depth, size_t togo, bool owned)
{
    Pass *pass = walker->pass;
    const Descent *descent = pass->descent;
    Trail *trail = &walker->trail;
    const Footstep *here = &trail->steps[depth];
    if (!owned && (depth == descent->split || togo == 0)) {
        if (++walker->branch == walker->claimed) {
            descend(walker, depth, togo, true);
            walker->claimed = ++pass->unclaimed;
        }
        return;
    }
    if (togo == 0) {
        if (space_is_goal(descent->space, here->state)) {
            answer(walker, depth);
        }
        return;
    }
    if (++walker->work % POLL_INTERVAL == 0) {
        poll_limits(walker);
    }
    size_t count = trail_options(trail, depth, togo);
    if (owned) { /* The tables may grow meanwhile, and must not change the numbering. */
        count =
            pruning_sift(descent->pruning, here->state, togo, here->options, count, trail->hashes);
    }
    for (size_t i = 0; i < count && !walker->done; i++) {
        trail_step(trail, depth, here->options[i]);
        descend(walker, depth + 1, togo - descent->space->moves[here->options[i]].cost, owned);
    }
}

static void walk(void *context, size_t index, unsigned thread)
{
    (void)index;
    (void)thread;
    Pass *pass = context;
    const Descent *descent = pass->descent;
    Walker walker = {.pass = pass,
                     .trail = trail_new(descent->space, descent->cost),
                     .claimed = ++pass->unclaimed};
    for (size_t i = 0; i < descent->root_count && !walker.done; i++) {
        walker.root = &descent->roots[i];
        if (walker.root->cost <= descent->cost) {
            trail_start(&walker.trail, walker.root->state);
            descend(&walker, 0, descent->cost - walker.root->cost, false);
        }
    }
    pass->work += walker.work;
    trail_free(&walker.trail);
}

static size_t split_depth(const Descent *descent)
{
    size_t growth = descent->space->move_count > 2 ? descent->space->move_count - 1 : 2;
    size_t depth = 0;
    for (size_t branches = descent->root_count; branches < BRANCHES; branches *= growth) {
        depth++;
    }
    return depth;
}

static Outcome run(Descent *descent, Pass *pass, unsigned threads)
{
    pass->descent = descent;
    pass->found_branch = SIZE_MAX;
    pthread_mutex_init(&pass->lock, NULL);
    parallel_for(threads, threads, walk, pass);
    pthread_mutex_destroy(&pass->lock);
    descent->work += pass->work;
    if (pass->found && !(pass->visit && pass->stopped)) {
        return OUTCOME_FOUND;
    }
    return pass->stopped ? OUTCOME_STOPPED : OUTCOME_NONE;
}

Outcome descent_first(Descent *descent, const Effort *effort, bool long_pass, Word *word)
{
    Pass pass = {.effort = effort};
    descent->split = long_pass ? split_depth(descent) : 0;
    Outcome outcome = run(descent, &pass, long_pass ? effort->threads : 1);
    descent->empty_branches = pass.stopped ? 0 : pass.found_branch - 1;
    *word = pass.word;
    return outcome;
}

Outcome descent_all(Descent *descent, const Effort *effort, WordVisitor *visit, void *context)
{
    Pass pass = {
        .effort = effort, .visit = visit, .context = context, .unclaimed = descent->empty_branches};
    return run(descent, &pass, 1);
}
