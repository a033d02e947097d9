/* A change that moves an LP's optimum far, such as a knock-out, defeats the polish, but is a few
 * steps of the dual simplex method from the anchor's basis.
 *
 * Such a change often leaves the objective nothing to gain, as when a cell cannot grow. The optimal
 * face is then huge, and projecting on it costs more than all the rest. But the shortest point of
 * the whole feasible set, the centre, is the shortest optimum whenever it is an optimum, and its
 * multipliers prove that on any face. So it is found once, and is the projection's hint. */
#include "base/products.h"
#include "driver/solve.h"
#include "driver/warm_parts.h"
#include "engines/glpk/glpk.h"

/* A step of the simplex method costs about one solve with a factor, and an iteration of the
 * interior-point method a factorisation and so many solves. The first basis may cost so many cold
 * solves. The centre costs about two, and is sought once so many problems have come this way. */
static const double SOLVES_PER_ITERATION = 6, COLD_SOLVES_FOR_BASIS = 10;
enum { SOLVES_BEFORE_CENTRE = 3 };

/* Only to tell whether the hint is worth a try. */
static const double CENTRE_WITHIN = 1e-9;

static double steps_of_cold_solve(const warm_state *warm)
{
    return warm->cold_factorizations *
           (kkt_factor_effort(warm->ladder.scaled.kkt) + SOLVES_PER_ITERATION);
}

static program scaled_numbers(const scaled_program *scaled)
{
    return (program){.rows = scaled->rows,
                     .columns = scaled->columns,
                     .a = scaled->a,
                     .q = scaled->q,
                     .cost = scaled->cost,
                     .lower = scaled->lower,
                     .upper = scaled->upper,
                     .row_lower = scaled->lower + scaled->columns,
                     .row_upper = scaled->upper + scaled->columns};
}

static mnqp_code find_anchor_basis(warm_state *warm)
{
    const program numbers = scaled_numbers(&warm->ladder.scaled);
    warm->basis = POOL_ARRAY(&warm->pool, unsigned char, warm->ladder.scaled.items + 1);
    TRY(warm->basis == NULL ? error_memory(warm->job.run.error) : MNQP_OK);
    warm_load(warm, warm->anchor.data);
    glpk_basis basis = {.status = warm->basis,
                        .most_steps = COLD_SOLVES_FOR_BASIS * steps_of_cold_solve(warm)};
    return glpk_solve_with_basis(&numbers, &basis, &warm->ladder.guess, &warm->job.run);
}

/* The anchor's limits, with half the squared norm as the objective. NULL when out of memory. */
static mnqp_problem *pose_centre(const warm_state *warm)
{
    int columns = warm->numbers.columns;
    mnqp_problem *posed = problem_allocate(warm->numbers.rows, columns);
    if (posed == NULL) {
        return NULL;
    }
    double *cost = posed->numbers.cost;
    const double *weights = warm->anchor.data[MNQP_WEIGHTS];
    posed->numbers = warm->numbers;
    posed->numbers.cost = cost;
    triplet_list entries = {0};
    for (int j = 0; j < columns; j++) {
        triplets_add(&entries, j, j, weights[j]);
        cost[j] = -weights[j] * warm->anchor.data[MNQP_NEAR][j];
    }
    if (!csc_from_triplets(&posed->numbers.q, columns, columns, &entries, &posed->pool) ||
        !problem_complete_names(posed)) {
        mnqp_problem_free(posed);
        posed = NULL;
    }
    triplets_free(&entries);
    return posed;
}

static mnqp_code find_centre(warm_state *warm)
{
    solve_run *run = &warm->job.run;
    mnqp_problem *posed = pose_centre(warm);
    mnqp_result *solved = NULL;
    mnqp_code code = posed != NULL && guess_new(&warm->centre, &warm->numbers, &warm->pool)
                         ? driver_solve_posed(run, posed, DIGITS_EXACT, &solved)
                         : error_memory(run->error);
    if (code == MNQP_OK && solved->status == MNQP_OPTIMAL) {
        warm_scale_answer(&warm->ladder.scaled, solved->vector, 1, &warm->centre);
    }
    mnqp_result_free(solved);
    mnqp_problem_free(posed);
    return code;
}

static bool centre_is_optimal(const warm_state *warm)
{
    const scaled_program *scaled = &warm->ladder.scaled;
    const double *x = warm->centre.x, *vertex = warm->ladder.guess.x;
    if (warm->centre.claim != GUESS_OPTIMAL) {
        return false;
    }
    double allowance = CENTRE_WITHIN * vector_largest(x, scaled->columns);
    double gap = vector_dot(scaled->cost, x, scaled->columns) -
                 vector_dot(scaled->cost, vertex, scaled->columns);
    bool optimal = gap <= allowance * vector_largest(scaled->cost, scaled->columns);
    for (int k = 0, i = -scaled->columns; optimal && k < scaled->items; k++, i++) {
        double value = i < 0 ? x[k] : column_dot(&scaled->at, i, x);
        optimal = scaled->lower[k] - allowance <= value && value <= scaled->upper[k] + allowance;
    }
    return optimal;
}

static mnqp_code finish_from_vertex(warm_state *warm, const optimum_guess *hint)
{
    optimum_ladder *ladder = &warm->ladder;
    projection_plan plan = {.method = METHOD_AUTO, .hint = hint};
    TRY(run_begin_stage(&warm->job.run, "polish", false));
    TRY(polish_guess(&ladder->point, &ladder->guess, FACTOR_DOUBLE, LAST_ROUNDS));
    return polish_is_solved(&ladder->point)
               ? finish_from_optimum(&warm->job, &ladder->point, &plan, NULL)
               : MNQP_OK;
}

mnqp_code warm_by_simplex(warm_state *warm, double *const data[CHANGE_KINDS])
{
    solve_job *job = &warm->job;
    TRY(run_begin_stage(&job->run, "glpk", false));
    TRY(warm->basis == NULL ? find_anchor_basis(warm) : MNQP_OK);
    warm_load(warm, data);
    if (warm->basis[0] == 0) {
        return MNQP_OK;
    }
    const program numbers = scaled_numbers(&warm->ladder.scaled);
    glpk_basis basis = {.status = warm->basis, .most_steps = steps_of_cold_solve(warm)};
    TRY(glpk_solve_with_basis(&numbers, &basis, &warm->ladder.guess, &job->run));
    if (warm->ladder.guess.claim != GUESS_OPTIMAL) {
        return MNQP_OK;
    }
    TRY(++warm->simplex_solves == SOLVES_BEFORE_CENTRE ? find_centre(warm) : MNQP_OK);
    TRY(centre_is_optimal(warm) ? finish_from_vertex(warm, &warm->centre) : MNQP_OK);
    return job_is_over(job) ? MNQP_OK : finish_from_vertex(warm, NULL);
}
