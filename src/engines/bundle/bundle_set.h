/* The index sets of Zhou's method, and the factor that belongs to them.
 *
 * With gamma split by sign, the problem is to minimise (Au)'W(Au)/2 + cost'u over u >= 0, where the
 * entries that belong to cuts sum to 1. An index stands for a column of A and its cost:
 *
 *     i        e_i    delta    (the set P: gamma_i > 0)
 *     n + i   -e_i    delta    (the set N: gamma_i < 0)
 *     2n + j   g_j   -b_j      (the set S: omega_j > 0)
 *
 * so a new cut renumbers nothing. With W = U'U, the factor is that of the lifted columns
 * (U a, lift) for a cut and (U a, 0) otherwise. Their Gram matrix is Zhou's (3.4) if lift is 1. */
#ifndef ENGINES_BUNDLE_BUNDLE_SET_H
#define ENGINES_BUNDLE_BUNDLE_SET_H

#include "linalg/dense/gram.h"
#include "model/problem.h"

typedef struct bundle_active_set {
    double *root; /* U */
    double lift;
    gram_factor factor;   /* its count is the number of members */
    int *member;          /* the index in each position */
    long double *value;   /* u on the members: never negative, and the cuts sum to 1 */
    double *rest, *along; /* of the column that was last split */
    double pivot;
} bundle_active_set;

static inline int bundle_index_count(const bundle_data *data)
{
    return (2 * data->dimension) + data->cuts;
}

/* The number of the cut, or a negative number if the index belongs to gamma. */
static inline int bundle_cut_of(const bundle_data *data, int index)
{
    return index - (2 * data->dimension);
}

/* An empty set. NULL when out of memory. */
bundle_active_set *bundle_set_new(const bundle_data *data, memory_pool *pool);

/* The length of the lifted column. */
double bundle_set_length(bundle_active_set *set, const bundle_data *data, int index);

/* Splits the lifted column on the members. False if it depends on them. */
bool bundle_set_split(bundle_active_set *set, const bundle_data *data, int index);

/* Appends the independent index that was just split. */
void bundle_set_append(bundle_active_set *set, int index, long double value);
void bundle_set_remove(bundle_active_set *set, int position);

/* Makes the set ready for the present cuts: it keeps its members if it has any, and otherwise gets
 * the best single cut. Returns whether the factor was made anew. */
bool bundle_set_start(bundle_active_set *set, const bundle_data *data);

#endif
