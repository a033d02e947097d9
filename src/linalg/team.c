/* The results of locking and waiting are not looked at: with default attributes and proper use
 * these cannot fail. */
#include "linalg/team.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

/* Waking a thread takes longer than most parts, so it first looks for work this many times, for
 * about a millisecond, and offers its core to others in between. */
enum { LOOKS_BEFORE_SLEEP = 4000 };

struct thread_team {
    pthread_mutex_t lock;
    pthread_cond_t posted;
    atomic_int round;      /* counts the calls of team_run */
    atomic_int unfinished; /* parts of this round */

    /* Under the lock. */
    team_work *work;
    void *context;
    int parts, next_part, members;
    bool ending;

    int helpers;
    pthread_t helper[];
};

/* The lock is held before and after. */
static void take_parts(thread_team *team, int member)
{
    while (team->next_part < team->parts) {
        int part = team->next_part++;
        (void)pthread_mutex_unlock(&team->lock);
        team->work(team->context, part, member);
        team->unfinished--;
        (void)pthread_mutex_lock(&team->lock);
    }
}

static void *help(void *context)
{
    thread_team *team = context;
    (void)pthread_mutex_lock(&team->lock);
    int member = ++team->members;
    for (take_parts(team, member); !team->ending; take_parts(team, member)) {
        int round = team->round;
        (void)pthread_mutex_unlock(&team->lock);
        for (int look = 0; look < LOOKS_BEFORE_SLEEP && team->round == round; look++) {
            (void)sched_yield();
        }
        (void)pthread_mutex_lock(&team->lock);
        while (team->round == round) {
            (void)pthread_cond_wait(&team->posted, &team->lock);
        }
    }
    (void)pthread_mutex_unlock(&team->lock);
    return NULL;
}

/* A new thread inherits the signal mask, and the host's signals are not for it. */
static void start_helpers(thread_team *team, int wanted)
{
    sigset_t all, callers;
    if (sigfillset(&all) == 0 && pthread_sigmask(SIG_SETMASK, &all, &callers) == 0) {
        while (team->helpers < wanted &&
               pthread_create(&team->helper[team->helpers], NULL, help, team) == 0) {
            team->helpers++;
        }
        (void)pthread_sigmask(SIG_SETMASK, &callers, NULL); /* as above, so it succeeds */
    }
}

thread_team *team_new(int size)
{
    thread_team *team = size > 1 ? malloc(sizeof *team + (size_t)size * sizeof(pthread_t)) : NULL;
    if (team != NULL) {
        *team =
            (thread_team){.lock = PTHREAD_MUTEX_INITIALIZER, .posted = PTHREAD_COND_INITIALIZER};
        start_helpers(team, size - 1);
    }
    return team;
}

void team_free(thread_team *team)
{
    if (team == NULL) {
        return;
    }
    (void)pthread_mutex_lock(&team->lock);
    team->ending = true;
    team->round++;
    (void)pthread_cond_broadcast(&team->posted);
    (void)pthread_mutex_unlock(&team->lock);
    for (int k = 0; k < team->helpers; k++) {
        (void)pthread_join(team->helper[k], NULL);
    }
    (void)pthread_cond_destroy(&team->posted);
    (void)pthread_mutex_destroy(&team->lock);
    free(team);
}

void team_run(thread_team *team, int parts, team_work *work, void *context)
{
    if (team == NULL || parts <= 1) {
        for (int part = 0; part < parts; part++) {
            work(context, part, 0);
        }
        return;
    }
    (void)pthread_mutex_lock(&team->lock);
    team->work = work;
    team->context = context;
    team->parts = parts;
    team->unfinished = parts;
    team->next_part = 0;
    (void)pthread_cond_broadcast(&team->posted);
    team->round++;
    take_parts(team, 0);
    (void)pthread_mutex_unlock(&team->lock);
    while (team->unfinished > 0) {
        (void)sched_yield();
    }
}

void team_await(const atomic_int *flag, int value)
{
    while (atomic_load_explicit(flag, memory_order_acquire) < value) {
        (void)sched_yield();
    }
}
