#define _GNU_SOURCE /* NOLINT: the C library's own switch, for the affinity of a process */
#include "cli/process.h"

#include <cblas.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#ifdef __linux__
#include <sys/prctl.h>
#endif

#ifdef HAVE_GOMP
void omp_set_max_active_levels(int levels);
#endif

enum { MOST_TEMPORARIES = 4 };

static _Atomic(const char *) temporaries[MOST_TEMPORARIES];
static atomic_int stopped_at; /* tenths of a second, from 1; 0 until a stop is asked for */
static struct timespec started;

#if defined(__linux__) && defined(__GLIBC__)
static cpu_set_t allowed_cores;
static bool confined;

/* A shared OpenBLAS starts before any constructor of ours, and before the environment can be
 * changed. Its workers would wait for ever for their buffers where memory is limited, and the exit
 * for them. It starts none if it sees one core. */
static void confine_to_one_core(void)
{
    int core = sched_getcpu();
    if (core >= 0 && sched_getaffinity(0, sizeof allowed_cores, &allowed_cores) == 0) {
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET((size_t)core, &one);
        confined = sched_setaffinity(0, sizeof one, &one) == 0;
    }
}

__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(void) = confine_to_one_core;

__attribute__((constructor(101))) static void release_cores(void)
{
    if (confined) {
        (void)sched_setaffinity(0, sizeof allowed_cores, &allowed_cores); /* or stay on the one */
    }
}
#endif

/* OpenBLAS's own constructor starts a worker for each core unless this variable says otherwise.
 * Ours has the first priority and is linked first, so it runs before the archive's. */
__attribute__((constructor(101))) static void start_with_one_thread(void)
{
    (void)setenv("OPENBLAS_NUM_THREADS", "1", 1); /* failure costs only idle threads */
}

/* The library has threads of its own. CHOLMOD's fixed team of four only slows it down. */
static void keep_libraries_to_one_thread(void)
{
    openblas_set_num_threads(1);
#ifdef HAVE_GOMP
    omp_set_max_active_levels(0);
#endif
}

double process_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - started.tv_sec) + 1e-9 * (double)(now.tv_nsec - started.tv_nsec);
}

static void handle(int number, void (*handler)(int), int flags)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static void die(int number)
{
    for (int i = 0; i < MOST_TEMPORARIES; i++) {
        const char *path = temporaries[i];
        if (path != NULL) {
            unlink(path);
        }
    }
    handle(number, SIG_DFL, 0);
    raise(number);
}

/* One keystroke can arrive twice, from the terminal and from a parent that passes it on. */
static void ask_to_stop(int number)
{
    int now = 1 + (int)(10 * process_seconds());
    if (stopped_at == 0) {
        stopped_at = now;
    } else if (now - stopped_at >= 10) {
        die(number);
    }
}

/* A closed standard descriptor would pass to the next file opened, and messages would land in it.
 * Its stand-in is open the wrong way round, so using it still fails. */
static void fill_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) {
            return;
        }
    }
}

/* A solve frees and takes large arrays all the time. glibc would hand each back to the kernel, and
 * faulting it in again costs more than the arithmetic on it. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    enum { LARGEST_KEPT = 32 << 20 }; /* the most that glibc accepts; a refusal costs only time */
    (void)mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT);
    (void)mallopt(M_TRIM_THRESHOLD, 4 * LARGEST_KEPT);
#endif
}

void process_start(void)
{
    keep_freed_memory();
    fill_standard_descriptors();
    static char error_buffer[BUFSIZ];
    (void)setvbuf(stderr, error_buffer, _IOFBF, sizeof error_buffer);
    clock_gettime(CLOCK_MONOTONIC, &started);
    keep_libraries_to_one_thread();

    handle(SIGPIPE, die, 0);
    handle(SIGINT, die, 0);
    handle(SIGTERM, die, 0);
    handle(SIGCHLD, SIG_DFL, 0); /* if it came ignored, workers could not be waited for */
    handle(SIGXFSZ, SIG_IGN, 0); /* a limit on file size is then a failed write like any other */

    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) { /* nohup */
        handle(SIGHUP, die, 0);
    }
}

void process_catch_stops(void)
{
    handle(SIGINT, ask_to_stop, SA_RESTART);
    handle(SIGTERM, ask_to_stop, SA_RESTART);
}

bool process_must_stop(void)
{
    return stopped_at != 0;
}

static void replace_temporary(const char *old, const char *path)
{
    for (int i = 0; i < MOST_TEMPORARIES; i++) {
        if (temporaries[i] == old) {
            temporaries[i] = path;
            return;
        }
    }
}

void process_add_temporary(const char *path)
{
    replace_temporary(NULL, path);
}

void process_forget_temporary(const char *path)
{
    replace_temporary(path, NULL);
}

void process_become_worker(void)
{
    for (int i = 0; i < MOST_TEMPORARIES; i++) {
        temporaries[i] = NULL;
    }
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGALRM);
#endif
    handle(SIGALRM, die, 0);
}
