/* The inside of a session, for the files of this folder that implement session.h. */
#ifndef CUBESIFT_SESSION_STATE_H
#define CUBESIFT_SESSION_STATE_H

#include "session/animator.h"
#include "session/autosave.h"
#include "session/session.h"

/* What the user is waiting for. There is one request at a time. */
typedef enum RequestKind {
    REQUEST_NONE,
    REQUEST_OPEN,
    REQUEST_PASTE,
    REQUEST_SCRAMBLE, /* these three replace the position, so turns do not disturb them */
    REQUEST_SOLVE,
    REQUEST_HINT,
    REQUEST_SHORTEN
} RequestKind;

typedef struct Request {
    RequestKind kind;
    TaskId task;
    bool then_solve; /* Solve was pressed before the position arrived */
    bool then_play;  /* Play was pressed while shortening */
    bool stopping;
} Request;

typedef struct Timeline {
    Playback playback; /* there is none if its start is NULL */
    bool recorded;     /* the history's last change is the part that has been played */
    int direction;     /* of the latest steps, and how many in a row were queued that way */
    size_t run;
    double rest; /* seconds to wait before the next move */
    double speed;
    bool following;
} Timeline;

typedef struct Stopwatch {
    Timer timer;
    double started;
    size_t changes; /* since the scramble, so that undoing it is not taken for a solve */
} Stopwatch;

/* Hints follow one solution for as long as they can, since fresh ones could lead in a circle. */
typedef struct Plan {
    Word word;
    size_t next;
    uint64_t revision; /* of the position from which `next` leads */
} Plan;

/* The next scramble. */
typedef struct Deck {
    TaskId task;
    Word word;
    bool ready;
} Deck;

typedef struct Storage {
    Autosave autosave;
    double save_due; /* INFINITY if there is nothing to save */
    TaskId saving, reloading;
    bool failing; /* the user has been told that saving fails */
    bool broken;  /* the puzzle's file was last read with an error */
    double watch_due;
    uint64_t stamp; /* of the puzzle's file when it was last read; 0 to read it again */
} Storage;

struct Session {
    Work *work;
    Subject *subject;
    Random random;
    double now;
    bool fresh; /* there is something new to draw */
    Revisions revisions;

    History history;
    Animator animator;
    Timeline timeline;
    Stopwatch stopwatch;
    Plan plan;
    Deck deck;
    Word scramble; /* empty unless the position comes from one */

    Method method;
    Position *goal;
    Label *draft;
    bool editing;

    Request request;
    TaskId preparing, counting, checking;
    bool scramble_due, prepare_due, count_due;
    char *count;
    Diagnosis diagnosis; /* there is none if it has no reason */

    Notice notice; /* there is none if it has no text */
    double notice_ends;
    bool notice_sticks; /* it is about lost work, and goes only when it is dismissed */
    Storage storage;
};

/* session.c */
Session *state_new(Saved *saved, const SessionOptions *options);
void state_adopt(Session *session, Saved *saved); /* takes over all that it holds */
void state_changed(Session *session);             /* something that is saved */
void state_position_changed(Session *session);
Subject *state_whole_subject(const Session *session); /* with all generators */

/* requests.c */
void state_start_request(Session *session, RequestKind kind, const TaskSpec *spec);
Request state_end_request(Session *session); /* drops it if it still runs */

/* notices.c */
void state_move_on(Session *session); /* the user has acted, so a problem needs no more telling */
void state_report(Session *session, const Error *error); /* unless it was cancelled */
void notices_update(Session *session);

/* turning.c */
void turning_interrupt(Session *session); /* drops the playback, and a search for one */
bool turning_refuse(Session *session, const Position *start, const Word *moves); /* if blocked */
bool turning_make(Session *session, Step step, double seconds);
void turning_start_over(Session *session, const Position *position, const Word *moves);
void turning_scramble(Session *session, const Word *moves);
bool turning_at_goal(const Session *session, const Position *position);

/* timeline.c */
void timeline_load(Session *session, Solution *solution, bool solves); /* takes it over */
void timeline_clear(Session *session);
void timeline_advance(Session *session, double seconds);
double timeline_turn_seconds(const Session *session, Step step);

/* scrambling.c */
void scrambling_begin(Session *session); /* unless the next one is made, or being made */

/* preparing.c */
extern const char PREPARING_TITLE[];
void preparing_restart(Session *session); /* for a new solver */
bool preparing_due(const Session *session);
void preparing_update(Session *session);

/* entering.c */
void entering_explain(Session *session, Diagnosis *diagnosis); /* takes it over */

/* On any thread. Leaves `diagnosis` empty unless the position is complete and impossible. */
void entering_diagnose(const Puzzle *puzzle, Solver *solver, const Position *position,
                       const char *const *symbols, Diagnosis *diagnosis, Job *job);

/* storing.c */
void storing_update(Session *session);
void storing_close(Session *session);

#endif
