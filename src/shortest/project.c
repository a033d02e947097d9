#include "shortest/project.h"

#include "base/products.h"
#include "model/noise.h"
#include "shortest/newton.h"

#include <string.h>

/* AN's attempts: a brief one before MS, or two long ones alone. The proximal weights were measured.
 */
static const newton_plan BRIEF_AN = {.alternative = true,
                                     .kind = FACTOR_CHOLMOD,
                                     .most_steps = 16,
                                     .impatient = true,
                                     .slack_weight = 1e-2};
static const newton_plan LONG_AN[] = {
    {.alternative = true, .kind = FACTOR_CHOLMOD, .most_steps = 1500, .slack_weight = 1e-3},
    {.alternative = true, .kind = FACTOR_WIDE, .most_steps = 1500, .slack_weight = 0.2}};

enum { HINT_ROUNDS = 4 };

/* From x*, unless the projection is already found. */
static mnqp_code run_an(const projection_plan *plan, const newton_plan *newton,
                        optimum_ladder *solved)
{
    const scaled_program *scaled = &solved->scaled;
    if (polish_is_solved(&solved->point) || scaled->run->stopped) {
        return MNQP_OK;
    }
    memcpy(solved->guess.x, solved->inside, (size_t)scaled->columns * sizeof *solved->guess.x);
    memset(solved->guess.y, 0, (size_t)scaled->rows * sizeof *solved->guess.y);
    TRY(run_begin_stage(scaled->run, plan->stage != NULL ? plan->stage : "an",
                        newton->kind == FACTOR_WIDE));
    TRY(scaled_analyse(&solved->scaled));
    return newton_solve(newton, &solved->guess, &solved->point);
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
    return polish_guess(&solved->point, guess, face->optimum->kind, HINT_ROUNDS);
}

mnqp_code project_on_face(const optimal_face *face, const projection_plan *plan,
                          optimum_ladder *solved)
{
    double size = vector_norm(face->start, face->numbers.columns) / sqrt(face->numbers.columns);
    size = size == 0 && plan->stage != NULL ? 1 : size; /* a cone has no size of its own */
    TRY(ladder_new(solved, &face->numbers,
                   (unit_source){.value_size = clamp(size, FLOOR_OF_LENGTH, 1 / FLOOR_OF_LENGTH)},
                   ENGINE_IPM, face->optimum->scaled->run));
    double *x_unit = POOL_ARRAY(&solved->pool, double, face->numbers.columns);
    double *inside = POOL_ARRAY(&solved->pool, double, face->numbers.columns);
    if (face->kept_rows == face->numbers.rows) {
        solved->scaled.hint = subsystem_hint(&face->optimum->system, face->origin,
                                             solved->scaled.items, &solved->pool);
    }
    if (solved->pool.failed) {
        return error_memory(solved->scaled.run->error);
    }
    for (int j = 0; j < face->numbers.columns; j++) {
        inside[j] = face->start[j] / solved->scaled.unit[j];
        x_unit[j] = solved->scaled.unit[j] * face->optimum->scaled->unit[face->origin[j]];
    }
    solved->inside = inside;
    solved->point.x_unit = x_unit;
    solved->point.inherited_size = face->row_size;
    solved->point.row_noise = NOISE_DERIVED;
    solved->ipm_stage = plan->stage != NULL ? plan->stage : "ms";
    if (plan->hint != NULL) {
        return by_hint(face, plan->hint, solved);
    }
    /* Newton's method ends in a few steps or wanders for hundreds, so `auto` puts MS between. */
    if (plan->method == METHOD_AUTO) {
        TRY(run_an(plan, &BRIEF_AN, solved));
    }
    if (plan->method != METHOD_AN && !polish_is_solved(&solved->point)) {
        TRY(ladder_solve(solved));
    }
    for (int k = 0; k < 2 && plan->method != METHOD_MS; k++) {
        TRY(run_an(plan, &LONG_AN[k], solved));
    }
    return MNQP_OK;
}

DISPATCHED wide projection_value(const optimum_ladder *solved, int column)
{
    const scaled_program *scaled = &solved->scaled;
    wide x = polish_is_solved(&solved->point) ? solved->point.state.solution[column]
                                              : wide_of(solved->guess.x[column]);
    double inside = clamp(x.hi, scaled->lower[column], scaled->upper[column]);
    return wide_scale(inside == x.hi ? x : wide_of(inside), scaled->unit[column]);
}
