/* Pictures as PNG and GIF files, which are written whole or not at all. */
#ifndef CUBESIFT_EXPORT_ENCODE_H
#define CUBESIFT_EXPORT_ENCODE_H

#include "base/error.h"
#include "gui/export/indexer.h"

bool png_write(Image *image, const char *path, Error *error);

typedef struct Gif Gif;

/* Takes over an indexer that has studied the pictures. */
Gif *gif_new(Indexer *indexer, int width, int height);
bool gif_add(Gif *gif, const Image *image, unsigned hundredths, Error *error);
bool gif_write(Gif *gif, const char *path, Error *error);
void gif_free(Gif *gif);

#endif
