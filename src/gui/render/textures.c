#include "gui/render/textures.h"

/* Returns true if the texture that it bound is new, and has no pixels yet. */
static bool bind(Textures *textures, uint64_t stamp, Texture **bound)
{
    Texture *texture = textures->items;
    for (Texture *other = texture; other < textures->items + MOST_TEXTURES; other++) {
        if (other->name != 0 && other->stamp == stamp) {
            texture = other;
            break;
        }
        texture = other->last_use < texture->last_use ? other : texture;
    }
    bool fresh = texture->name == 0 || texture->stamp != stamp;
    if (fresh) {
        glDeleteTextures(1, &texture->name);
        glGenTextures(1, &texture->name);
    }
    glBindTexture(GL_TEXTURE_2D, texture->name);
    if (fresh) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    texture->stamp = stamp;
    texture->last_use = ++textures->uses;
    *bound = texture;
    return fresh;
}

void textures_bind_atlas(Textures *textures, const Atlas *atlas)
{
    Texture *texture = NULL;
    if (bind(textures, atlas->stamp, &texture)) {
        glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA,
                         (GLint[]){GL_RED, GL_RED, GL_RED, GL_RED});
        glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, ATLAS_WIDTH, ATLAS_HEIGHT, 0, GL_RED,
                     GL_UNSIGNED_BYTE, atlas->coverage);
    } else if (texture->version != atlas->version) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, ATLAS_WIDTH, atlas->rows_used, GL_RED,
                        GL_UNSIGNED_BYTE, atlas->coverage);
    }
    texture->version = atlas->version;
}

void textures_bind_image(Textures *textures, const Image *image)
{
    Texture *texture = NULL;
    if (bind(textures, image->stamp, &texture)) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, image->width, image->height, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, image->pixels);
    }
}
