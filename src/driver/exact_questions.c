/* Uniqueness and the shortest duals. Each is a further program in rationals, for which the
 * numerical solve proposes an active set. */
#include "driver/exact_parts.h"
#include "driver/solve.h"
#include "engines/rational/repair.h"
#include "proof/exact/cone.h"
#include "proof/exact/pose.h"

#include <math.h>
#include <string.h>

/* What a numerical solve typically takes. */
static const double SOLVE_OPERATIONS = 5e4, SOLVE_OPERATIONS_PER_ENTRY = 300;

static void read_proposal(const exact_program *qp, const mnqp_result *solved, active_set *set)
{
    const double *x = solved->vector[MNQP_X], *y = solved->vector[MNQP_ROW_DUALS];
    const double *z = solved->vector[MNQP_COLUMN_DUALS];
    bool has_point = x != NULL && y != NULL && z != NULL;
    for (int k = 0, i = -qp->columns; i < qp->rows; k++, i++) {
        double given = !has_point ? 0 : i < 0 ? x[k] : y[i];
        set->given[k] = isfinite(given) ? given : 0;
        set->state[k] =
            (unsigned char)state_for_multiplier(qp, k, has_point && i < 0 ? z[k] : set->given[k]);
    }
}

/* With no weights, any optimum is the shortest. */
static void propose_set(exact_work *work, const exact_program *qp, active_set *set)
{
    mnqp_problem *posed = problem_allocate(qp->rows, qp->columns);
    mnqp_result *solved = NULL;
    solve_run *run = work->run;
    if (posed != NULL && exact_program_round(work, qp, &posed->numbers, &posed->pool) &&
        problem_complete_names(posed)) {
        memset(posed->weights, 0, (size_t)qp->columns * sizeof(double));
        if (driver_solve_posed(run, posed, DIGITS_EXACT, &solved) == MNQP_OK) {
            read_proposal(qp, solved, set);
        }
    }
    if (solved == NULL || run->stopped) {
        work_halt(work, run->stopped ? WORK_STOPPED : WORK_NO_MEMORY);
    }
    mnqp_result_free(solved);
    mnqp_problem_free(posed);
}

static bool solve_exactly(exact_work *work, const exact_program *qp, exact_point *point,
                          memory_pool *pool)
{
    active_set set;
    double entries = (double)lines_entries(&qp->by_row) + program_items(qp);
    if (work_spend(work, SOLVE_OPERATIONS + SOLVE_OPERATIONS_PER_ENTRY * entries) &&
        active_set_new(work, &set, program_items(qp), pool)) {
        propose_set(work, qp, &set);
    }
    return work_goes_on(work) && rational_repair(work, qp, &set, point, pool) == SETTLED &&
           fault_of_optimum(work, qp, point).what == NULL;
}

/* Of the feasible set of the cone's program. */
static void count_points(tangent_cone *cone, const exact_point *point, bool wants_dimension,
                         mnqp_uniqueness *uniqueness, double *dimension)
{
    exact_program interior;
    exact_point optimum;
    *uniqueness = MNQP_UNDECIDED;
    *dimension = NAN;
    if (cone_new(cone, point)) {
        cone_measure(cone, uniqueness, dimension);
    }
    bool is_open = *uniqueness == MNQP_UNDECIDED || (wants_dimension && isnan(*dimension));
    if (is_open && work_goes_on(cone->work) && cone->one_sided > 0 &&
        cone_pose_interior(cone, &interior) &&
        solve_exactly(cone->work, &interior, &optimum, &cone->pool)) {
        cone_take_interior(cone, &interior, &optimum);
        mnqp_uniqueness before = *uniqueness;
        cone_measure(cone, uniqueness, dimension);
        *uniqueness = *uniqueness == MNQP_UNDECIDED ? before : *uniqueness;
    }
    pool_release(&cone->pool);
}

void search_count_optima(exact_search *search, bool wants_dimension)
{
    exact_proof *proof = &search->proof;
    mnqp_result *answer = search->answer;
    if (proof->determined) {
        answer->uniqueness = MNQP_UNIQUE;
        answer->figure[MNQP_DIMENSION] = 0;
        return;
    }
    bool *counts = WORK_ARRAY(&search->work, &proof->pool, bool, answer->columns);
    for (int j = 0; counts != NULL && j < answer->columns; j++) {
        counts[j] = !mnqp_problem_is_auxiliary(search->model.problem, j);
    }
    tangent_cone cone = {.work = &search->work, .program = &proof->program[1], .counts = counts};
    count_points(&cone, &proof->point[1], wants_dimension, &answer->uniqueness,
                 &answer->figure[MNQP_DIMENSION]);
}

/* The duals of the proof move aside. */
static bool show_duals(exact_search *search, const exact_point *shortest, rational gradient[])
{
    exact_work *work = &search->work;
    mnqp_result *answer = search->answer, shown = *answer;
    for (int j = 0; j < answer->columns; j++) {
        sum_add_signed(work, 1, &gradient[j]);
        sum_add_signed(work, -1, &shortest->value[answer->rows + j]);
        gradient[j] = sum_take(work, &search->proof.pool);
    }
    shown.vector[MNQP_ROW_DUALS] = shown.vector[MNQP_COLUMN_DUALS] = NULL;
    int sense = search->model.sense;
    bool rounded = answer_round_vector(work, &shown, MNQP_ROW_DUALS, sense, shortest->value) &&
                   answer_round_vector(work, &shown, MNQP_COLUMN_DUALS, sense, gradient);
    answer->pool = shown.pool;
    for (mnqp_vector which = MNQP_ROW_DUALS; rounded && which <= MNQP_COLUMN_DUALS; which++) {
        answer->duals.of_proof[which] = answer->vector[which];
        answer->vector[which] = shown.vector[which];
    }
    return rounded;
}

void search_shorten_duals(exact_search *search)
{
    exact_work *work = &search->work;
    memory_pool *pool = &search->proof.pool;
    mnqp_result *answer = search->answer;
    rational *gradient = WORK_ARRAY(work, pool, rational, answer->columns);
    bool *counts = WORK_ARRAY(work, pool, bool, answer->rows);
    exact_program duals;
    exact_point shortest;
    answer->duals.shortest =
        work_goes_on(work) &&
        pose_duals(work, &search->model, search->proof.point, &duals, gradient, pool) &&
        solve_exactly(work, &duals, &shortest, pool) && show_duals(search, &shortest, gradient);
    if (answer->duals.shortest) {
        for (int i = 0; i < search->model.problem->user_rows; i++) {
            counts[i] = true;
        }
        tangent_cone cone = {.work = work, .program = &duals, .counts = counts};
        double dimension = NAN;
        count_points(&cone, &shortest, false, &answer->duals.uniqueness, &dimension);
    }
}
