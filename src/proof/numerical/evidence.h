/* Products of the original data with an answer's vectors, summed in double-double. */
#ifndef PROOF_NUMERICAL_EVIDENCE_H
#define PROOF_NUMERICAL_EVIDENCE_H

#include "base/dispatch.h"
#include "model/noise.h"
#include "model/problem.h"
#include "model/result.h"
#include "proof/numerical/report.h"

#include <math.h>

/* A sum, the rounding errors made on the way, and the sum of its terms' magnitudes. */
typedef struct {
    double sum, errors, size;
} exact_sum;

/* total += factor (head + tail) */
static inline void exact_add(exact_sum *total, double factor, double head, double tail)
{
    double product = factor * head;
    double sum = total->sum + product;
    double part = sum - total->sum;
    total->errors += ((total->sum - (sum - part)) + (product - part)) +
                     (fma(factor, head, -product) + factor * tail);
    total->sum = sum;
    total->size += fabs(product);
}

static inline double exact_value(const exact_sum *total)
{
    return total->sum + total->errors;
}

/* Either array may be NULL, for zeros. */
typedef struct {
    const double *head, *tail;
} long_vector;

static inline double head_at(long_vector vector, int k)
{
    return vector.head != NULL ? vector.head[k] : 0;
}

static inline double tail_at(long_vector vector, int k)
{
    return vector.tail != NULL ? vector.tail[k] : 0;
}

static inline double most(double a, double b)
{
    return a > b ? a : b;
}

static inline double least(double a, double b)
{
    return a < b ? a : b;
}

typedef struct {
    memory_pool pool;
    const mnqp_problem *problem;
    const program *numbers;
    const mnqp_result *result;
    certificate_report *report;
    int items;

    /* By item, of the vector last given to evidence_take_point. */
    exact_sum *value;
    double *size;  /* what a violation of the item's bounds is measured against */
    double length; /* its largest entry */
} answer_evidence;

long_vector evidence_vector(const answer_evidence *evidence, mnqp_vector which);

static inline double evidence_lower(const answer_evidence *evidence, int item)
{
    const program *numbers = evidence->numbers;
    return item < numbers->columns ? numbers->lower[item]
                                   : numbers->row_lower[item - numbers->columns];
}

static inline double evidence_upper(const answer_evidence *evidence, int item)
{
    const program *numbers = evidence->numbers;
    return item < numbers->columns ? numbers->upper[item]
                                   : numbers->row_upper[item - numbers->columns];
}

/* total += sign (column j of the matrix)' vector */
static inline void evidence_add_column(exact_sum *total, double sign, const csc_matrix *matrix,
                                       int column, long_vector vector)
{
    if (vector.head == NULL && vector.tail == NULL) {
        return;
    }
    exact_sum sum = *total;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        int i = matrix->index[p];
        exact_add(&sum, sign * matrix->value[p], head_at(vector, i), tail_at(vector, i));
    }
    *total = sum;
}

/* Sets the value of every item: the vector itself, then A times it. */
void evidence_take_point(answer_evidence *evidence, long_vector point);

/* The item's value less a finite bound. */
static inline double evidence_offset(const answer_evidence *evidence, int item, double bound)
{
    return (evidence->value[item].sum - bound) + evidence->value[item].errors;
}

/* The noise of the digits that the answer records; 0 if it reads the data exactly. */
static inline double evidence_rounding(const answer_evidence *evidence)
{
    int digits = evidence->result->nearby.digits;
    return digits > 0 ? noise_of_digits(digits) : 0;
}

/* Records a violation if it is the worst of its condition. NaN is worse than any number. */
static inline void evidence_note(const answer_evidence *evidence, certified_condition condition,
                                 double residual, const char *what, int item)
{
    worst_violation *worst = &evidence->report->worst[condition];
    if (!(residual <= worst->residual) && !isnan(worst->residual)) {
        *worst = (worst_violation){residual, what, item};
    }
}

/* These return false when out of memory. */
bool certify_feasible(answer_evidence *evidence);
bool certify_optimal(answer_evidence *evidence);
bool certify_infeasible(answer_evidence *evidence);
bool certify_unbounded(answer_evidence *evidence);
bool certify_moves(answer_evidence *evidence, const mnqp_problem *stated, mnqp_status claim);

#endif
