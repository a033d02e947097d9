/* The equations of an active set, summed in double-double on the original data.
 *
 * Every claim is made of them. For unknowns p by column and m by row, and a linear term g:
 *
 *     column j:  z = (g + Qp - A'm)_j, which is 0 unless the column lies on a limit;
 *     row i:     (Ap)_i, which is its limit if it lies on one; if not, m_i is 0.
 *
 * So an item has a value, p_j or (Ap)_i, and a multiplier, z_j or m_i. Each equation is measured
 * against its own terms and nothing else. */
#ifndef PROOF_NUMERICAL_EQUATIONS_H
#define PROOF_NUMERICAL_EQUATIONS_H

#include "model/side.h"
#include "proof/numerical/data.h"
#include "proof/numerical/margins.h"

typedef struct {
    const judged_data *data;
    const wide *linear;       /* NULL for 0 */
    bool curved;              /* Q counts */
    bool of_columns, of_rows; /* which equations are meant */
    const signed char *side;
    const unsigned char *cone; /* for a direction: these limits are 0, and the others absent */
    const double *allowed;     /* by column, in place of the rounding of its terms; or NULL */
    wide *unknown;             /* p, then m */

    /* By item, from equations_measure: z, then Ap, and their terms. */
    wide *image;
    double *terms;
} equations;

/* Gives it `image` and `terms`. False when out of memory. */
bool equations_prepare(equations *system, memory_pool *pool);

/* Puts the columns that lie on a limit there, zeroes the other rows' m, and takes the sums. */
void equations_measure(equations *system);

/* Infinite if there is none. */
static inline wide equations_limit(const equations *system, int item, int side)
{
    if (system->cone == NULL) {
        return side == SIDE_LOWER ? system->data->lower[item] : system->data->upper[item];
    }
    bool blocks = (system->cone[item] & (side == SIDE_LOWER ? AT_LOWER : AT_UPPER)) != 0;
    return wide_of(blocks ? 0 : side * (double)INFINITY);
}

static inline wide equations_value(const equations *system, int item)
{
    return item < system->data->columns ? system->unknown[item] : system->image[item];
}

static inline double equations_multiplier(const equations *system, int item)
{
    return item < system->data->columns ? system->image[item].hi : system->unknown[item].hi;
}

/* How far the value is inside that limit. */
static inline double equations_slack(const equations *system, int item, int side)
{
    wide limit = equations_limit(system, item, side);
    return isinf(limit.hi) ? side * limit.hi
                           : side * wide_subtract(limit, equations_value(system, item)).hi;
}

/* Whether the item has an equation: a column that is free, or a row that is not. */
static inline bool equations_have(const equations *system, int item)
{
    return item < system->data->columns ? system->of_columns && system->side[item] == SIDE_NONE
                                        : system->of_rows && system->side[item] != SIDE_NONE;
}

/* Of an item that has an equation. */
static inline double equations_residual(const equations *system, int item)
{
    return item < system->data->columns
               ? system->image[item].hi
               : system->side[item] * equations_slack(system, item, system->side[item]);
}

/* What the item's sum may miss by. */
static inline double equations_allowance(const equations *system, int item)
{
    const judged_data *data = system->data;
    bool is_column = item < data->columns;
    if (is_column && system->allowed != NULL) {
        return system->allowed[item];
    }
    if (data->floor != NULL) {
        return data->digits_noise * (system->terms[item] + data->floor[item]);
    }
    return system->terms[item] * (data->written ? WRITTEN_ROUNDING
                                  : is_column   ? COST_ROUNDING
                                                : LIMIT_ROUNDING);
}

/* The same for its value. A column's is no sum, and has none unless the data are rounded. */
static inline double equations_value_allowance(const equations *system, int item)
{
    return item < system->data->columns
               ? system->data->digits_noise * fabs(system->unknown[item].hi)
               : equations_allowance(system, item);
}

/* The limit that a free item's value is beyond, or SIDE_NONE. */
bound_side equations_violated(const equations *system, int item);

/* The first item whose equation fails or, if rows are meant, whose value is beyond a limit; or -1.
 */
int equations_first_failure(const equations *system);

#endif
