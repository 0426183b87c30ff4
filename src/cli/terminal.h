/* The user's terminal: messages, the progress line, colour and Ctrl-C. */
#ifndef CUBESIFT_CLI_TERMINAL_H
#define CUBESIFT_CLI_TERMINAL_H

#include "base/job.h"

/* The process has one terminal and one Ctrl-C, so it has one job. Ctrl-C cancels it while some
 * search is under way, and otherwise, or the second time, ends the program. */
Job *terminal_start(void);
void terminal_searching(bool begins);

/* Writes to standard output and flushes. False if that failed. */
bool terminal_print(const char *text);

/* Writes one line to standard error. */
void terminal_note(const char *message);

bool terminal_is_output(void);
bool terminal_has_colour(void);
int terminal_width(void);

#endif
