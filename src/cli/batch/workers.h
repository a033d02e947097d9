/* Numbered tasks in other processes, so that a crash costs only the task in hand. */
#ifndef CLI_BATCH_WORKERS_H
#define CLI_BATCH_WORKERS_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    bool complete; /* the task returned; otherwise `cause` says what became of it */
    bool stopped;  /* by a signal to the program or by the time limit, not by a fault */
    bool started;
    int verdict; /* what the task returned, from 0 to 127 */
    char *bytes; /* what it wrote; aligned for any type */
    size_t length;
    char cause[128];
} task_outcome;

typedef struct {
    int count, jobs;
    void *context;

    /* Runs in the child. */
    int (*work)(void *context, int task, FILE *stream);

    /* Runs in the parent once for each task, in their order. False abandons the rest. */
    bool (*collect)(void *context, int task, const task_outcome *outcome);

    const char *noun; /* for the tasks, in the progress line */

    /* Each of `jobs` processes does every such task in turn, and keeps what it learns. Otherwise
     * each task has a process of its own. */
    bool shared;
} task_list;

/* False if it was abandoned, or ran out of memory, which it says. A stop is passed on to the
 * running tasks, and the others are collected without being started. */
bool workers_run(const task_list *tasks);

#endif
