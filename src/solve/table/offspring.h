/* The words that are bred from each word that a depot keeps. */
#ifndef CUBESIFT_TABLE_OFFSPRING_H
#define CUBESIFT_TABLE_OFFSPRING_H

#include "solve/table/breeder.h"

/* Offers its inverse, conjugates, commutators, and products with letters and other words. */
void offspring_offer(Breeder *breeder, const Element *element);

#endif
