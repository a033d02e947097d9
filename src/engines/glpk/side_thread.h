/* Work that needs a thread of its own, because a library keeps its state by thread. */
#ifndef ENGINES_GLPK_SIDE_THREAD_H
#define ENGINES_GLPK_SIDE_THREAD_H

#include "model/run.h"

typedef mnqp_code side_work(void *context);

/* Does the work on a new thread and waits for it. The log and progress functions of `run` are still
 * called on the calling thread, which also keeps receiving the signals. */
mnqp_code side_thread_run(side_work *work, void *context, solve_run *run);

#endif
