#include "gui/render/program.h"

#include "base/file.h"
#include "base/paths.h"
#include "base/text.h"

#include <stdlib.h>

static char *read_shader(const char *file, Error *error)
{
    char *name = text_format("shaders/%s", file);
    char *path = path_data(name);
    char *source = file_read_text(path, error);
    free(path);
    free(name);
    return source;
}

static bool attach(GLuint program, GLenum kind, const char *file, Error *error)
{
    char *common = read_shader("common.glsl", error);
    char *own = common ? read_shader(file, error) : NULL;
    GLint compiled = GL_FALSE;
    if (own) {
        GLuint shader = glCreateShader(kind);
        glShaderSource(shader, 3, (const GLchar *[]){common, "\n#line 1\n", own}, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
        if (!compiled) {
            char log[ERROR_MESSAGE_SIZE] = "";
            glGetShaderInfoLog(shader, sizeof log, NULL, log);
            error_set(error, ERROR_SYSTEM, "cannot compile shaders/%s: %s", file, log);
        }
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    free(common);
    free(own);
    return compiled;
}

bool program_load(Program *program, const char *vertex_file, const char *fragment_file,
                  Error *error)
{
    program->name = glCreateProgram();
    if (!attach(program->name, GL_VERTEX_SHADER, vertex_file, error) ||
        !attach(program->name, GL_FRAGMENT_SHADER, fragment_file, error)) {
        return false;
    }
    glLinkProgram(program->name);
    GLint linked = GL_FALSE;
    glGetProgramiv(program->name, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[ERROR_MESSAGE_SIZE] = "";
        glGetProgramInfoLog(program->name, sizeof log, NULL, log);
        return error_set(error, ERROR_SYSTEM, "cannot link shaders/%s with %s: %s", vertex_file,
                         fragment_file, log);
    }
    program->target_size = glGetUniformLocation(program->name, "target_size");
    program->texture_size = glGetUniformLocation(program->name, "texture_size");
    return true;
}
