#include "solve/shapes/effort.h"

static void report(const ShapeEffort *effort)
{
    job_report(effort->job, (Progress){.activity = "searching",
                                       .fraction = -1,
                                       .best_length = effort->best.length,
                                       .at_least = effort->at_least});
}

bool shape_effort_offer(ShapeEffort *effort, const Word *word)
{
    const size_t length = shape_moves_cost(effort->moves, word);
    if (effort->found && length >= effort->best.length) {
        return false;
    }
    solution_free(&effort->best);
    effort->best = (Solution){.word = word_clone(word), .length = length};
    effort->found = true;
    report(effort);
    return true;
}

void shape_effort_rule_out(ShapeEffort *effort, size_t length)
{
    if (length > effort->at_least) {
        effort->at_least = length;
        report(effort);
    }
}

bool shape_effort_out_of_time(const ShapeEffort *effort)
{
    return clock_now() - effort->started >= effort->request->seconds;
}

bool shape_effort_done(const ShapeEffort *effort)
{
    const size_t length = effort->best.length;
    return job_cancelled(effort->job) ||
           (effort->found && (length <= effort->at_least || length <= effort->request->max_length ||
                              shape_effort_out_of_time(effort)));
}
