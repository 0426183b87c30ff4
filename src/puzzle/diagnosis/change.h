/* What hands can do to a puzzle and moves cannot: twist one piece, or swap two. */
#ifndef CUBESIFT_DIAGNOSIS_CHANGE_H
#define CUBESIFT_DIAGNOSIS_CHANGE_H

#include "puzzle/diagnosis/inquiry.h"

/* Twists the piece in `slot`; or, if `other` differs from it, swaps the two, giving the first the
 * twist and the second its inverse. */
typedef struct Change {
    const Kind *kind;
    size_t slot, other, twist;
} Change;

bool change_is_swap(const Change *change);
void change_apply(const Change *change, Label *colours);

/* The fault that the change mends: "one corner is twisted". `anywhere` says that the same change
 * would do as well in any other slot. */
void change_name_fault(const Inquiry *inquiry, const Change *change, bool anywhere, Text *text);

/* The change as an order: "flip the red-white edge at UF", or with no `colours` "flip any edge". */
void change_name(const Inquiry *inquiry, const Change *change, const Label *colours, Text *text);

#endif
