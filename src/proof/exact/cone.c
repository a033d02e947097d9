#include "proof/exact/cone.h"

#include "proof/exact/rank.h"

#include <math.h>

/* Holding is passed on from row to row so many times. It only saves work later. */
enum { MOST_PASSES = 20 };

static bool is_held(const tangent_cone *cone, int item)
{
    return !cone->rises[item] && !cone->falls[item];
}

static bool is_one_sided(const tangent_cone *cone, int item)
{
    return cone->rises[item] != cone->falls[item];
}

/* If no term of a row can move the way that the row may, and the terms cannot cancel, they all
 * stay. Returns whether that holds a further column. */
static bool hold_forced_row(tangent_cone *cone, int row)
{
    const exact_lines *rows = &cone->program->by_row;
    int item = cone->program->columns + row, moving = 0;
    bool can_rise = false, can_fall = false;
    for (int p = rows->start[row]; p < rows->start[row + 1]; p++) {
        int j = rows->entry[p].index;
        bool positive = rows->entry[p].digits > 0;
        can_rise = can_rise || (positive ? cone->rises[j] : cone->falls[j]);
        can_fall = can_fall || (positive ? cone->falls[j] : cone->rises[j]);
        moving += !is_held(cone, j);
    }
    if ((can_rise && cone->rises[item]) || (can_fall && cone->falls[item]) ||
        (can_rise && can_fall && moving > 1)) {
        return false;
    }
    cone->rises[item] = cone->falls[item] = false;
    for (int p = rows->start[row]; p < rows->start[row + 1]; p++) {
        cone->rises[rows->entry[p].index] = cone->falls[rows->entry[p].index] = false;
    }
    return moving > 0;
}

bool cone_new(tangent_cone *cone, const exact_point *point)
{
    exact_work *work = cone->work;
    const exact_program *qp = cone->program;
    cone->rises = WORK_ARRAY(work, &cone->pool, bool, program_items(qp));
    cone->falls = WORK_ARRAY(work, &cone->pool, bool, program_items(qp));
    for (int k = 0; k < program_items(qp) && work_goes_on(work); k++) {
        if (!qp->fixed[k]) {
            cone->rises[k] = rational_compare(work, &point->value[k], &qp->upper[k]) < 0;
            cone->falls[k] = rational_compare(work, &point->value[k], &qp->lower[k]) > 0;
        }
    }
    bool changed = true;
    for (int pass = 0;
         changed && pass < MOST_PASSES && work_spend(work, 3.0 * lines_entries(&qp->by_row));
         pass++) {
        changed = false;
        for (int i = 0; i < qp->rows; i++) {
            int item = qp->columns + i;
            changed =
                (!(cone->rises[item] && cone->falls[item]) && hold_forced_row(cone, i)) || changed;
        }
    }
    for (int k = 0; k < program_items(qp) && work_goes_on(work); k++) {
        cone->one_sided += is_one_sided(cone, k);
    }
    return work_goes_on(work);
}

/* ---- Ranks ---- */

/* The directions that keep what is held, perhaps the one-sided items too, and perhaps the columns
 * that count. */
typedef struct {
    matrix_rank rank;
    int dimension; /* no less than the true one; -1 if the work is halted */
} null_space;

static null_space find_null_space(tangent_cone *cone, bool keeps_one_sided, bool keeps_counted)
{
    const exact_program *qp = cone->program;
    int *place = WORK_ARRAY(cone->work, &cone->pool, int, qp->columns);
    bool *kept = WORK_ARRAY(cone->work, &cone->pool, bool, program_items(qp));
    null_space space = {.dimension = -1};
    int columns = 0;
    for (int k = 0; k < program_items(qp) && work_goes_on(cone->work); k++) {
        kept[k] = is_held(cone, k) || (keeps_one_sided && is_one_sided(cone, k));
        if (k < qp->columns) {
            place[k] = kept[k] || (keeps_counted && cone->counts[k]) ? -1 : columns++;
        }
    }
    if (work_goes_on(cone->work) && columns == 0) {
        space.dimension = 0;
    } else if (work_goes_on(cone->work) && rank_find(cone->work, &qp->by_row, kept + qp->columns,
                                                     place, columns, &space.rank, &cone->pool)) {
        space.dimension = columns - space.rank.system.factor.rank;
    }
    return space;
}

static bool is_true_dimension(tangent_cone *cone, const null_space *space)
{
    return space->dimension == 0 ||
           (space->dimension > 0 && rank_is_attained(cone->work, &space->rank));
}

/* How many of the directions of a space move a column that counts; -1 if that is not known. */
static int counted_dimension(tangent_cone *cone, const null_space *space, bool keeps_one_sided)
{
    if (space->dimension <= 0) {
        return space->dimension;
    }
    null_space unseen = find_null_space(cone, keeps_one_sided, true);
    return is_true_dimension(cone, &unseen) && is_true_dimension(cone, space)
               ? space->dimension - unseen.dimension
               : -1;
}

/* The cone lies between two subspaces. If the one-sided items are independent in the larger, they
 * can all move inwards at once, and the cone spans it. */
void cone_measure(tangent_cone *cone, mnqp_uniqueness *uniqueness, double *dimension)
{
    null_space outer = find_null_space(cone, false, false), inner = outer;
    if (outer.dimension > 0 && cone->one_sided > 0) {
        inner = find_null_space(cone, true, false);
    }
    bool spans = outer.dimension == 0 ||
                 (inner.dimension >= 0 && outer.dimension - inner.dimension == cone->one_sided);
    int counted =
        spans ? counted_dimension(cone, &outer, false) : counted_dimension(cone, &inner, true);
    *dimension = spans && counted >= 0 ? (double)counted : NAN;
    *uniqueness = counted > 0 ? MNQP_MANY : *dimension == 0 ? MNQP_UNIQUE : MNQP_UNDECIDED;
}

/* ---- The interior ---- */

static void open_sides(exact_program *posed, int item, bool rises, bool falls, double reach)
{
    posed->lower[item] = rational_of_double(falls ? -reach : 0);
    posed->upper[item] = rational_of_double(rises ? reach : 0);
    posed->fixed[item] = !rises && !falls;
}

/* Adds the posed column of a move of one item. */
static void pose_move(const tangent_cone *cone, int item, const int row_place[], double reach,
                      exact_program *posed, int column)
{
    int row = item - cone->program->columns;
    lines_open(&posed->by_column, column);
    if (row < 0) {
        lines_add_line(&posed->by_column, column, 1, &cone->program->by_column, item, row_place);
    } else {
        lines_add(&posed->by_column, column, (exact_entry){-1, 0, row_place[row]});
    }
    open_sides(posed, column, cone->rises[item], cone->falls[item], reach);
}

static bool has_moving_column(const tangent_cone *cone, int row)
{
    const exact_lines *rows = &cone->program->by_row;
    bool has = false;
    for (int p = rows->start[row]; !has && p < rows->start[row + 1]; p++) {
        has = !is_held(cone, rows->entry[p].index);
    }
    return has;
}

/* The move of a one-sided item is split in two, and the first part, which is at most 1, earns 1. In
 * a cone that part is then 1 for each item that can move. These parts are the last columns. */
bool cone_pose_interior(tangent_cone *cone, exact_program *posed)
{
    const exact_program *qp = cone->program;
    int *row_place = WORK_ARRAY(cone->work, &cone->pool, int, qp->rows);
    int rows = 0, columns = cone->one_sided;
    for (int k = 0, i = -qp->columns; row_place != NULL && i < qp->rows; k++, i++) {
        if (i < 0) {
            columns += !is_held(cone, k);
        } else {
            bool binds = is_one_sided(cone, k) || (is_held(cone, k) && has_moving_column(cone, i));
            row_place[i] = binds ? rows++ : -1;
        }
    }
    size_t entries = 2 * (size_t)lines_entries(&qp->by_column) + (size_t)rows;
    if (row_place == NULL || !exact_program_new(cone->work, posed, rows, columns, &cone->pool) ||
        !lines_new(cone->work, &posed->by_column, columns, entries, &cone->pool)) {
        return false;
    }
    int column = 0;
    for (int k = 0, i = -qp->columns; i < qp->rows; k++, i++) {
        if (i < 0 && !is_held(cone, k)) {
            pose_move(cone, k, row_place, INFINITY, posed, column++);
        } else if (i >= 0 && row_place[i] >= 0) {
            open_sides(posed, columns + row_place[i], cone->rises[k], cone->falls[k], INFINITY);
        }
    }
    for (int k = 0; k < program_items(qp); k++) {
        if (is_one_sided(cone, k)) {
            posed->cost[column] = rational_of_double(cone->rises[k] ? -1 : 1);
            pose_move(cone, k, row_place, 1, posed, column++);
        }
    }
    return lines_transpose(cone->work, &posed->by_row, &posed->by_column, rows, &cone->pool);
}

void cone_take_interior(tangent_cone *cone, const exact_program *posed, const exact_point *optimum)
{
    const rational *part = optimum->value + posed->columns - cone->one_sided;
    for (int k = 0; k < program_items(cone->program); k++) {
        if (is_one_sided(cone, k)) {
            cone->rises[k] = cone->falls[k] = part++->size != 0;
        }
    }
    cone->one_sided = 0;
}
