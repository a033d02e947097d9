/* A child sends its output down a pipe, then its verdict as one last byte, and exits with 0.
 * Any other end, such as a dependency that calls exit, leaves the outcome incomplete. */
#include "cli/batch/workers.h"

#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LEAST_READ = 1 << 14, POLL_MILLISECONDS = 100 };

typedef struct {
    task_outcome outcome;
    size_t capacity;
    bool ended;
} task_state;

typedef struct {
    pid_t process;
    int task;
} worker;

typedef struct {
    const task_list *tasks;
    task_state *states;
    worker *workers;      /* the first `running` are in use */
    struct pollfd *pipes; /* one for each worker */
    int running, started, collected;
} worker_pool;

static void end_task(task_state *state, const char *cause, const char *detail, bool stopped)
{
    snprintf(state->outcome.cause, sizeof state->outcome.cause, "%s%s", cause, detail);
    state->outcome.stopped = stopped;
    state->ended = true;
}

static _Noreturn void be_worker(const worker_pool *pool, int descriptor)
{
    process_become_worker();
    console_allow_progress(false);
    for (int i = 0; i < pool->running; i++) {
        close(pool->pipes[i].fd);
    }
    FILE *stream = fdopen(descriptor, "w");
    if (stream == NULL) {
        _exit(EXIT_FAILURE);
    }
    fputc(pool->tasks->work(pool->tasks->context, pool->started, stream), stream);
    _exit(fflush(stream) == 0 && !ferror(stream) ? EXIT_SUCCESS : EXIT_FAILURE);
}

static bool spawn(worker_pool *pool)
{
    int ends[2];
    if (pipe(ends) != 0) {
        return false;
    }
    (void)fflush(NULL); /* a failure stays in that stream's error flag */
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        be_worker(pool, ends[1]);
    }
    int cause = errno;
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        errno = cause;
        return false;
    }
    pool->workers[pool->running] = (worker){process, pool->started};
    pool->pipes[pool->running++] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    return true;
}

static void start_tasks(worker_pool *pool)
{
    for (; pool->started < pool->tasks->count && pool->running < pool->tasks->jobs;
         pool->started++) {
        task_state *state = &pool->states[pool->started];
        if (process_must_stop()) {
            end_task(state, "interrupted before it started", "", true);
        } else if (spawn(pool)) {
            state->outcome.started = true;
        } else if (pool->running > 0) {
            return; /* short of processes or descriptors: try again when one has ended */
        } else {
            end_task(state, "cannot start a process: ", strerror(errno), false);
        }
    }
}

/* Waits for a worker and fills its slot with the last one. Returns its status from waitpid. */
static int reap(worker_pool *pool, int slot)
{
    int status = -1;
    close(pool->pipes[slot].fd);
    while (waitpid(pool->workers[slot].process, &status, 0) < 0 && errno == EINTR) {
    }
    pool->running--;
    pool->workers[slot] = pool->workers[pool->running];
    pool->pipes[slot] = pool->pipes[pool->running];
    return status;
}

static void judge(task_state *state, int status)
{
    task_outcome *outcome = &state->outcome;
    if (status == 0 && outcome->length > 0) {
        outcome->verdict = (unsigned char)outcome->bytes[--outcome->length];
        outcome->complete = true;
        state->ended = true;
    } else if (WIFEXITED(status) && WEXITSTATUS(status) == CODE_UNCERTIFIED) {
        end_task(state, INTERRUPTED_WHILE_READING, "", true);
    } else if (!WIFSIGNALED(status)) {
        end_task(state, "the process ended without an answer", "", false);
    } else if (WTERMSIG(status) == SIGALRM) {
        end_task(state, "the process overran the time limit and was ended", "", true);
    } else {
        end_task(state, "the process died of a signal: ", strsignal(WTERMSIG(status)), false);
    }
}

static bool make_room(task_state *state)
{
    if (state->capacity - state->outcome.length >= LEAST_READ) {
        return true;
    }
    size_t capacity = 2 * state->outcome.length + LEAST_READ;
    char *bytes = realloc(state->outcome.bytes, capacity);
    if (bytes == NULL) {
        return false;
    }
    state->outcome.bytes = bytes;
    state->capacity = capacity;
    return true;
}

static void receive(worker_pool *pool, int slot)
{
    task_state *state = &pool->states[pool->workers[slot].task];
    task_outcome *outcome = &state->outcome;
    ssize_t count = -1;
    if (make_room(state)) {
        count = read(pool->pipes[slot].fd, outcome->bytes + outcome->length,
                     state->capacity - outcome->length);
    }
    if (count > 0) {
        outcome->length += (size_t)count;
    } else if (count == 0) {
        judge(state, reap(pool, slot));
    } else if (errno != EINTR) {
        end_task(state, "cannot receive the answer: ", strerror(errno), false);
        kill(pool->workers[slot].process, SIGKILL);
        reap(pool, slot);
    }
}

static void listen_to_workers(worker_pool *pool)
{
    if (pool->running == 0 || poll(pool->pipes, (nfds_t)pool->running, POLL_MILLISECONDS) <= 0) {
        return;
    }
    for (int slot = pool->running - 1; slot >= 0; slot--) {
        if (pool->pipes[slot].revents != 0) {
            receive(pool, slot);
        }
    }
}

static bool collect_in_order(worker_pool *pool)
{
    const task_list *tasks = pool->tasks;
    for (; pool->collected < pool->started && pool->states[pool->collected].ended;
         pool->collected++) {
        task_outcome *outcome = &pool->states[pool->collected].outcome;
        console_clear_progress();
        if (!tasks->collect(tasks->context, pool->collected, outcome)) {
            return false;
        }
        free(outcome->bytes);
        outcome->bytes = NULL;
    }
    return true;
}

static void signal_workers(const worker_pool *pool, int number)
{
    for (int slot = 0; slot < pool->running; slot++) {
        kill(pool->workers[slot].process, number);
    }
}

static bool run_pool(worker_pool *pool)
{
    bool stop_passed_on = false;
    while (pool->collected < pool->tasks->count) {
        start_tasks(pool);
        if (process_must_stop() && !stop_passed_on) {
            signal_workers(pool, SIGTERM);
            stop_passed_on = true;
        }
        listen_to_workers(pool);
        if (!collect_in_order(pool)) {
            return false;
        }
        if (console_progress_is_due()) {
            console_show_progress("%.0f s, %d of %d %s done", process_seconds(),
                                  pool->started - pool->running, pool->tasks->count,
                                  pool->tasks->noun);
        }
    }
    return true;
}

bool workers_run(const task_list *tasks)
{
    worker_pool pool = {.tasks = tasks,
                        .states = calloc((size_t)tasks->count, sizeof *pool.states),
                        .workers = calloc((size_t)tasks->jobs, sizeof *pool.workers),
                        .pipes = calloc((size_t)tasks->jobs, sizeof *pool.pipes)};
    bool finished = false;
    if (pool.states == NULL || pool.workers == NULL || pool.pipes == NULL) {
        console_out_of_memory();
    } else {
        process_catch_stops();
        finished = run_pool(&pool);
    }
    console_clear_progress();

    signal_workers(&pool, SIGKILL);
    while (pool.running > 0) {
        reap(&pool, 0);
    }
    for (int task = 0; task < pool.started; task++) {
        free(pool.states[task].outcome.bytes);
    }
    free(pool.states);
    free(pool.workers);
    free(pool.pipes);
    return finished;
}
