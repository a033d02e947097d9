/* A program in the units that the methods work in, with the analysis of its linear system. */
#ifndef SCALE_SCALE_H
#define SCALE_SCALE_H

#include "linalg/kkt/kkt.h"
#include "model/problem.h"

#include <math.h>

/* Columns and rows are treated alike as items: item j is x_j, and item columns + i is the activity
 * of row i. An item's value is `unit` times its scaled value, and its multiplier is
 * objective_unit / unit times its scaled multiplier. Units are powers of two, so nothing is
 * rounded. */
typedef struct {
    memory_pool pool;
    int rows, columns, items;
    csc_matrix a, at, q;
    double *cost;
    double *lower, *upper, *unit; /* by item */
    double objective_unit;
    kkt_hint hint; /* for the analysis */
    kkt_system *kkt;
    solve_run *run;
} scaled_program;

/* Where a program's units come from. If it is all zeros, they are chosen from the data. */
typedef struct {
    double value_size;  /* the size of x, if the program is cut from one that was scaled already */
    const double *unit; /* by item, if the units are given, with the one below */
    double objective_unit;
    bool is_scaled; /* every unit is 1 */
} unit_source;

/* `numbers` must outlive the result. scaled_free is due whether or not this succeeds. */
mnqp_code scaled_new(scaled_program *scaled, const program *numbers, unit_source units,
                     solve_run *run);

/* Makes `kkt`, unless it is there already. */
mnqp_code scaled_analyse(scaled_program *scaled);
void scaled_free(scaled_program *scaled);

static inline bool scaled_is_free(const scaled_program *scaled, int item)
{
    return scaled->lower[item] == -INFINITY && scaled->upper[item] == INFINITY;
}

static inline bool scaled_is_fixed(const scaled_program *scaled, int item)
{
    return scaled->lower[item] == scaled->upper[item];
}

/* The one conversion between these units and the user's. An item's unknown is x_j or y_i, and its
 * equation is in units of z_j or of (Ax)_i. Each is this many times its scaled value. */
static inline double scaled_unknown_unit(const scaled_program *scaled, int item)
{
    return item < scaled->columns ? scaled->unit[item]
                                  : scaled->objective_unit / scaled->unit[item];
}

static inline double scaled_equation_unit(const scaled_program *scaled, int item)
{
    return item < scaled->columns ? scaled->objective_unit / scaled->unit[item]
                                  : scaled->unit[item];
}

/* Q_jj, and whether column j of Q holds nothing else. */
double scaled_curvature(const scaled_program *scaled, int column);
bool scaled_is_separable(const scaled_program *scaled, int column);

/* (Qx + c - A'y)_j */
double scaled_reduced_cost(const scaled_program *scaled, int column, const double *x,
                           const double *y);

#endif
