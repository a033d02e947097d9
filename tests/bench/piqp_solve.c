/* piqp_solve FILE
 *
 * Reads a problem with libmnqp, solves it once with PIQP 0.6 at its default settings, and prints
 * "solved" or "failed", the seconds of set-up plus solve, the iterations and the objective. */
#include "model/problem.h"
#include "model/run.h"

#include <math.h>
#include <stdlib.h>

#if __has_include(<piqp_c/piqp.h>)
#include <piqp_c/piqp.h>

/* PIQP takes equalities and inequalities apart, and the upper triangle of Q. */
typedef struct {
    piqp_csc curvature, equalities, inequalities;
    piqp_data_sparse data;
} peer_problem;

static double clamped(double bound)
{
    return fmax(-PIQP_INF, fmin(bound, PIQP_INF));
}

/* Row i becomes row place[i], unless that is negative; without `place`, the upper triangle. */
static bool select_entries(piqp_csc *selected, int rows, const csc_matrix *matrix,
                           const int place[], double scale, memory_pool *pool)
{
    csc_matrix copy;
    if (!csc_new(&copy, rows, matrix->columns, csc_entries(matrix), pool)) {
        return false;
    }
    int count = 0;
    for (int j = 0; j < matrix->columns; j++) {
        for (int p = matrix->start[j]; p < matrix->start[j + 1]; p++) {
            int row = matrix->index[p];
            if (place != NULL ? place[row] >= 0 : row <= j) {
                copy.index[count] = place != NULL ? place[row] : row;
                copy.value[count++] = scale * matrix->value[p];
            }
        }
        copy.start[j + 1] = count;
    }
    *selected = (piqp_csc){rows, matrix->columns, count, copy.start, copy.index, copy.value};
    return true;
}

static bool translate(peer_problem *peer, const program *numbers, double sense, memory_pool *pool)
{
    piqp_data_sparse *data = &peer->data;
    *data = (piqp_data_sparse){.n = numbers->columns, .P = &peer->curvature};
    data->c = POOL_ARRAY(pool, double, numbers->columns);
    data->x_l = POOL_ARRAY(pool, double, numbers->columns);
    data->x_u = POOL_ARRAY(pool, double, numbers->columns);
    data->b = POOL_ARRAY(pool, double, numbers->rows);
    data->h_l = POOL_ARRAY(pool, double, numbers->rows);
    data->h_u = POOL_ARRAY(pool, double, numbers->rows);
    int *equality = POOL_ARRAY(pool, int, numbers->rows);
    int *inequality = POOL_ARRAY(pool, int, numbers->rows);
    if (pool->failed) {
        return false;
    }
    for (int j = 0; j < numbers->columns; j++) {
        data->c[j] = sense * numbers->cost[j];
        data->x_l[j] = clamped(numbers->lower[j]);
        data->x_u[j] = clamped(numbers->upper[j]);
    }
    for (int i = 0; i < numbers->rows; i++) {
        equality[i] = inequality[i] = -1;
        if (numbers->row_lower[i] == numbers->row_upper[i]) {
            data->b[data->p] = numbers->row_lower[i];
            equality[i] = data->p++;
        } else if (isfinite(numbers->row_lower[i]) || isfinite(numbers->row_upper[i])) {
            data->h_l[data->m] = clamped(numbers->row_lower[i]);
            data->h_u[data->m] = clamped(numbers->row_upper[i]);
            inequality[i] = data->m++;
        }
    }
    data->A = &peer->equalities;
    data->G = &peer->inequalities;
    return select_entries(data->P, data->n, &numbers->q, NULL, sense, pool) &&
           select_entries(data->A, data->p, &numbers->a, equality, 1, pool) &&
           select_entries(data->G, data->m, &numbers->a, inequality, 1, pool);
}

static bool time_peer(const mnqp_problem *problem, memory_pool *pool)
{
    double sense = problem->maximize ? -1 : 1;
    peer_problem peer;
    if (!translate(&peer, &problem->numbers, sense, pool)) {
        fputs("out of memory\n", stderr);
        return false;
    }
    piqp_settings settings;
    piqp_set_default_settings_sparse(&settings);
    piqp_workspace *workspace = NULL;
    double began = clock_seconds();
    piqp_setup_sparse(&workspace, &peer.data, &settings);
    piqp_status status = piqp_solve(workspace);
    double seconds = clock_seconds() - began;
    const piqp_info *info = &workspace->result->info;
    printf("%s %.7f %d %.12g\n", status == PIQP_SOLVED ? "solved" : "failed", seconds, info->iter,
           (sense * info->primal_obj) + problem->constant);
    piqp_cleanup(workspace);
    return true;
}
#else
static bool time_peer(const mnqp_problem *problem, memory_pool *pool)
{
    (void)problem;
    (void)pool;
    fputs("built without PIQP: set PEER_PREFIX\n", stderr);
    return false;
}
#endif

int main(int argc, char *argv[])
{
    if (argc != 2) {
        fputs("usage: piqp_solve FILE\n", stderr);
        return 2;
    }
    mnqp_problem *problem = NULL;
    mnqp_error error;
    if (mnqp_problem_read(argv[1], NULL, &problem, &error) != MNQP_OK) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    memory_pool pool = {0};
    bool timed = time_peer(problem, &pool);
    pool_release(&pool);
    mnqp_problem_free(problem);
    return timed ? EXIT_SUCCESS : EXIT_FAILURE;
}
