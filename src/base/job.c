#include "base/job.h"

#include <time.h>

void job_cancel(Job *job)
{
    if (job) {
        atomic_store(&job->cancelled, true);
    }
}

bool job_cancelled(const Job *job)
{
    return job && atomic_load_explicit(&job->cancelled, memory_order_relaxed);
}

bool job_check(const Job *job, Error *error)
{
    return !job_cancelled(job) || error_set(error, ERROR_CANCELLED, "cancelled");
}

void job_report(Job *job, Progress progress)
{
    if (job && job->report) {
        job->report(job->context, &progress);
    }
}

double clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
