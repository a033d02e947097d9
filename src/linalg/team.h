/* Threads that wait to run a function together with their owner. */
#ifndef LINALG_TEAM_H
#define LINALG_TEAM_H

#include <stdatomic.h>

/* NULL is a team of one, the calling thread. */
typedef struct thread_team thread_team;

/* The team is smaller than asked if threads or memory are short. */
thread_team *team_new(int size);
void team_free(thread_team *team);

/* Calls work(context, part) for each part below `parts`, and returns when all have ended. Parts are
 * begun in ascending order, so one may wait for an earlier one. `member` tells the threads apart,
 * and is 0 on the calling one; results must not depend on it. */
typedef void team_work(void *context, int part, int member);
void team_run(thread_team *team, int parts, team_work *work, void *context);

/* Waits for another member to raise the flag to at least that value. */
void team_await(const atomic_int *flag, int value);

/* Where a part begins if `count` items are shared out evenly. */
static inline int team_share(int count, int part, int parts)
{
    return (int)((long long)count * part / parts);
}

#endif
