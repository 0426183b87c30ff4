/* Chooses the 255 colours of a GIF, and turns pictures into them. */
#ifndef CUBESIFT_EXPORT_INDEXER_H
#define CUBESIFT_EXPORT_INDEXER_H

#include "gui/widgets/image.h"

enum { INDEXER_COLOURS = 255 }; /* the last index is for pixels that do not change */

typedef struct Indexer Indexer;

/* The background is kept exactly, so that the picture can sit on a page of that colour. */
Indexer *indexer_new(Rgba background);
void indexer_free(Indexer *indexer);

/* Show it some typical pictures, and then have it choose. It returns how many colours it chose. */
void indexer_study(Indexer *indexer, const Image *image);
size_t indexer_choose(Indexer *indexer, uint8_t rgb[3 * INDEXER_COLOURS]);
void indexer_apply(Indexer *indexer, const Image *image, uint8_t *indices);

#endif
