/* The rows of `mnqp compare`: plain data, which passes between processes as bytes. */
#ifndef CLI_BATCH_COMPARISON_H
#define CLI_BATCH_COMPARISON_H

#include "cli/request.h"

enum { MOST_METHODS = 5, WORD_SIZE = 16, NAME_SIZE = 256, MOST_TRACE_POINTS = 2048 };

/* Figures are NaN where unknown. Iterations and seconds include those spent on x*. */
typedef struct {
    char method[WORD_SIZE], status[WORD_SIZE];
    char name[NAME_SIZE], message[MNQP_MESSAGE_SIZE];
    double objective, norm, kkt_residual, distance;
    double iterations, factorizations, seconds, peak_megabytes;
    double first_optimum_iterations, first_optimum_seconds;
} comparison_row;

typedef struct {
    double seconds, merit;
    int iteration; /* of the method itself, from 1; 0 in any other stage */
} trace_point;

/* A long run is thinned evenly. */
typedef struct {
    int count;
    trace_point points[MOST_TRACE_POINTS];
    trace_point end; /* the worst residual of the answer; its seconds are 0 if there is none */
} method_trace;

typedef struct {
    int count;
    bool quadratic; /* so kqq does not apply */
    comparison_row rows[MOST_METHODS];
} problem_comparison;

typedef struct {
    int count;
    const char *names[MOST_METHODS];
    bool by_default; /* kqq, the last, is then left out for a QP */
} method_list;

/* A row for each method, with the status of a failure and no figures. */
void comparison_fail(problem_comparison *comparison, const method_list *methods,
                     const char *message, bool stopped);

/* Reads the problem and runs each method in a process of its own. `traces` has room for a trace of
 * each. False, having said why, if an output file turns out to be one of the inputs. */
bool comparison_run(const cli_request *request, const char *path, const method_list *methods,
                    problem_comparison *comparison, method_trace traces[]);

bool row_is_certified(const comparison_row *row);

#endif
