/* The two threads take turns, so only one of them runs at a time. The results of locking and
 * waiting are not looked at: with default attributes and proper use these cannot fail. */
#include "engines/glpk/side_thread.h"

#include <pthread.h>
#include <signal.h>

typedef enum { TURN_TO_WORK, TURN_TO_LOG, TURN_TO_REPORT, TURN_TO_END } relay_turn;

typedef struct {
    side_work *work;
    void *context;
    mnqp_code code;

    pthread_mutex_t lock;
    pthread_cond_t turned;
    relay_turn turn;

    /* The arguments and the result of the call that is being relayed. */
    mnqp_log_level level;
    const char *text;
    int iteration;
    double merit;
    bool stop;
} call_relay;

static void pass_turn(call_relay *relay, relay_turn turn)
{
    (void)pthread_mutex_lock(&relay->lock);
    relay->turn = turn;
    (void)pthread_cond_signal(&relay->turned);
    (void)pthread_mutex_unlock(&relay->lock);
}

/* Waits until it is no longer that turn, and returns the new one. */
static relay_turn wait_out(call_relay *relay, relay_turn turn)
{
    (void)pthread_mutex_lock(&relay->lock);
    while (relay->turn == turn) {
        (void)pthread_cond_wait(&relay->turned, &relay->lock);
    }
    relay_turn next = relay->turn;
    (void)pthread_mutex_unlock(&relay->lock);
    return next;
}

static void relay_log(void *context, mnqp_log_level level, const char *line)
{
    call_relay *relay = context;
    relay->level = level;
    relay->text = line;
    pass_turn(relay, TURN_TO_LOG);
    (void)wait_out(relay, TURN_TO_LOG);
}

static bool relay_progress(void *context, const char *stage, int iteration, double merit)
{
    call_relay *relay = context;
    relay->text = stage;
    relay->iteration = iteration;
    relay->merit = merit;
    pass_turn(relay, TURN_TO_REPORT);
    (void)wait_out(relay, TURN_TO_REPORT);
    return relay->stop;
}

static void *do_work(void *context)
{
    call_relay *relay = context;
    relay->code = relay->work(relay->context);
    pass_turn(relay, TURN_TO_END);
    return NULL;
}

static void serve_calls(call_relay *relay, const mnqp_options *options)
{
    for (relay_turn turn; (turn = wait_out(relay, TURN_TO_WORK)) != TURN_TO_END;) {
        if (turn == TURN_TO_LOG) {
            options_log(options, relay->level, "%s", relay->text);
        } else if (options->progress != NULL) {
            relay->stop = options->progress(options->progress_context, relay->text,
                                            relay->iteration, relay->merit);
        }
        pass_turn(relay, TURN_TO_WORK);
    }
}

/* A new thread inherits the signal mask. */
static bool start_without_signals(pthread_t *thread, call_relay *relay)
{
    sigset_t all, callers;
    if (sigfillset(&all) != 0 || pthread_sigmask(SIG_SETMASK, &all, &callers) != 0) {
        return false;
    }
    bool started = pthread_create(thread, NULL, do_work, relay) == 0;
    (void)pthread_sigmask(SIG_SETMASK, &callers, NULL); /* as above, so it succeeds */
    return started;
}

mnqp_code side_thread_run(side_work *work, void *context, solve_run *run)
{
    call_relay relay = {.work = work,
                        .context = context,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .turned = PTHREAD_COND_INITIALIZER};
    const mnqp_options *callers = run->options;
    mnqp_options relayed = *callers;
    mnqp_options_set_log(&relayed, callers->log != NULL ? relay_log : NULL, callers->log_most,
                         &relay);
    mnqp_options_set_progress(&relayed, callers->progress != NULL ? relay_progress : NULL, &relay);
    run->options = &relayed;
    pthread_t thread;
    if (start_without_signals(&thread, &relay)) {
        serve_calls(&relay, callers);
        (void)pthread_join(thread, NULL);
    } else {
        relay.code = error_set(run->error, MNQP_ERROR_MEMORY, "out of memory or of threads");
    }
    run->options = callers;
    (void)pthread_cond_destroy(&relay.turned);
    (void)pthread_mutex_destroy(&relay.lock);
    return relay.code;
}
