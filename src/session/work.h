/* Work in the background: each task has a thread, and ends on the thread that polls. */
#ifndef CUBESIFT_SESSION_WORK_H
#define CUBESIFT_SESSION_WORK_H

#include "solve/solver.h"

/* A puzzle and its solver, kept alive for as long as a task uses them. Counted on one thread. */
typedef struct Subject {
    Puzzle *puzzle;
    Solver *solver;
    Word moves;           /* those that the solver may use; empty for all generators */
    struct Subject *base; /* owns the puzzle, if this one does not */
    size_t users;
} Subject;

Subject *subject_new(Puzzle *puzzle); /* takes over the puzzle */
Subject *subject_restrict(Subject *subject, const Word *moves);
Subject *subject_retain(Subject *subject);
void subject_release(Subject *subject);

typedef uint64_t TaskId; /* 0 is no task */

typedef struct TaskSpec {
    const char *title; /* a string literal, shown with progress and Cancel; NULL for quiet work */
    void *data;        /* `run` may touch nothing else that changes */

    /* On the task's own thread. */
    bool (*run)(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error);

    /* On the polling thread, unless the task was dropped. `error` is NULL on success. Optional. */
    void (*finish)(void *data, const Error *error);

    /* On the polling thread, always and last. Optional. */
    void (*release)(void *data);
} TaskSpec;

typedef struct TaskStatus {
    TaskId id;
    const char *title;
    Progress progress;
    double seconds; /* since it started */
} TaskStatus;

typedef struct Work Work;

/* `wake`, if given, is called on any thread when there is something to poll. */
Work *work_new(void (*wake)(void *context), void *context);
void work_free(Work *work); /* drops every task and waits for it */

/* `subject` may be NULL, and `run` then gets no puzzle and no solver. */
TaskId work_start(Work *work, Subject *subject, const TaskSpec *spec);

/* Asks a task to stop; it still finishes. These three ignore a task that is over. */
void work_cancel(Work *work, TaskId id);
void work_drop(Work *work, TaskId id); /* cancels it, and it will not finish */
void work_wait(Work *work, TaskId id); /* blocks until it has finished */
void work_drop_subject(Work *work, const Subject *subject);

/* Finishes the tasks that are done. Returns true if there were any. */
bool work_poll(Work *work);
bool work_running(const Work *work, TaskId id);
bool work_idle(const Work *work); /* dropped tasks do not count */

/* Of the running tasks with a title, `preferred` if it is one, else the newest. */
bool work_status(const Work *work, TaskId preferred, TaskStatus *status);

#endif
