/* The file in which one running copy of the program saves itself. Each copy locks its own. */
#ifndef CUBESIFT_SESSION_AUTOSAVE_H
#define CUBESIFT_SESSION_AUTOSAVE_H

/* A zeroed Autosave saves nothing. */
typedef struct Autosave {
    char *path;     /* "session.cubesift", or "session-2.cubesift" for a second copy */
    char *previous; /* for the session that another has replaced */
    int lock;       /* a descriptor, or -1 if the folder allows no lock */
} Autosave;

/* Takes the first file in `folder` that no running copy has. */
Autosave autosave_claim(const char *folder);
void autosave_release(Autosave *autosave);

/* Gives a damaged file a name that no other has, and returns that; NULL if it cannot be moved. */
char *autosave_set_aside(const char *path);

#endif
