#include "proof/exact/pose.h"

#include <math.h>
#include <string.h>

static void fix_item(exact_program *qp, int item, rational value)
{
    qp->lower[item] = qp->upper[item] = value;
    qp->fixed[item] = true;
}

static bool couples_columns(const exact_program *qp)
{
    bool couples = false;
    for (int j = 0; !couples && j < qp->columns; j++) {
        couples = line_length(&qp->q, j) > 0 && !is_alone_in_q(qp, j);
    }
    return couples;
}

/* The program's constraints with no objective, and `more` further rows that are free. */
static bool copy_constraints(exact_work *work, const exact_program *qp, int more,
                             exact_program *posed, memory_pool *pool)
{
    if (!exact_program_new(work, posed, qp->rows + more, qp->columns, pool)) {
        return false;
    }
    size_t items = (size_t)program_items(qp);
    memcpy(posed->lower, qp->lower, items * sizeof(rational));
    memcpy(posed->upper, qp->upper, items * sizeof(rational));
    memcpy(posed->fixed, qp->fixed, items * sizeof(bool));
    for (int k = (int)items; k < program_items(posed); k++) {
        posed->lower[k] = rational_of_double(-INFINITY);
        posed->upper[k] = rational_of_double(INFINITY);
    }
    posed->by_row = qp->by_row;
    posed->by_column = qp->by_column;
    return true;
}

static void copy_line(exact_lines *lines, int line, const exact_lines *source, int from)
{
    for (int p = source->start[from]; p < source->start[from + 1]; p++) {
        lines_add(lines, line, source->entry[p]);
    }
}

/* Holds (Qx)_j at its value at `x`, for each column that `settled` does not mark. For a column that
 * is alone in Q, that fixes the column. */
static bool hold_curvature(exact_work *work, const exact_program *qp, const bool settled[],
                           const rational x[], exact_program *posed, memory_pool *pool)
{
    int rows = qp->rows;
    size_t entries = (size_t)lines_entries(&qp->by_row) + (size_t)lines_entries(&qp->q);
    bool coupled = posed->rows > rows;
    if (coupled && !lines_new(work, &posed->by_row, posed->rows, entries, pool)) {
        return false;
    }
    for (int i = 0; coupled && i < rows; i++) {
        lines_open(&posed->by_row, i);
        copy_line(&posed->by_row, i, &qp->by_row, i);
    }
    for (int j = 0; j < qp->columns; j++) {
        if (coupled) {
            lines_open(&posed->by_row, rows + j);
        }
        if (!settled[j] && is_alone_in_q(qp, j)) {
            fix_item(posed, j, x[j]);
        } else if (!settled[j] && line_length(&qp->q, j) > 0) {
            copy_line(&posed->by_row, rows + j, &qp->q, j);
            sum_add_line(work, 1, &qp->q, j, x);
            fix_item(posed, program_items(qp) + j, sum_take(work, pool));
        }
    }
    return coupled ? lines_transpose(work, &posed->by_column, &posed->by_row, posed->columns, pool)
                   : work_goes_on(work);
}

static bool aim_at_norm(exact_work *work, const mnqp_problem *problem, exact_program *face,
                        memory_pool *pool)
{
    if (!lines_new(work, &face->q, face->columns, (size_t)face->columns, pool)) {
        return false;
    }
    for (int j = 0; j < face->columns; j++) {
        lines_open(&face->q, j);
        if (problem->weights[j] > 0) {
            exact_entry weight = entry_of_double(problem->weights[j], j);
            rational away = rational_of_double(-problem->near[j]);
            lines_add(&face->q, j, weight);
            sum_add(work, weight, &away);
            face->cost[j] = sum_take(work, pool);
        }
    }
    return work_goes_on(work);
}

bool pose_face(exact_work *work, const exact_model *model, const exact_point *optimum,
               exact_program *face, memory_pool *pool)
{
    const exact_program *qp = &model->program;
    if (!copy_constraints(work, qp, couples_columns(qp) ? qp->columns : 0, face, pool)) {
        return false;
    }
    for (int k = 0; k < program_items(qp); k++) {
        int sign = rational_sign(&optimum->multiplier[k]);
        if (sign != 0) {
            fix_item(face, k, *bound_for_sign(qp, k, sign));
        }
    }
    return hold_curvature(work, qp, face->fixed, optimum->value, face, pool) &&
           aim_at_norm(work, model->problem, face, pool);
}

static void move_bounds_to_zero(exact_program *posed, bool marks_fixed)
{
    for (int k = 0; k < program_items(posed); k++) {
        bool has_lower = rational_is_finite(&posed->lower[k]);
        bool has_upper = rational_is_finite(&posed->upper[k]);
        posed->lower[k] = has_lower ? (rational){0} : posed->lower[k];
        posed->upper[k] = has_upper ? (rational){0} : posed->upper[k];
        posed->fixed[k] = marks_fixed && has_lower && has_upper;
    }
}

bool pose_rays(exact_work *work, const exact_program *qp, exact_program *rays, memory_pool *pool)
{
    if (!copy_constraints(work, qp, couples_columns(qp) ? qp->columns : 0, rays, pool)) {
        return false;
    }
    move_bounds_to_zero(rays, true);
    const rational *zeros = rays->cost;
    return hold_curvature(work, qp, qp->fixed, zeros, rays, pool);
}

bool pose_feasibility(exact_work *work, const exact_program *qp, exact_program *posed,
                      memory_pool *pool)
{
    return copy_constraints(work, qp, 0, posed, pool);
}

/* A fixed item would always be held, and a conflict wants no multiplier that is not needed. */
bool pose_cancellation(exact_work *work, const exact_program *qp, exact_program *posed,
                       memory_pool *pool)
{
    if (!copy_constraints(work, qp, 0, posed, pool)) {
        return false;
    }
    move_bounds_to_zero(posed, false);
    return true;
}

/* The posed item may be above its centre, or below it, or neither. */
static void open_around(exact_program *posed, int item, rational centre, bool above, bool below)
{
    posed->lower[item] = below ? rational_of_double(-INFINITY) : centre;
    posed->upper[item] = above ? rational_of_double(INFINITY) : centre;
    posed->fixed[item] = !above && !below;
}

/* At any optimum, the optimal duals are those that have the signs of its active bounds. */
bool pose_duals(exact_work *work, const exact_model *model, const exact_point *optimum,
                exact_program *duals, rational gradient[], memory_pool *pool)
{
    const exact_program *qp = &model->program;
    if (!exact_program_new(work, duals, qp->columns, qp->rows, pool) ||
        !lines_new(work, &duals->q, qp->rows, (size_t)qp->rows, pool)) {
        return false;
    }
    duals->by_row = qp->by_column;
    duals->by_column = qp->by_row;
    for (int k = 0, i = -qp->columns; k < program_items(qp); k++, i++) {
        bool at_lower = rational_compare(work, &optimum->value[k], &qp->lower[k]) == 0;
        bool at_upper = rational_compare(work, &optimum->value[k], &qp->upper[k]) == 0;
        if (i < 0) {
            sum_add_signed(work, 1, &qp->cost[k]);
            sum_add_line(work, 1, &qp->q, k, optimum->value);
            gradient[k] = sum_take(work, pool);
            open_around(duals, qp->rows + k, gradient[k], at_upper, at_lower);
        } else {
            open_around(duals, i, (rational){0}, at_lower, at_upper);
            lines_open(&duals->q, i);
        }
        if (i >= 0 && i < model->problem->user_rows) {
            lines_add(&duals->q, i, (exact_entry){1, 0, i});
        }
    }
    return work_goes_on(work);
}
