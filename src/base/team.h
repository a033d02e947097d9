/* Threads that wait to run a function together with their owner.
 *
 * Work is cut into parts by the size that was asked for, and not by the threads that there are, so
 * results do not depend on those or on their timing. */
#ifndef BASE_TEAM_H
#define BASE_TEAM_H

#include <stdatomic.h>

enum { MOST_PARTS = 16 };

/* NULL is a team of one, the calling thread. */
typedef struct thread_team thread_team;

/* For a size from 2 to MOST_PARTS; NULL if memory is short. If threads cannot be started, the
 * others do their parts. */
thread_team *team_new(int size);

/* One more owner, on the same thread. The team ends when the last one frees it. */
thread_team *team_keep(thread_team *team);
void team_free(thread_team *team);
int team_size(const thread_team *team);

/* Calls work(context, part, member) for each part below `parts`, and returns when all have ended.
 * Parts are begun in ascending order, so one may wait for an earlier one. `member` is below the
 * size and tells the threads apart; it is 0 on the calling one. */
typedef void team_work(void *context, int part, int member);
void team_run(thread_team *team, int parts, team_work *work, void *context);

/* Waits for another member to set the flag. */
void team_await(const atomic_bool *flag);

typedef struct {
    int from, to;
    int part; /* below the size of the team */
} team_range;

/* One of that many even ranges of the numbers below `count`. */
static inline team_range team_share(int count, int part, int parts)
{
    return (team_range){(int)((long long)count * part / parts),
                        (int)((long long)count * (part + 1) / parts), part};
}

/* A parallel loop over the numbers below `count`, in as many ranges as the size of the team. */
typedef void team_loop(void *context, team_range range);
void team_for(thread_team *team, int count, team_loop *loop, void *context);

#endif
