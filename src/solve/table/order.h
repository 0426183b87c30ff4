/* Choosing the order of the columns, which decides how short the words can be. */
#ifndef CUBESIFT_TABLE_ORDER_H
#define CUBESIFT_TABLE_ORDER_H

#include "solve/table/lineup.h"

/* A lineup in the chosen order, which depends only on the generators, the metric and the goal. */
Lineup *order_choose(const Problem *problem, Job *job, Error *error);

#endif
