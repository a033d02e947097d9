/* A child sends a head and then the bytes of each task down a pipe. Any end before they are whole,
 * such as a dependency that calls exit, leaves that task incomplete. Its other tasks go to a new
 * process. Which process has which task does not depend on timing, and so no answer does. */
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

enum { POLL_MILLISECONDS = 100 };

/* The exit status of a worker that was asked to stop, and leaves its next task unbegun. */
enum { RETIRED = 99 };

/* Shared workers that are ahead are kept waiting once so many bytes wait for their turn. */
static const size_t MOST_WAITING_BYTES = (size_t)256 << 20U;

typedef struct {
    task_outcome outcome;
    bool ended;
} task_state;

typedef struct {
    size_t length, verdict;
} task_head;

typedef struct {
    pid_t process;
    int descriptor;
    int task; /* in hand; the number of tasks once it has none */
    task_head head;
    size_t received; /* of the head and the bytes */
} worker;

typedef struct {
    const task_list *tasks;
    task_state *states;
    worker *workers;      /* the first `running` are in use */
    struct pollfd *pipes; /* one for each worker */
    int running, started, ended, collected;
    size_t waiting_bytes;
} worker_pool;

/* The next of the same process, or the number of tasks. */
static int task_after(const task_list *tasks, int task)
{
    return tasks->shared && task < tasks->count - tasks->jobs ? task + tasks->jobs : tasks->count;
}

static void fail_task(worker_pool *pool, int task, const char *cause, const char *detail,
                      bool stopped)
{
    task_state *state = &pool->states[task];
    snprintf(state->outcome.cause, sizeof state->outcome.cause, "%s%s", cause, detail);
    state->outcome.stopped = stopped;
    state->ended = true;
    pool->ended++;
}

static bool do_task(const task_list *tasks, int task, FILE *stream)
{
    char *bytes = NULL;
    task_head head = {0};
    FILE *memory = open_memstream(&bytes, &head.length);
    if (memory == NULL) {
        return false;
    }
    head.verdict = (size_t)tasks->work(tasks->context, task, memory);
    bool whole = !ferror(memory);
    bool sent = fclose(memory) == 0 && whole && fwrite(&head, sizeof head, 1, stream) == 1 &&
                fwrite(bytes, 1, head.length, stream) == head.length && fflush(stream) == 0;
    free(bytes);
    return sent;
}

static _Noreturn void be_worker(const worker_pool *pool, int task, int descriptor)
{
    process_become_worker();
    console_allow_progress(false);
    for (int i = 0; i < pool->running; i++) {
        close(pool->workers[i].descriptor);
    }
    FILE *stream = fdopen(descriptor, "w");
    do {
        if (stream == NULL || !do_task(pool->tasks, task, stream)) {
            _exit(EXIT_FAILURE);
        }
        task = task_after(pool->tasks, task);
    } while (task < pool->tasks->count && !process_must_stop());
    _exit(task < pool->tasks->count ? RETIRED : EXIT_SUCCESS);
}

static bool spawn(worker_pool *pool, int task)
{
    int ends[2];
    if (pipe(ends) != 0) {
        return false;
    }
    (void)fflush(NULL); /* a failure stays in that stream's error flag */
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        be_worker(pool, task, ends[1]);
    }
    int cause = errno;
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        errno = cause;
        return false;
    }
    pool->workers[pool->running++] =
        (worker){.process = process, .descriptor = ends[0], .task = task};
    return true;
}

/* Gives a process to the task and those after it. False if `may_wait`, and processes or descriptors
 * are short. */
static bool launch(worker_pool *pool, int task, bool may_wait)
{
    for (; task < pool->tasks->count; task = task_after(pool->tasks, task)) {
        if (process_must_stop()) {
            fail_task(pool, task, "interrupted before it started", "", true);
        } else if (spawn(pool, task)) {
            return true;
        } else if (may_wait) {
            return false;
        } else {
            fail_task(pool, task, "cannot start a process: ", strerror(errno), false);
        }
    }
    return true;
}

static void start_tasks(worker_pool *pool)
{
    const task_list *tasks = pool->tasks;
    int firsts = tasks->shared && tasks->jobs < tasks->count ? tasks->jobs : tasks->count;
    while (pool->started < firsts && pool->running < tasks->jobs &&
           launch(pool, pool->started, pool->running > 0)) {
        pool->started++;
    }
}

/* Waits for a worker and fills its slot with the last one. Returns its status from waitpid. */
static int reap(worker_pool *pool, int slot)
{
    int status = -1;
    close(pool->workers[slot].descriptor);
    while (waitpid(pool->workers[slot].process, &status, 0) < 0 && errno == EINTR) {
    }
    pool->workers[slot] = pool->workers[--pool->running];
    return status;
}

static void judge(worker_pool *pool, int task, int status)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) == CODE_UNCERTIFIED) {
        fail_task(pool, task, INTERRUPTED_WHILE_READING, "", true);
    } else if (!WIFSIGNALED(status)) {
        fail_task(pool, task, "the process ended without an answer", "", false);
    } else if (WTERMSIG(status) == SIGALRM) {
        fail_task(pool, task, "the process overran the time limit and was ended", "", true);
    } else {
        fail_task(pool, task, "the process died of a signal: ", strsignal(WTERMSIG(status)), false);
    }
}

/* `cause` is an errno if the parent gives up on the worker, and otherwise 0. */
static void replace(worker_pool *pool, int slot, int cause)
{
    int task = pool->workers[slot].task;
    if (cause != 0) {
        kill(pool->workers[slot].process, SIGKILL);
    }
    int status = reap(pool, slot);
    bool retired = cause == 0 && WIFEXITED(status) && WEXITSTATUS(status) == RETIRED;
    if (task < pool->tasks->count && !retired) {
        pool->states[task].outcome.started = true;
        if (cause != 0) {
            fail_task(pool, task, "cannot receive the answer: ", strerror(cause), false);
        } else {
            judge(pool, task, status);
        }
        task = task_after(pool->tasks, task);
    }
    launch(pool, task, false);
}

/* After more of the task in hand has come. False when out of memory. */
static bool take_in(worker_pool *pool, worker *from)
{
    task_state *state = &pool->states[from->task];
    task_outcome *outcome = &state->outcome;
    if (from->received == sizeof from->head) {
        outcome->bytes = malloc(from->head.length + 1);
        if (outcome->bytes == NULL) {
            return false;
        }
    }
    if (outcome->bytes != NULL && from->received == sizeof from->head + from->head.length) {
        outcome->length = from->head.length;
        outcome->verdict = (int)from->head.verdict;
        outcome->started = outcome->complete = state->ended = true;
        pool->ended++;
        pool->waiting_bytes += outcome->length;
        from->task = task_after(pool->tasks, from->task);
        from->received = 0;
    }
    return true;
}

static void receive(worker_pool *pool, int slot)
{
    worker *from = &pool->workers[slot];
    char *part = (char *)&from->head;
    size_t size = sizeof from->head, done = from->received;
    if (done >= size) {
        part = pool->states[from->task].outcome.bytes;
        done -= size;
        size = from->head.length;
    }
    ssize_t count = read(from->descriptor, part + done, size - done);
    if (count > 0 && from->task < pool->tasks->count) {
        from->received += (size_t)count;
        if (!take_in(pool, from)) {
            replace(pool, slot, ENOMEM);
        }
    } else if (count >= 0 || errno != EINTR) {
        replace(pool, slot, count >= 0 ? 0 : errno);
    }
}

/* Whether only the worker whose turn it is should be heard. */
static bool is_congested(const worker_pool *pool)
{
    bool awaited = false;
    for (int slot = 0; slot < pool->running; slot++) {
        awaited = awaited || pool->workers[slot].task == pool->collected;
    }
    return awaited && pool->tasks->shared && pool->waiting_bytes > MOST_WAITING_BYTES;
}

static void listen_to_workers(worker_pool *pool)
{
    bool congested = is_congested(pool);
    int count = pool->running;
    for (int slot = 0; slot < count; slot++) {
        bool heard = !congested || pool->workers[slot].task == pool->collected;
        pool->pipes[slot] =
            (struct pollfd){.fd = heard ? pool->workers[slot].descriptor : -1, .events = POLLIN};
    }
    if (count == 0 || poll(pool->pipes, (nfds_t)count, POLL_MILLISECONDS) <= 0) {
        return;
    }
    /* Downwards, since a slot that falls free is filled from above. */
    for (int slot = count - 1; slot >= 0; slot--) {
        if (pool->pipes[slot].revents != 0) {
            receive(pool, slot);
        }
    }
}

static bool collect_in_order(worker_pool *pool)
{
    const task_list *tasks = pool->tasks;
    for (; pool->collected < tasks->count && pool->states[pool->collected].ended;
         pool->collected++) {
        task_outcome *outcome = &pool->states[pool->collected].outcome;
        console_clear_progress();
        if (!tasks->collect(tasks->context, pool->collected, outcome)) {
            return false;
        }
        pool->waiting_bytes -= outcome->length;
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
    while (pool->collected < pool->tasks->count || pool->running > 0) {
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
            console_show_progress("%.0f s, %d of %d %s done", process_seconds(), pool->ended,
                                  pool->tasks->count, pool->tasks->noun);
        }
    }
    return true;
}

bool workers_run(const task_list *tasks)
{
    worker_pool pool = {.tasks = tasks,
                        .states = calloc((size_t)tasks->count + 1, sizeof *pool.states),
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
    for (int task = 0; pool.states != NULL && task < tasks->count; task++) {
        free(pool.states[task].outcome.bytes);
    }
    free(pool.states);
    free(pool.workers);
    free(pool.pipes);
    return finished;
}
