/* An answer: what the driver fills in, the writers print and the certificate verifies. */
#ifndef MODEL_RESULT_H
#define MODEL_RESULT_H

#include "mnqp.h"
#include "model/error.h"
#include "model/nearby.h"
#include "model/options.h"
#include "model/pool.h"

enum { RESULT_VECTORS = MNQP_RAY + 1, RESULT_FIGURES = MNQP_FIT_RESIDUAL + 1, RESULT_NOTES = 8 };

struct mnqp_result {
    memory_pool pool;  /* owns every array below */
    int rows, columns; /* auxiliary ones included */
    mnqp_status status;
    mnqp_uniqueness uniqueness;
    double figure[RESULT_FIGURES]; /* NaN where unknown */
    double tolerance;
    method_choice method;
    engine_choice engine;
    int stated_digits;     /* by the options or the problem */
    nearby_problem nearby; /* if it has a problem, `rows`, `columns` and the vectors are for that */

    /* Each may be NULL. Where a double cannot hold a multiplier well enough, its value is the
     * unevaluated sum vector + tail. x has no tail. */
    double *vector[RESULT_VECTORS], *tail[RESULT_VECTORS];

    /* Infeasible because the lower bound of this row or column is above the upper; else -1. */
    int crossed_row, crossed_column;

    int stage_count, stage_capacity;
    mnqp_stage *stages;
    const char *notes[RESULT_NOTES]; /* NULL after the last */

    int step_dimension;
    double *bundle_step;
};

/* Status inaccurate, the default tolerance and nothing else known. NULL when out of memory. */
mnqp_result *result_new(int rows, int columns);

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

mnqp_code result_add_note(mnqp_result *result, mnqp_error *error, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
