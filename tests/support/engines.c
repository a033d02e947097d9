#include "support/engines.h"

#include "model/bundle.h"

#include <check.h>
#include <limits.h>
#include <string.h>

enum { MOST_SIZE = 8 };

static void keep_line(void *context, mnqp_log_level level, const char *line)
{
    engine_trial *trial = context;
    size_t used = strlen(trial->log);
    (void)level;
    (void)snprintf(trial->log + used, sizeof trial->log - used, "%s\n", line);
}

static bool lose_patience(void *context, const char *stage, int iteration, double merit)
{
    const engine_trial *trial = context;
    (void)merit;
    return iteration >= trial->patience && strcmp(stage, "vertex") != 0;
}

void trial_begin(engine_trial *trial, const mnqp_problem *problem)
{
    *trial = (engine_trial){
        .problem = problem, .options = *options_or_defaults(NULL), .patience = INT_MAX};
    mnqp_options_set_log(&trial->options, keep_line, MNQP_LOG_ITERATION, trial);
    mnqp_options_set_progress(&trial->options, lose_patience, trial);
    mnqp_result *result = result_new(problem->numbers.rows, problem->numbers.columns);
    ck_assert_ptr_nonnull(result);
    trial->run = run_start(&trial->options, result, &trial->error);
    ck_assert(guess_new(&trial->guess, &problem->numbers, &result->pool));
}

void trial_end(engine_trial *trial)
{
    mnqp_result_free(trial->run.result);
}

int stage_iterations(const mnqp_result *result, const char *name)
{
    int iterations = 0;
    for (int k = 0; k < result->stage_count; k++) {
        iterations += strcmp(result->stages[k].name, name) == 0 ? result->stages[k].iterations : 0;
    }
    return iterations;
}

static bool obeys_side(double value, double lower, double upper, double multiplier, int side,
                       double tolerance)
{
    bool feasible = value >= lower - tolerance && value <= upper + tolerance;
    if (lower == upper) {
        return feasible;
    }
    if (side == SIDE_NONE) {
        return feasible && fabs(multiplier) <= tolerance;
    }
    double bound = side == SIDE_LOWER ? lower : upper;
    return fabs(value - bound) <= tolerance && side * multiplier <= tolerance;
}

void trial_assert_optimal(const engine_trial *trial, double tolerance)
{
    const program *numbers = &trial->problem->numbers;
    const optimum_guess *guess = &trial->guess;
    ck_assert_int_eq(guess->claim, GUESS_OPTIMAL);
    double *activity = POOL_ARRAY(&trial->run.result->pool, double, numbers->rows);
    ck_assert_ptr_nonnull(activity);
    for (int j = 0; j < numbers->columns; j++) {
        double z = numbers->cost[j];
        for (int p = numbers->q.start[j]; p < numbers->q.start[j + 1]; p++) {
            z += numbers->q.value[p] * guess->x[numbers->q.index[p]];
        }
        for (int p = numbers->a.start[j]; p < numbers->a.start[j + 1]; p++) {
            z -= numbers->a.value[p] * guess->y[numbers->a.index[p]];
            activity[numbers->a.index[p]] += numbers->a.value[p] * guess->x[j];
        }
        if (!obeys_side(guess->x[j], numbers->lower[j], numbers->upper[j], z, guess->side[j],
                        tolerance)) {
            ck_abort_msg("column %d: x %g, z %g, side %d", j, guess->x[j], z, guess->side[j]);
        }
    }
    const signed char *row_side = guess->side + numbers->columns;
    for (int i = 0; i < numbers->rows; i++) {
        if (!obeys_side(activity[i], numbers->row_lower[i], numbers->row_upper[i], guess->y[i],
                        row_side[i], tolerance)) {
            ck_abort_msg("row %d: Ax %g, y %g, side %d", i, activity[i], guess->y[i], row_side[i]);
        }
    }
}

void assert_close(int count, const double actual[], const double expected[], double tolerance)
{
    ck_assert_ptr_nonnull(actual);
    for (int k = 0; k < count; k++) {
        if (!(fabs(actual[k] - expected[k]) <= tolerance)) {
            ck_abort_msg("entry %d is %.17g, not %.17g", k, actual[k], expected[k]);
        }
    }
}

mnqp_problem *problem_of_text(const char *text)
{
    mnqp_problem *problem = NULL;
    mnqp_error error = {0};
    mnqp_code code = mnqp_problem_parse(text, strlen(text), "test", NULL, &problem, &error);
    ck_assert_msg(code == MNQP_OK, "%s", error.message);
    return problem;
}

/* R'R + I for a small integer R. */
static void draw_definite(random_stream *stream, int n, double matrix[MOST_SIZE * MOST_SIZE])
{
    for (int p = 0; p < n * n; p++) {
        matrix[p] = p % (n + 1) == 0 ? 1 : 0;
    }
    for (int rank = random_integer(stream, 0, n); rank > 0; rank--) {
        double row[MOST_SIZE] = {0};
        for (int j = 0; j < n; j++) {
            row[j] = random_integer(stream, -2, 2);
        }
        for (int p = 0; p < n * n; p++) {
            matrix[p] += row[p / n] * row[p % n];
        }
    }
}

/* Bounds around a value, which touch it half of the time. */
static void draw_bounds(random_stream *stream, double value, bool boxed, double *lower,
                        double *upper)
{
    double *bounds[] = {lower, upper};
    for (int k = 0; k < 2; k++) {
        int room = random_integer(stream, -2, 3);
        bool absent = !boxed && random_integer(stream, 0, 1) == 0;
        *bounds[k] = value + ((k == 0 ? -1 : 1) * (absent ? INFINITY : fmax(room, 0)));
    }
}

static void draw_rows(random_stream *stream, mnqp_problem *problem, const double point[])
{
    program *numbers = &problem->numbers;
    triplet_list entries = {0};
    double row[MOST_SIZE] = {0};
    for (int i = 0; i < numbers->rows; i++) {
        bool repeated = random_integer(stream, 0, 5) == 0;
        double activity = 0;
        for (int j = 0; j < numbers->columns; j++) {
            row[j] = repeated ? row[j] : random_integer(stream, -2, 2);
            activity += row[j] * point[j];
            triplets_add(&entries, i, j, row[j]);
        }
        draw_bounds(stream, activity, false, &numbers->row_lower[i], &numbers->row_upper[i]);
    }
    ck_assert(
        csc_from_triplets(&numbers->a, numbers->rows, numbers->columns, &entries, &problem->pool));
    triplets_free(&entries);
}

mnqp_problem *random_degenerate_problem(uint64_t seed, bool quadratic)
{
    random_stream stream = {seed};
    int n = random_integer(&stream, 1, MOST_SIZE);
    mnqp_problem *problem = NULL;
    ck_assert_int_eq(mnqp_problem_new(random_integer(&stream, 0, 2 * n), n, &problem, NULL),
                     MNQP_OK);
    program *numbers = &problem->numbers;
    double point[MOST_SIZE] = {0};
    for (int j = 0; j < n; j++) {
        point[j] = random_integer(&stream, -2, 2);
        numbers->cost[j] = seed % 5 == 0 ? 0 : random_integer(&stream, -9, 9);
        if (!quadratic || seed % 3 != 0) {
            draw_bounds(&stream, point[j], !quadratic, &numbers->lower[j], &numbers->upper[j]);
        }
    }
    draw_rows(&stream, problem, point);
    double curvature[MOST_SIZE * MOST_SIZE] = {0};
    draw_definite(&stream, n, curvature);
    triplet_list entries = {0};
    for (int p = 0; quadratic && p < n * n; p++) {
        triplets_add(&entries, p / n, p % n, curvature[p]);
    }
    ck_assert(csc_from_triplets(&numbers->q, n, n, &entries, &problem->pool));
    triplets_free(&entries);
    return problem;
}

mnqp_bundle *random_bundle(random_stream *stream)
{
    int n = random_integer(stream, 1, MOST_SIZE);
    double metric[MOST_SIZE * MOST_SIZE] = {0};
    draw_definite(stream, n, metric);
    mnqp_bundle *bundle = NULL;
    ck_assert_int_eq(mnqp_bundle_new(n, metric, random_integer(stream, 0, 8) / 4.0, &bundle, NULL),
                     MNQP_OK);
    return bundle;
}

void add_random_cut(mnqp_bundle *bundle, random_stream *stream)
{
    const bundle_data *data = &bundle->data;
    int n = data->dimension;
    bool repeated = data->cuts > 0 && random_integer(stream, 0, 2) == 0;
    int earlier = repeated ? random_integer(stream, 0, data->cuts - 1) : 0;
    double gradient[MOST_SIZE] = {0};
    for (int i = 0; i < n; i++) {
        gradient[i] = repeated ? data->gradients[(earlier * n) + i] : random_integer(stream, -2, 2);
    }
    gradient[0] += random_integer(stream, 0, 1);
    ck_assert_int_eq(mnqp_bundle_add_cut(bundle, gradient, random_integer(stream, -1, 1), NULL),
                     MNQP_OK);
}
