#include "puzzle/diagnosis/inquiry.h"

bool inquiry_solvable(Inquiry *inquiry, const Label *colours)
{
    if (inquiry->oracle.solvable == NULL || inquiry->questions == 0) {
        return false;
    }
    inquiry->questions--;
    Position *position = position_from_colours(inquiry->puzzle, colours);
    const bool solvable = inquiry->oracle.solvable(inquiry->oracle.context, position);
    position_free(position);
    return solvable;
}

void inquiry_blame(Inquiry *inquiry, const Kind *kind, size_t slot)
{
    for (size_t i = 0; i < kind->size; i++) {
        inquiry->at_fault[kind->places[slot * kind->size + i]] = true;
    }
}
