/* The order, as the product of the columns' sizes, in the corner that the triangle leaves free. */
#ifndef CUBESIFT_STUDY_PRODUCT_H
#define CUBESIFT_STUDY_PRODUCT_H

#include "gui/panels/study/triangle.h"

/* The factor of `marked`'s column stands out; it may be NULL. `building`, if given, adds the order
 * after each feed so far. For tests, the order is published as "order/DIGITS". Returns the room
 * that is left in the corner. */
Rect product_draw(Ui *ui, const Grid *grid, const Slide *slide, const Box *marked,
                  const Building *building);

#endif
