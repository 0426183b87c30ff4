/* The GPU's copies of glyph atlases and images. */
#ifndef CUBESIFT_RENDER_TEXTURES_H
#define CUBESIFT_RENDER_TEXTURES_H

#include "gui/widgets/batch.h"

#include <epoxy/gl.h>

enum { MOST_TEXTURES = 96 }; /* more than a window of pictures; the longest unused makes way */

typedef struct Texture {
    GLuint name;
    uint64_t stamp, last_use;
    unsigned version;
} Texture;

/* A zeroed Textures is empty. They go with their context. */
typedef struct Textures {
    Texture items[MOST_TEXTURES];
    uint64_t uses;
} Textures;

void textures_bind_atlas(Textures *textures, const Atlas *atlas);
void textures_bind_image(Textures *textures, const Image *image);

#endif
