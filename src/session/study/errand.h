/* One question asked in the background, and its answer once it has come. */
#ifndef CUBESIFT_STUDY_ERRAND_H
#define CUBESIFT_STUDY_ERRAND_H

#include "session/session.h"

typedef struct ErrandKind {
    const char *title; /* as TaskSpec.title */
    bool (*run)(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error);
    void (*free)(void *data);
} ErrandKind;

/* A zeroed Errand is idle. It must not move while it runs. The session drops its task when the
 * puzzle or the solver is replaced, so clear it or start it again then. */
typedef struct Errand {
    Session *session;
    const ErrandKind *kind;
    TaskId task;   /* 0 unless it is running */
    void *answer;  /* the data, once it has run without failing */
    char *failure; /* else why not */
} Errand;

/* Forgets the last question, and takes over `data`. */
void errand_start(Errand *errand, Session *session, const ErrandKind *kind, void *data);
void errand_clear(Errand *errand);

#endif
