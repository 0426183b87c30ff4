/* Shader programs, from the files in shaders/. */
#ifndef CUBESIFT_RENDER_PROGRAM_H
#define CUBESIFT_RENDER_PROGRAM_H

#include "base/error.h"

#include <epoxy/gl.h>

typedef struct Program {
    GLuint name;
    GLint target_size, texture_size; /* uniforms */
} Program;

bool program_load(Program *program, const char *vertex_file, const char *fragment_file,
                  Error *error);

#endif
