#include "session/study/errand.h"

#include "base/memory.h"

#include <stdlib.h>

/* Outlives the errand if its task is dropped while it runs. */
typedef struct Parcel {
    Errand *errand;
    const ErrandKind *kind;
    void *data;
} Parcel;

static bool run(void *data, const Puzzle *puzzle, Solver *solver, Job *job, Error *error)
{
    const Parcel *parcel = data;
    return parcel->kind->run(parcel->data, puzzle, solver, job, error);
}

static void finish(void *data, const Error *error)
{
    Parcel *parcel = data;
    parcel->errand->task = 0;
    if (error != NULL) {
        parcel->errand->failure = mem_string(error->message);
    } else {
        parcel->errand->answer = parcel->data;
        parcel->data = NULL;
    }
}

static void release(void *data)
{
    Parcel *parcel = data;
    if (parcel->data != NULL) {
        parcel->kind->free(parcel->data);
    }
    free(parcel);
}

void errand_start(Errand *errand, Session *session, const ErrandKind *kind, void *data)
{
    errand_clear(errand);
    Parcel *parcel = mem_alloc(1, sizeof *parcel);
    *parcel = (Parcel){.errand = errand, .kind = kind, .data = data};
    const TaskSpec spec = {
        .title = kind->title, .data = parcel, .run = run, .finish = finish, .release = release};
    errand->session = session;
    errand->kind = kind;
    errand->task = session_start_task(session, &spec);
}

void errand_clear(Errand *errand)
{
    if (errand->task != 0) {
        session_drop_task(errand->session, errand->task);
    }
    if (errand->answer != NULL) {
        errand->kind->free(errand->answer);
    }
    free(errand->failure);
    *errand = (Errand){0};
}
