/* When a search for the shortest answer has to stop, and what it says then. */
#ifndef CUBESIFT_OPTIMAL_EFFORT_H
#define CUBESIFT_OPTIMAL_EFFORT_H

#include "solve/problem.h"

typedef struct Effort {
    Job *job;
    double deadline; /* on clock_now(); may be INFINITY */
    unsigned threads;
} Effort;

bool effort_is_over(const Effort *effort);

/* Sets the error of a query that was cancelled, or ran past its length or its time, having ruled
 * out every answer shorter than `at_least`. Returns false. */
bool effort_give_up(const Query *query, size_t at_least, Error *error);

/* The same for one that was listing the answers of `length`. */
bool effort_give_up_listing(const Query *query, size_t length, Error *error);

#endif
