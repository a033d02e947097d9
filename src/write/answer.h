/* The answer formats. Failures stay in the stream's error flag, which answer.c tests once. */
#ifndef WRITE_ANSWER_H
#define WRITE_ANSWER_H

#include "model/problem.h"
#include "model/result.h"

/* A result, a failure or a bare point. */
typedef struct {
    const char *name, *path, *status;
    const char *message;         /* NULL unless it is a failure */
    const char *scenario;        /* NULL for a base problem */
    const mnqp_problem *problem; /* may be NULL for a failure */
    const mnqp_result *result;   /* NULL for a failure or a bare point */
    const double *x;             /* may be NULL */
    const double *row_values;    /* at a result's x; NULL without one */
    bool with_ranges;            /* they were asked for, whether or not there are any */
    bool with_rows;              /* likewise, in CSV and sol */
} answer_record;

static inline const char *answer_limit_name(const mnqp_problem *problem, const mnqp_result *result,
                                            const mnqp_limit *limit)
{
    problem = nearby_or_stated(&result->nearby, problem);
    return names_get(limit->is_row ? &problem->row_names : &problem->column_names, limit->index);
}

/* Only a certified portfolio has achieved a return and a volatility. */
static inline bool answer_has_portfolio(const mnqp_problem *problem, const mnqp_result *result)
{
    return problem->portfolio != NULL && result->status == MNQP_OPTIMAL &&
           result->vector[MNQP_X] != NULL;
}

void answer_write_text(const answer_record *record, FILE *stream);
void answer_write_json(const answer_record *record, FILE *stream);
void answer_write_csv(const answer_record *record, FILE *stream);
void answer_write_sol(const answer_record *record, FILE *stream);

#endif
