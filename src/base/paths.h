/* Where the project's data and the user's files are. Every result is a new string. */
#ifndef CUBESIFT_BASE_PATHS_H
#define CUBESIFT_BASE_PATHS_H

typedef enum UserFolder { USER_CACHE, USER_CONFIG, USER_DATA, USER_STATE } UserFolder;

/* `name` within Cubesift's XDG folder of that kind, or the folder itself if `name` is NULL. NULL if
 * there is no home. */
char *path_user(UserFolder folder, const char *name);

/* A bundled file or folder such as "puzzles" or "shaders/piece.vert": under $CUBESIFT_DATA, else
 * relative to the running program or library, else under the configured prefix. */
char *path_data(const char *name);

/* `name` in the folder of the running program. */
char *path_beside_program(const char *name);

/* The last part of `path`, without its extension. */
char *path_stem(const char *path);

#endif
