#include "shortest/regularized.h"

#include "base/products.h"
#include "model/noise.h"
#include "shortest/newton.h"

#include <string.h>

enum { TR_WEIGHTS = 14, KQQ_WEIGHTS = 28, KQQ_STEPS = 600, WARM_ROUNDS = 6 };

/* TR's first weight over the one at which the two terms are alike, and the factors by which the
 * weights fall. A point that moves by less than SETTLED of its length has come to rest. */
static const double TR_FIRST = 1e-4, TR_FALL = 100, KQQ_FALL = 10, SETTLED = 1e-5;

/* Q with a place on the diagonal for every weight, holding a value too small to sway the scaling.
 */
static bool add_diagonal(regularized_path *path)
{
    const csc_matrix *q = &path->base->q;
    triplet_list entries = {0};
    for (int j = 0; j < q->columns; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            triplets_add(&entries, q->index[p], j, q->value[p]);
            path->base_curvature[j] += q->index[p] == j ? q->value[p] : 0;
        }
        if (path->base_curvature[j] == 0) {
            triplets_add(&entries, j, j, FLOOR_OF_SIZE * path->weights[j]);
        }
    }
    bool built = csc_from_triplets(&path->numbers.q, q->rows, q->columns, &entries, &path->pool);
    triplets_free(&entries);
    return built;
}

mnqp_code regularized_new(regularized_path *path, const program *base, unit_source units,
                          const double *near, const double *weights, solve_run *run)
{
    *path = (regularized_path){.base = base,
                               .near = near,
                               .weights = weights,
                               .method = run->options->method,
                               .numbers = *base};
    path->base_curvature = POOL_ARRAY(&path->pool, double, base->columns);
    if (path->base_curvature == NULL || !add_diagonal(path)) {
        return error_memory(run->error);
    }
    TRY(ladder_new(&path->ladder, &path->numbers, units, ENGINE_IPM, run));
    TRY(scaled_analyse(&path->ladder.scaled));
    path->ladder.ipm_stage = "tr";
    return MNQP_OK;
}

void regularized_free(regularized_path *path)
{
    ladder_free(&path->ladder);
    pool_release(&path->pool);
}

static int given_weights(const regularized_path *path)
{
    return path->method == METHOD_TR ? path->ladder.scaled.run->options->tr_weight_count : 0;
}

bool regularized_has_next(const regularized_path *path)
{
    int own = path->method == METHOD_TR ? TR_WEIGHTS : KQQ_WEIGHTS;
    return path->count < (given_weights(path) > 0 ? given_weights(path) : own) &&
           !path->ladder.scaled.run->stopped;
}

/* The first weight is where the two terms are alike for a typical column. */
static double next_weight(const regularized_path *path)
{
    const scaled_program *scaled = &path->ladder.scaled;
    if (given_weights(path) > 0) {
        return scaled->run->options->tr_weights[path->count];
    }
    if (path->count > 0) {
        return path->mu / (path->method == METHOD_TR ? TR_FALL : KQQ_FALL);
    }
    double logarithms = 0;
    int weighted = 0;
    for (int j = 0; j < scaled->columns; j++) {
        if (path->weights[j] > 0) {
            logarithms += log2(path->weights[j] * scaled->unit[j] * scaled->unit[j]);
            weighted++;
        }
    }
    double alike = scaled->objective_unit / exp2(logarithms / larger(weighted, 1));
    return path->method == METHOD_TR ? TR_FIRST * alike : alike;
}

static void set_weight(regularized_path *path)
{
    scaled_program *scaled = &path->ladder.scaled;
    for (int j = 0; j < scaled->columns; j++) {
        double added = 2 * path->mu * path->weights[j];
        double factor = scaled->unit[j] / scaled->objective_unit;
        scaled->cost[j] = factor * (path->base->cost[j] - added * path->near[j]);
        for (int p = scaled->q.start[j]; p < scaled->q.start[j + 1]; p++) {
            if (scaled->q.index[p] == j) {
                scaled->q.value[p] = factor * scaled->unit[j] * (path->base_curvature[j] + added);
            }
        }
    }
}

static mnqp_code solve_by_kqq(regularized_path *path)
{
    optimum_ladder *ladder = &path->ladder;
    newton_plan plan = {.kind = FACTOR_CHOLMOD, .most_steps = KQQ_STEPS, .slack_weight = 1};
    TRY(run_begin_stage(ladder->scaled.run, "kqq", false));
    return newton_solve(&plan, &ladder->guess, &ladder->point);
}

/* Makes the solved point the next start, and compares it with the one before. */
static void keep_point(regularized_path *path, const double *last_x, const signed char *last_side)
{
    const scaled_program *scaled = &path->ladder.scaled;
    optimum_guess *guess = &path->ladder.guess;
    polish_to_guess(&path->ladder.point, guess);
    double moved = 0;
    for (int j = 0; j < scaled->columns; j++) {
        moved = larger(moved, fabs(guess->x[j] - last_x[j]));
    }
    bool same_sides = memcmp(last_side, guess->side, (size_t)scaled->items) == 0;
    path->settled = path->solved &&
                    (same_sides || moved <= SETTLED * vector_largest(guess->x, scaled->columns));
}

mnqp_code regularized_advance(regularized_path *path)
{
    optimum_ladder *ladder = &path->ladder;
    const scaled_program *scaled = &ladder->scaled;
    path->mu = next_weight(path);
    path->count++;
    path->settled = false;
    set_weight(path);
    RUN_LOG(scaled->run, "%s %.3g", path->method == METHOD_TR ? "tr: weight" : "kqq: r",
            path->method == METHOD_TR ? path->mu : 0.5 / path->mu);
    memory_pool scratch = {0};
    double *last_x = POOL_COPY(&scratch, double, ladder->guess.x, scaled->columns);
    signed char *last_side = POOL_COPY(&scratch, signed char, ladder->guess.side, scaled->items);
    mnqp_code code = scratch.failed ? error_memory(scaled->run->error)
                     : path->method == METHOD_TR
                         ? ladder_solve_again(ladder, path->solved, WARM_ROUNDS)
                         : solve_by_kqq(path);
    if (code == MNQP_OK && polish_is_solved(&ladder->point)) {
        keep_point(path, last_x, last_side);
    }
    path->solved = polish_is_solved(&ladder->point);
    pool_release(&scratch);
    return code;
}

void regularized_point(const regularized_path *path, const scaled_program *other,
                       optimum_guess *guess)
{
    const scaled_program *own = &path->ladder.scaled;
    const optimum_guess *point = &path->ladder.guess;
    for (int k = 0; k < own->items; k++) {
        double ratio = own->unit[k] / other->unit[k];
        guess->side[k] = point->side[k];
        if (k < own->columns) {
            guess->x[k] = point->x[k] * ratio;
        } else {
            guess->y[k - own->columns] =
                point->y[k - own->columns] * own->objective_unit / other->objective_unit / ratio;
        }
    }
    guess->claim = point->claim;
}
