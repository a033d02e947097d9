/* A problem's numbers as the judge takes them: in the user's units, and for what they stand for. */
#ifndef PROOF_NUMERICAL_DATA_H
#define PROOF_NUMERICAL_DATA_H

#include "base/wide.h"
#include "model/problem.h"

typedef struct {
    memory_pool pool;
    const mnqp_problem *problem; /* for the norm and the names */
    const csc_matrix *a, *q;
    int rows, columns, items;
    double sense; /* -1 if the problem maximises; the numbers here are those of the minimum */

    /* Written numbers are their decimals, to 32 digits. Computed ones are their doubles. */
    bool written;
    const double *a_tail, *q_tail; /* each decimal less its double; NULL for zeros */
    wide *cost;
    wide *lower, *upper; /* by item */

    /* For data known to so many digits: their noise, and by item what is added to the terms. */
    double digits_noise;
    bool digits_are_stated; /* by the user, and not guessed from Q */
    const double *floor;
} judged_data;

/* `minimum` has the problem's numbers as a minimum, or stands for them. A guess about the numbers,
 * such as that some are dust, makes them all count as computed. The arguments must outlive the
 * data. Release data->pool in any case. False when out of memory. */
bool judged_data_new(judged_data *data, const mnqp_problem *problem, const program *minimum,
                     bool guessed);

static inline bool judged_is_fixed(const judged_data *data, int item)
{
    return data->lower[item].hi == data->upper[item].hi;
}

/* Whether the item is a column whose only entry of Q is on the diagonal. */
static inline bool judged_curves_alone(const judged_data *data, int item)
{
    const csc_matrix *q = data->q;
    return item < data->columns && q->start[item + 1] == q->start[item] + 1 &&
           q->index[q->start[item]] == item;
}

#endif
