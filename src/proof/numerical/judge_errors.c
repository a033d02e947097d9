/* A residual at rounding level shows that x solves a neighbouring problem (Oettli and Prager,
 * 1964). How far that is from the true x depends on the inverse of the equations (Arioli, Demmel
 * and Duff, 1989), which is sampled here: each equation gets a random error of the size of its
 * rounding and its residual, and a solver says how the unknowns respond.
 *
 * The response is multiplied back. Where it explains less than the errors, it is lengthened to
 * match. Its direction is the solver's. */
#include "base/random.h"
#include "proof/numerical/judge_parts.h"

#include <float.h>
#include <string.h>

typedef struct {
    const equations *system;
    double *size;     /* of each equation's error; 0 where there is none */
    double *response; /* of the unknowns */
    double *image;
} error_trial;

static void multiply_back(const error_trial *trial)
{
    const judged_data *data = trial->system->data;
    const csc_matrix *a = data->a;
    double *rows = trial->image + data->columns;
    memset(rows, 0, (size_t)data->rows * sizeof *rows);
    for (int j = 0; j < data->columns; j++) {
        double move = trial->response[j];
        if (trial->system->of_columns) {
            trial->image[j] = column_dot(data->q, j, trial->response) -
                              column_dot(a, j, trial->response + data->columns);
        }
        for (int p = a->start[j]; move != 0 && p < a->start[j + 1]; p++) {
            rows[a->index[p]] += a->value[p] * move;
        }
    }
}

static double lengthening(const error_trial *trial)
{
    double explained = 0;
    for (int k = 0; k < trial->system->data->items; k++) {
        if (trial->size[k] > 0) {
            explained = larger(explained, fabs(trial->image[k]) / trial->size[k]);
        }
    }
    return explained > 0 && explained < 1 ? 1 / explained : 1;
}

static void record(const error_trial *trial, candidate *claimed)
{
    const judged_data *data = trial->system->data;
    double factor = lengthening(trial);
    for (int k = 0; k < data->items; k++) {
        double own = factor * fabs(trial->response[k]), image = factor * fabs(trial->image[k]);
        bool is_column = k < data->columns;
        claimed->value_error[k] = larger(claimed->value_error[k], is_column ? own : image);
        claimed->multiplier_error[k] =
            larger(claimed->multiplier_error[k], is_column ? image : own);
    }
}

/* Written numbers get one trial, since real multipliers stand far above their rounding. */
DISPATCHED static mnqp_code sample(const error_trial *trial, candidate *claimed,
                                   equation_solver *solve, void *context)
{
    const equations *system = trial->system;
    const judged_data *data = system->data;
    double rounding = data->written ? WRITTEN_ROUNDING : DBL_EPSILON / 2;
    for (int k = 0; k < data->items; k++) {
        if (equations_have(system, k)) {
            trial->size[k] = rounding * system->terms[k] + fabs(equations_residual(system, k));
        }
    }
    random_stream random = {1};
    for (int count = data->written ? 1 : 2; count > 0; count--) {
        for (int k = 0; k < data->items; k++) {
            trial->response[k] =
                trial->size[k] > 0 ? trial->size[k] * (2 * random_uniform(&random) - 1) : 0;
        }
        TRY(solve(context, trial->response));
        multiply_back(trial);
        record(trial, claimed);
    }
    return MNQP_OK;
}

mnqp_code judge_errors(candidate *claimed, const equations *system, equation_solver *solve,
                       void *context, mnqp_error *error)
{
    memory_pool pool = {0};
    error_trial trial = {.system = system};
    POOL_VECTORS(&pool, system->data->items, &trial.size, &trial.response, &trial.image);
    mnqp_code code = pool.failed ? error_memory(error) : sample(&trial, claimed, solve, context);
    pool_release(&pool);
    return code;
}
