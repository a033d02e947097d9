/* The Tikhonov problem with a weight of 1e-50 is strictly convex, and its solution is the shortest
 * optimum to far more digits than a double has. It is solved by the dual active-set method of
 * Goldfarb and Idnani (1983), in 768-bit arithmetic, with a fresh elimination at every step. */
#include "stress/oracle.h"

#include "base/random.h"

#include <gmp.h>
#include <stdlib.h>

enum { BITS = 768, MOST_UNKNOWNS = 2 * MOST_COLUMNS + 1 };
static const double TIKHONOV = 1e-50;

/* sign (item) >= sign bound */
typedef struct {
    int item;
    double sign;
} half_space;

typedef struct {
    const dense_problem *problem;
    int size; /* of the arrays in use */
    int active;
    half_space constraint[MOST_COLUMNS + 1];
    mpf_t x[MOST_COLUMNS], multiplier[MOST_COLUMNS + 1];
    mpf_t system[MOST_UNKNOWNS][MOST_UNKNOWNS + 1]; /* the right side follows the last column */
    mpf_t product, factor, step, sum;
} oracle;

static void for_each_number(oracle *state, void (*visit)(mpf_ptr))
{
    for (int i = 0; i < state->size; i++) {
        for (int j = 0; j <= state->size; j++) {
            visit(state->system[i][j]);
        }
    }
    for (int j = 0; j < state->problem->columns; j++) {
        visit(state->x[j]);
        visit(state->multiplier[j]);
    }
    mpf_ptr rest[] = {state->multiplier[state->problem->columns], state->product, state->factor,
                      state->step, state->sum};
    for (size_t k = 0; k < sizeof rest / sizeof rest[0]; k++) {
        visit(rest[k]);
    }
}

static void start_number(mpf_ptr number)
{
    mpf_init2(number, BITS);
}

/* target += factor value */
static void add_product(oracle *state, mpf_ptr target, double factor, mpf_srcptr value)
{
    mpf_set_d(state->product, factor);
    mpf_mul(state->product, state->product, value);
    mpf_add(target, target, state->product);
}

static double normal(const oracle *state, half_space constraint, int column)
{
    int row = constraint.item - MOST_COLUMNS;
    return constraint.sign * (row < 0 ? column == constraint.item : state->problem->a[row][column]);
}

/* Leaves the slack in state->sum. */
static double slack_of(oracle *state, half_space constraint)
{
    const dense_problem *problem = state->problem;
    double bound = (constraint.sign > 0 ? problem->lower : problem->upper)[constraint.item];
    if (isinf(bound)) {
        return INFINITY;
    }
    mpf_set_d(state->sum, -constraint.sign * bound);
    for (int j = 0; j < problem->columns; j++) {
        add_product(state, state->sum, normal(state, constraint, j), state->x[j]);
    }
    return mpf_get_d(state->sum);
}

/* Solves [H N; N' 0] u = the right side in place. H is definite and the active normals N are
 * independent, so no pivot vanishes. */
static void solve_system(oracle *state)
{
    int n = state->problem->columns;
    int size = n + state->active;
    for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
            double entry = i < n   ? state->problem->q[i][j]
                           : j < n ? normal(state, state->constraint[i - n], j)
                                   : 0;
            mpf_set_d(state->system[i][j], entry);
            mpf_set_d(state->system[j][i], entry);
        }
        mpf_set_d(state->factor, TIKHONOV);
        add_product(state, state->system[i][i], i < n ? state->problem->weight[i] : 0,
                    state->factor);
    }
    for (int k = 0; k < size; k++) {
        for (int i = 0; i < size; i++) {
            if (i == k || mpf_sgn(state->system[i][k]) == 0) {
                continue;
            }
            mpf_div(state->factor, state->system[i][k], state->system[k][k]);
            for (int j = k + 1; j <= size; j++) {
                mpf_mul(state->product, state->factor, state->system[k][j]);
                mpf_sub(state->system[i][j], state->system[i][j], state->product);
            }
        }
    }
    for (int k = 0; k < size; k++) {
        mpf_div(state->system[k][size], state->system[k][size], state->system[k][k]);
    }
}

/* The active constraint whose multiplier falls to zero first, with that step; or -1. */
static int first_to_leave(oracle *state)
{
    int n = state->problem->columns;
    int leaving = -1;
    for (int k = 0; k < state->active; k++) {
        mpf_srcptr rate = state->system[n + k][n + state->active];
        if (mpf_get_d(rate) > 1e-110) {
            mpf_div(state->factor, state->multiplier[k], rate);
            if (leaving < 0 || mpf_cmp(state->factor, state->step) < 0) {
                leaving = k;
                mpf_set(state->step, state->factor);
            }
        }
    }
    return leaving;
}

static void take_step(oracle *state)
{
    int n = state->problem->columns;
    for (int k = 0; k < n + state->active; k++) {
        mpf_mul(state->factor, state->step, state->system[k][n + state->active]);
        add_product(state, k < n ? state->x[k] : state->multiplier[k - n], k < n ? 1 : -1,
                    state->factor);
    }
    mpf_add(state->multiplier[state->active], state->multiplier[state->active], state->step);
}

/* Moves until the violated constraint is active. False if that shows the problem infeasible. */
static bool enforce(oracle *state, half_space violated)
{
    int n = state->problem->columns;
    mpf_set_ui(state->multiplier[state->active], 0);
    for (;;) {
        int size = n + state->active;
        for (int k = 0; k < size; k++) {
            mpf_set_d(state->system[k][size], k < n ? normal(state, violated, k) : 0);
        }
        solve_system(state);
        int leaving = first_to_leave(state);
        (void)slack_of(state, violated);
        mpf_set_ui(state->factor, 0);
        for (int j = 0; j < n; j++) {
            add_product(state, state->factor, -normal(state, violated, j), state->system[j][size]);
        }
        bool independent = mpf_get_d(state->factor) < -1e-40;
        if (independent) {
            mpf_div(state->factor, state->sum, state->factor);
        }
        if (independent && (leaving < 0 || mpf_cmp(state->factor, state->step) <= 0)) {
            mpf_set(state->step, state->factor);
            take_step(state);
            state->constraint[state->active++] = violated;
            return true;
        }
        if (leaving < 0) {
            return false;
        }
        take_step(state);
        state->active--;
        state->constraint[leaving] = state->constraint[state->active];
        mpf_set(state->multiplier[leaving], state->multiplier[state->active]);
        mpf_set(state->multiplier[state->active], state->multiplier[state->active + 1]);
    }
}

static bool find_violated(oracle *state, half_space *violated)
{
    const dense_problem *problem = state->problem;
    double worst = -1e-80;
    for (int k = 0; k < 2 * (problem->columns + problem->rows); k++) {
        int item = k / 2 < problem->columns ? k / 2 : k / 2 - problem->columns + MOST_COLUMNS;
        half_space constraint = {item, k % 2 == 0 ? 1 : -1};
        double slack = slack_of(state, constraint);
        if (slack < worst) {
            worst = slack;
            *violated = constraint;
        }
    }
    return worst < -1e-80;
}

static mnqp_status solve(oracle *state, double *x)
{
    const dense_problem *problem = state->problem;
    int n = problem->columns;
    for (int j = 0; j < n; j++) {
        mpf_set_d(state->system[j][n], -problem->cost[j]);
        mpf_set_d(state->factor, TIKHONOV);
        add_product(state, state->system[j][n], problem->weight[j] * problem->near[j],
                    state->factor);
    }
    solve_system(state);
    for (int j = 0; j < n; j++) {
        mpf_set(state->x[j], state->system[j][n]);
    }
    half_space violated = {0, 0};
    while (find_violated(state, &violated)) {
        if (!enforce(state, violated)) {
            return MNQP_INFEASIBLE;
        }
    }
    mnqp_status status = MNQP_OPTIMAL;
    for (int j = 0; j < n; j++) {
        x[j] = mpf_get_d(state->x[j]);
        status = fabs(x[j]) > 1e25 ? MNQP_UNBOUNDED : status;
    }
    return status;
}

mnqp_status oracle_solve(const dense_problem *problem, double *x)
{
    oracle *state = malloc(sizeof *state);
    if (state == NULL) {
        return MNQP_INACCURATE;
    }
    state->problem = problem;
    state->size = 2 * problem->columns + 1;
    state->active = 0;
    for_each_number(state, start_number);
    mnqp_status status = solve(state, x);
    for_each_number(state, mpf_clear);
    free(state);
    return status;
}

/* Only a single point is the projection of both x + r and x - r, for a random r. */
mnqp_uniqueness oracle_uniqueness(const dense_problem *problem, const double *x)
{
    dense_problem moved = *problem;
    double other[MOST_COLUMNS];
    double apart = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        random_stream random = {7};
        for (int j = 0; j < problem->columns; j++) {
            moved.near[j] = x[j] + sign * random_normal(&random);
            moved.weight[j] = 1;
        }
        if (oracle_solve(&moved, other) != MNQP_OPTIMAL) {
            return MNQP_UNDECIDED;
        }
        apart = fmax(apart, dense_error(other, x, problem->columns));
    }
    return apart < 1e-14 ? MNQP_UNIQUE : apart > 1e-6 ? MNQP_MANY : MNQP_UNDECIDED;
}
