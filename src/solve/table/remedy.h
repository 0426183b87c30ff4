/* Offers that fill the boxes which breeding leaves empty, in groups without short words. */
#ifndef CUBESIFT_TABLE_REMEDY_H
#define CUBESIFT_TABLE_REMEDY_H

#include "solve/table/breeder.h"

/* A longer power of a word would be no better than what sifting finds. */
enum { LONGEST_POWER = 20000 };

/* Those powers of a word that have prime order, which may move very few pieces. */
void remedy_powers(Breeder *breeder, const Word *word, const Cells *cells);

/* For each empty box of a column, the cheapest product of two best words that fills it. */
void remedy_spread(Breeder *breeder, size_t column);

/* What is left at each column when a random product of `factor_count` words is sifted. */
void remedy_sift(Breeder *breeder, size_t factor_count);

#endif
