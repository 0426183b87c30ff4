/* Running one function on several threads. */
#ifndef CUBESIFT_BASE_PARALLEL_H
#define CUBESIFT_BASE_PARALLEL_H

#include <stddef.h>

/* `requested`, or the number of usable cores if it is 0. */
unsigned parallel_threads(unsigned requested);

/* Calls `work` once for each index below `count`, on up to `threads` threads of which the caller's
 * is one, and waits. Indices are handed out in rising order. `thread` is below `threads`. */
typedef void ParallelWork(void *context, size_t index, unsigned thread);
void parallel_for(size_t count, unsigned threads, ParallelWork *work, void *context);

#endif
