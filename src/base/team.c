/* The results of locking and waiting are not looked at: with default attributes and proper use
 * these cannot fail. */
#include "base/team.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>

/* Waking a thread takes longer than most parts. So one that waits first spins, offers its core to
 * others every so many looks, and sleeps only after some milliseconds. */
enum { LOOKS_BEFORE_YIELD = 1 << 12, LOOKS_BEFORE_SLEEP = 1 << 23 };

/* The work needs little stack, and the default would count against a limit on memory. */
enum { STACK_BYTES = 1 << 20 };

struct thread_team {
    /* The owner writes these three only while no part is left or unfinished. */
    team_work *work;
    void *context;
    int parts;
    atomic_int left, unfinished;

    pthread_mutex_t lock;
    pthread_cond_t posted;
    atomic_int sleepers, members;
    atomic_bool ending;

    int size, helpers, owners;
    pthread_t helper[MOST_PARTS];
};

static void spin(unsigned look)
{
    if (look % LOOKS_BEFORE_YIELD == 0) {
        (void)sched_yield();
    }
}

static void take_parts(thread_team *team, int member)
{
    for (int left = team->left; left > 0;) {
        if (atomic_compare_exchange_weak(&team->left, &left, left - 1)) {
            team->work(team->context, team->parts - left, member);
            team->unfinished--;
            left = team->left;
        }
    }
}

static bool is_idle(const thread_team *team)
{
    return team->left == 0 && !team->ending;
}

static void wait_for_parts(thread_team *team)
{
    for (unsigned look = 1; look < LOOKS_BEFORE_SLEEP; look++) {
        if (!is_idle(team)) {
            return;
        }
        spin(look);
    }
    (void)pthread_mutex_lock(&team->lock);
    team->sleepers++;
    while (is_idle(team)) {
        (void)pthread_cond_wait(&team->posted, &team->lock);
    }
    team->sleepers--;
    (void)pthread_mutex_unlock(&team->lock);
}

static void wake_sleepers(thread_team *team)
{
    if (team->sleepers > 0) {
        (void)pthread_mutex_lock(&team->lock);
        (void)pthread_cond_broadcast(&team->posted);
        (void)pthread_mutex_unlock(&team->lock);
    }
}

static void *help(void *context)
{
    thread_team *team = context;
    int member = ++team->members;
    while (!team->ending) {
        take_parts(team, member);
        wait_for_parts(team);
    }
    return NULL;
}

/* A new thread inherits the signal mask, and the host's signals are not for it. */
static void start_helpers(thread_team *team, const pthread_attr_t *attributes)
{
    sigset_t all, callers;
    if (sigfillset(&all) == 0 && pthread_sigmask(SIG_SETMASK, &all, &callers) == 0) {
        while (team->helpers < team->size - 1 &&
               pthread_create(&team->helper[team->helpers], attributes, help, team) == 0) {
            team->helpers++;
        }
        (void)pthread_sigmask(SIG_SETMASK, &callers, NULL); /* as above, so it succeeds */
    }
}

thread_team *team_new(int size)
{
    thread_team *team = malloc(sizeof *team);
    if (team == NULL) {
        return NULL;
    }
    *team = (thread_team){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .posted = PTHREAD_COND_INITIALIZER,
                          .size = size,
                          .owners = 1};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        (void)pthread_attr_setstacksize(&attributes, STACK_BYTES); /* or keep the default */
        start_helpers(team, &attributes);
        (void)pthread_attr_destroy(&attributes);
    }
    return team;
}

thread_team *team_keep(thread_team *team)
{
    if (team != NULL) {
        team->owners++;
    }
    return team;
}

void team_free(thread_team *team)
{
    if (team == NULL || --team->owners > 0) {
        return;
    }
    team->ending = true;
    wake_sleepers(team);
    for (int k = 0; k < team->helpers; k++) {
        (void)pthread_join(team->helper[k], NULL);
    }
    (void)pthread_cond_destroy(&team->posted);
    (void)pthread_mutex_destroy(&team->lock);
    free(team);
}

int team_size(const thread_team *team)
{
    return team != NULL ? team->size : 1;
}

void team_run(thread_team *team, int parts, team_work *work, void *context)
{
    if (team == NULL) {
        for (int part = 0; part < parts; part++) {
            work(context, part, 0);
        }
        return;
    }
    team->work = work;
    team->context = context;
    team->parts = parts;
    team->unfinished = parts;
    team->left = parts;
    wake_sleepers(team);
    take_parts(team, 0);
    for (unsigned look = 1; team->unfinished > 0; look++) {
        spin(look);
    }
}

void team_await(const atomic_bool *flag)
{
    for (unsigned look = 1; !*flag; look++) {
        spin(look);
    }
}

typedef struct {
    team_loop *loop;
    void *context;
    int count, parts;
} loop_call;

static void run_range(void *context, int part, int member)
{
    const loop_call *call = context;
    (void)member;
    call->loop(call->context, team_share(call->count, part, call->parts));
}

void team_for(thread_team *team, int count, team_loop *loop, void *context)
{
    loop_call call = {loop, context, count, team_size(team)};
    team_run(team, call.parts, run_range, &call);
}
