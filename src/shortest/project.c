#include "shortest/project.h"

#include "linalg/products.h"
#include "model/noise.h"
#include "shortest/newton.h"

enum { MOST_STEPS = 1500, STEPS_BEFORE_HELP = 16, STEPS_AFTER_HELP = 100 };

static void start_at_first_optimum(const optimal_face *face, optimum_ladder *solved)
{
    for (int j = 0; j < solved->scaled.columns; j++) {
        solved->guess.x[j] = face->start[j] / solved->scaled.unit[j];
    }
    for (int i = 0; i < solved->scaled.rows; i++) {
        solved->guess.y[i] = 0;
    }
}

static mnqp_code run_an(const projection_plan *plan, optimum_ladder *solved, newton_plan newton)
{
    const char *stage = plan->stage != NULL ? plan->stage : "an";
    TRY(run_begin_stage(solved->scaled.run, stage, newton.kind == FACTOR_WIDE));
    newton.alternative = true;
    return newton_solve(&newton, &solved->guess, &solved->point);
}

static bool is_over(const optimum_ladder *solved)
{
    return solved->point.exact || solved->scaled.run->stopped;
}

static mnqp_code by_an_alone(const optimal_face *face, const projection_plan *plan,
                             optimum_ladder *solved)
{
    static const factor_kind KINDS[] = {FACTOR_CHOLMOD, FACTOR_WIDE};
    for (int rung = 0; rung < 2 && !is_over(solved); rung++) {
        start_at_first_optimum(face, solved);
        TRY(run_an(
            plan, solved,
            (newton_plan){.kind = KINDS[rung], .most_steps = MOST_STEPS, .slack_weight = 0.2}));
    }
    return MNQP_OK;
}

/* Newton's method ends in a few steps or wanders for hundreds. In the second case it starts again
 * from the multipliers of an interior-point run. Its first step from there is the polish, which is
 * Newton's step on the active set of that run, and mostly its last. */
static mnqp_code by_any_means(const optimal_face *face, const projection_plan *plan,
                              optimum_ladder *solved)
{
    start_at_first_optimum(face, solved);
    TRY(run_an(plan, solved,
               (newton_plan){.kind = FACTOR_CHOLMOD,
                             .most_steps = STEPS_BEFORE_HELP,
                             .impatient = true,
                             .slack_weight = 1e-2}));
    solved->polish_stage = plan->stage != NULL ? NULL : "an";
    while (!is_over(solved) && ladder_has_rung(solved)) {
        factor_kind kind = *solved->rung == RUNG_IPM ? FACTOR_CHOLMOD : FACTOR_WIDE;
        TRY(ladder_climb(solved));
        if (!is_over(solved) && solved->guess.claim == GUESS_OPTIMAL &&
            *solved->rung != RUNG_WIDE_POLISH) {
            TRY(run_an(
                plan, solved,
                (newton_plan){.kind = kind, .most_steps = STEPS_AFTER_HELP, .slack_weight = 1e-4}));
        }
    }
    return is_over(solved) ? MNQP_OK : by_an_alone(face, plan, solved);
}

static mnqp_code by_hint(const optimal_face *face, const optimum_guess *hint,
                         optimum_ladder *solved)
{
    const scaled_program *scaled = &solved->scaled;
    optimum_guess *guess = &solved->guess;
    for (int k = 0; k < scaled->columns + face->kept_rows; k++) {
        int origin = face->origin[k];
        guess->side[k] = hint->side[origin];
        if (k < scaled->columns) {
            guess->x[k] = hint->x[origin] / scaled->unit[k];
        } else {
            guess->y[k - scaled->columns] = hint->y[origin - face->optimum->scaled->columns] *
                                            scaled->unit[k] / scaled->objective_unit;
        }
    }
    return polish_guess(&solved->point, guess, face->optimum->kind, 4);
}

mnqp_code project_on_face(const optimal_face *face, const projection_plan *plan,
                          optimum_ladder *solved)
{
    double size = vector_norm(face->start, face->numbers.columns) / sqrt(face->numbers.columns);
    TRY(ladder_new(solved, &face->numbers,
                   (unit_source){.value_size = clamp(size, FLOOR_OF_LENGTH, 1 / FLOOR_OF_LENGTH)},
                   ENGINE_IPM, face->optimum->scaled->run));
    double *x_unit = POOL_ARRAY(&solved->pool, double, face->numbers.columns);
    if (x_unit == NULL) {
        return error_memory(solved->scaled.run->error);
    }
    for (int j = 0; j < face->numbers.columns; j++) {
        x_unit[j] = solved->scaled.unit[j] * face->optimum->scaled->unit[face->origin[j]];
    }
    solved->point.x_unit = x_unit;
    solved->point.inherited_size = face->row_size;
    solved->point.row_noise = NOISE_DERIVED;
    solved->ipm_stage = plan->stage != NULL ? plan->stage : "ms";
    switch (plan->method) {
    case METHOD_AN:
        return by_an_alone(face, plan, solved);
    case METHOD_MS:
        return ladder_solve(solved);
    case METHOD_TR:
    case METHOD_KQQ:
        return by_hint(face, plan->hint, solved);
    case METHOD_AUTO:
        break;
    }
    return by_any_means(face, plan, solved);
}

DISPATCHED wide projection_value(const optimum_ladder *solved, int column)
{
    const scaled_program *scaled = &solved->scaled;
    wide x = solved->point.exact ? solved->point.state.solution[column]
                                 : wide_of(solved->guess.x[column]);
    double inside = clamp(x.hi, scaled->lower[column], scaled->upper[column]);
    return wide_scale(inside == x.hi ? x : wide_of(inside), scaled->unit[column]);
}
