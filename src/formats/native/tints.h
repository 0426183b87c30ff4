/* The colours that a puzzle file can give by name. */
#ifndef CUBESIFT_NATIVE_TINTS_H
#define CUBESIFT_NATIVE_TINTS_H

#include "puzzle/puzzle.h"

/* False, leaving `rgb` alone, if the name is not known. */
bool tint_named(const char *name, Rgb *rgb);
Rgb tint_from_hex(uint32_t hex);

#endif
