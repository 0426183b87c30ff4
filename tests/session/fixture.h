/* A session on a clock of the test's own. */
#ifndef CUBESIFT_SESSION_FIXTURE_H
#define CUBESIFT_SESSION_FIXTURE_H

#include "session/session.h"
#include "support/support.h"

typedef struct Bench {
    Session *session;
    double now;
} Bench;

Bench bench_new(const char *puzzle);
Bench bench_restore(const char *folder, const char *puzzle, bool asked);

void bench_pass(Bench *bench, double seconds); /* one update, that much later */
void bench_await(Bench *bench); /* until the position or solution asked for is there */
void bench_rest(Bench *bench);  /* until nothing moves and no task runs */
void bench_turn(Bench *bench, const char *moves); /* each as if by a key */

/* Both the position and the picture, with no layer half turned, are those of `text`. */
void assert_at(const Bench *bench, const char *text);
void assert_position(const Puzzle *puzzle, const Position *position, const char *text);
void assert_title(const Bench *bench, const char *title);
void assert_notice(const Bench *bench, NoticeKind kind, const char *part);

void write_file(const char *path, const char *text);

#endif
