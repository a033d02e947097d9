/* An answer: what the driver fills in, the writers print and the certificate verifies. */
#ifndef MODEL_RESULT_H
#define MODEL_RESULT_H

#include "base/error.h"
#include "base/pool.h"
#include "mnqp.h"
#include "model/nearby.h"
#include "model/options.h"

/* The vectors are those of a certificate. */
enum { RESULT_VECTORS = MNQP_RAY + 1, RESULT_FIGURES = MNQP_VOLATILITY + 1, RESULT_NOTES = 8 };

/* The optima, as a program with no objective in the columns that may move. It is scaled: the
 * result's column `column[k]` has `unit[k]` times the value of its column k. */
typedef struct {
    bool known;
    program numbers;
    int *column;
    double *unit;
} optimal_set;

typedef struct {
    bool asked;
    double *least, *greatest; /* by column, as mnqp.h describes them; NULL without an optimum */
} range_findings;

/* Where the slack widens the optimal set, the answer rests on two ordinary ones. */
typedef struct {
    double fraction;
    mnqp_result *optimum;  /* for the stated problem; NULL if nothing was widened */
    mnqp_problem *widened; /* as model/slack.h makes it from that */
    mnqp_result *within;   /* for the widened problem */
} slack_findings;

/* The proof of minimality leans on every constraint that is active at all optima, and the shortest
 * duals need not show each of those. So the duals that the proof was made with are kept. */
typedef struct {
    bool asked, shortest;
    mnqp_uniqueness uniqueness;
    double *of_proof[RESULT_VECTORS], *tail[RESULT_VECTORS]; /* NULL but for those two vectors */
} dual_findings;

typedef struct {
    bool asked, minimal;
    int count;
    mnqp_limit *limits; /* NULL unless the problem is infeasible */
} conflict_findings;

/* What an exact proof pins of an item: the multiplier at 0, the value at a bound, or else a
 * column's value or a row's multiplier at the double that the answer gives. */
typedef enum { STATE_UNSTATED, STATE_INSIDE, STATE_LOWER, STATE_UPPER, STATE_GIVEN } item_state;

/* An exact proof solves one or two programs: for the duals and then the shortest optimum, for a
 * feasible point and then a ray, or for Farkas multipliers. */
enum { EXACT_STAGES = 2 };

struct mnqp_result {
    memory_pool pool;  /* owns every array below */
    int rows, columns; /* auxiliary ones included */
    mnqp_status status;
    mnqp_proof proof;
    mnqp_uniqueness uniqueness;
    double figure[RESULT_FIGURES]; /* NaN where unknown */
    double tolerance;
    method_choice method;
    engine_choice engine;
    int stated_digits;     /* by the options or the problem */
    nearby_problem nearby; /* if it has a problem, `rows`, `columns` and the vectors are for that */

    /* Each may be NULL. Where a double cannot hold an entry well enough, its value is the
     * unevaluated sum vector + tail. */
    double *vector[RESULT_VECTORS], *tail[RESULT_VECTORS];

    /* The states of an exact proof that the multipliers do not show; NULL if there are none. They
     * are by item, and then by column again, for the rows that hold Qx. */
    unsigned char *states[EXACT_STAGES];

    /* Infeasible because the lower bound of this row or column is above the upper; else -1. */
    int crossed_row, crossed_column;

    int stage_count, stage_capacity;
    mnqp_stage *stages;
    const char *notes[RESULT_NOTES]; /* NULL after the last */

    int step_dimension;
    double *bundle_step;

    optimal_set optima; /* if the options ask to keep it */
    range_findings ranges;
    slack_findings slack;
    dual_findings duals;
    conflict_findings conflict;
    bool stopped; /* after the status was settled */
};

/* Status inaccurate, the default tolerance and nothing else known. NULL when out of memory. */
mnqp_result *result_new(int rows, int columns);

static inline bool status_is_claim(mnqp_status status)
{
    return status != MNQP_INACCURATE && status != MNQP_LIMIT;
}

/* Whether the result has the size of one for this stated problem. */
static inline bool result_fits(const mnqp_result *result, const mnqp_problem *problem)
{
    int rank = result->nearby.factor.columns;
    return result->rows == problem->numbers.rows + rank &&
           result->columns == problem->numbers.columns + rank;
}

/* Whether the vector has an entry for each row rather than for each column. */
bool result_vector_is_by_row(mnqp_vector which);

/* The vector or its tail, created as zeros if absent. NULL when out of memory. */
double *result_vector(mnqp_result *result, mnqp_vector which);
double *result_tail(mnqp_result *result, mnqp_vector which);

/* The same for the states of a stage, which are created as unstated. */
unsigned char *result_states(mnqp_result *result, int stage);
const char *item_state_name(item_state state);

/* A copy that shares the arrays, in which shortened duals give way to those of the proof. */
mnqp_result result_with_duals_of_proof(const mnqp_result *result);

mnqp_code result_add_note(mnqp_result *result, mnqp_error *error, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
