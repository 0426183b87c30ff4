/* The session's table as a chart, kept in step with its moves, its goal and its diagnosis. */
#ifndef CUBESIFT_STUDY_SURVEY_H
#define CUBESIFT_STUDY_SURVEY_H

#include "session/study/chart.h"
#include "session/study/errand.h"
#include "session/study/sifting.h"

typedef struct Findings {
    const Table *table; /* the solver's */
    Chart *chart;
    Position *goal;    /* NULL for solved */
    Position *suspect; /* the position, if it is diagnosed or may be outside the allowed moves */
    Sifting sifting;   /* of that position, if it stops at an empty box; else empty */
} Findings;

/* A zeroed Survey is empty. It must not move once updated. */
typedef struct Survey {
    Errand errand;
    Findings *findings; /* NULL until they are known; errand.failure may say why */
    Revisions seen;
    bool started, suspicious;
} Survey;

/* Returns true if the findings were replaced or withdrawn. */
bool survey_update(Survey *survey, Session *session);
void survey_free(Survey *survey);

#endif
