/* The data are small integers, made backwards from the two certificates: first the multipliers,
 * then x = Qv + A'w + s and c = A'y + z - Qx, then bounds that are active where they need to be.
 * Scaling over twelve orders of magnitude then rounds every number, as real data are rounded. */
#include "stress/planted.h"

#include "base/random.h"
#include "stress/oracle.h"

#include <stdlib.h>
#include <string.h>

enum { ORACLE_COLUMNS = 12, ITEMS = MOST_COLUMNS + MOST_ROWS };

typedef struct {
    random_stream random;
    planted_problem *planted;
    dense_problem *problem;
    int side[ITEMS];       /* -1 at the lower bound, 1 at the upper, 2 at both */
    double dual[ITEMS];    /* z, then y */
    double minimal[ITEMS]; /* s, then w */
} planter;

static bool chance(planter *work, double probability)
{
    return random_uniform(&work->random) < probability;
}

static double integer(planter *work, int least, int most)
{
    return random_integer(&work->random, least, most);
}

/* A positive multiplier or slack. Powers of two keep the data exact. */
static double margin(planter *work, int most)
{
    int exponent =
        work->planted->faint && chance(work, 0.3) ? random_integer(&work->random, -26, -1) : 0;
    return ldexp(integer(work, 1, most), exponent);
}

/* Some columns are dense and some empty; some rows combine earlier ones. */
static void make_rows(planter *work)
{
    dense_problem *problem = work->problem;
    double density = fmin(1, integer(work, 2, 6) / problem->columns);
    double dependence = chance(work, 0.5) ? 0.25 : 0;
    for (int j = 0; j < problem->columns; j++) {
        double own = chance(work, 0.06) ? 1 : chance(work, 0.03) ? 0 : density;
        for (int i = 0; i < problem->rows; i++) {
            problem->a[i][j] = chance(work, own) ? integer(work, -4, 4) : 0;
        }
    }
    for (int i = 1; i < problem->rows; i++) {
        if (chance(work, dependence)) {
            const double *first = problem->a[random_integer(&work->random, 0, i - 1)];
            const double *second = problem->a[random_integer(&work->random, 0, i - 1)];
            double sign = chance(work, 0.5) ? 1 : -1;
            double share = integer(work, -1, 1);
            for (int j = 0; j < problem->columns; j++) {
                problem->a[i][j] = sign * first[j] + share * second[j];
            }
        }
    }
}

/* Q = F'F for no F, a diagonal one, a sparse one or a dense one of low rank. */
static void make_curvature(planter *work)
{
    dense_problem *problem = work->problem;
    int kind = random_integer(&work->random, 0, 4);
    int rank = kind < 2 ? 0 : random_integer(&work->random, 1, (problem->columns + 1) / 2);
    for (int k = 0; k < rank; k++) {
        double factor[MOST_COLUMNS] = {0};
        for (int j = 0; j < problem->columns; j++) {
            bool present = kind == 4 || (kind == 3 && chance(work, 2.5 / problem->columns));
            factor[j] = present ? integer(work, -2, 2) : 0;
        }
        factor[random_integer(&work->random, 0, problem->columns - 1)] += 1;
        for (int i = 0; i < problem->columns; i++) {
            for (int j = 0; j < problem->columns; j++) {
                problem->q[i][j] += factor[i] * factor[j];
            }
        }
    }
}

static int item_at(const dense_problem *problem, int k)
{
    return k < problem->columns ? k : k - problem->columns + MOST_COLUMNS;
}

/* An active item may have no multiplier in either certificate. Opposite rows that are both active
 * then leave no interior, and absent bounds leave the optimal set unbounded. */
static void choose_multipliers(planter *work)
{
    double activity = 0.15 * integer(work, 1, 5);
    double strictness = 0.25 * integer(work, 0, 4);
    for (int k = 0; k < work->problem->columns + work->problem->rows; k++) {
        int item = item_at(work->problem, k);
        if (chance(work, item < MOST_COLUMNS ? 0.03 : 0.3)) {
            work->side[item] = 2;
            work->dual[item] = integer(work, -3, 3);
            work->minimal[item] = integer(work, -3, 3);
        } else if (chance(work, activity)) {
            int side = work->side[item] = chance(work, 0.7) ? -1 : 1;
            bool strict = chance(work, strictness);
            work->dual[item] = strict ? -side * margin(work, 4) : 0;
            work->minimal[item] = strict ? integer(work, -3, 3) : -side * integer(work, 0, 2);
        }
    }
}

static void place_bounds(planter *work, int item, double value)
{
    int side = work->side[item];
    double *lower = &work->problem->lower[item];
    double *upper = &work->problem->upper[item];
    *lower = side == -1 || side == 2 ? value
             : chance(work, 0.5)     ? value - margin(work, 9)
                                     : -INFINITY;
    *upper = side >= 1 ? value : chance(work, 0.3) ? value + margin(work, 9) : INFINITY;
}

static void plant_optimum(planter *work)
{
    dense_problem *problem = work->problem;
    double *x = work->planted->x;
    double v[MOST_COLUMNS];
    for (int j = 0; j < problem->columns; j++) {
        v[j] = integer(work, -1, 1);
    }
    for (int j = 0; j < problem->columns; j++) {
        x[j] = work->minimal[j];
        problem->cost[j] = work->dual[j];
        for (int k = 0; k < problem->columns; k++) {
            x[j] += problem->q[j][k] * v[k];
        }
        for (int i = 0; i < problem->rows; i++) {
            x[j] += problem->a[i][j] * work->minimal[MOST_COLUMNS + i];
            problem->cost[j] += problem->a[i][j] * work->dual[MOST_COLUMNS + i];
        }
        problem->weight[j] = 1;
        place_bounds(work, j, x[j]);
    }
    for (int j = 0; j < problem->columns; j++) {
        for (int k = 0; k < problem->columns; k++) {
            problem->cost[j] -= problem->q[j][k] * x[k];
        }
    }
    for (int i = 0; i < problem->rows; i++) {
        double activity = 0;
        for (int j = 0; j < problem->columns; j++) {
            activity += problem->a[i][j] * x[j];
        }
        place_bounds(work, MOST_COLUMNS + i, activity);
    }
}

/* Moves a cost or a row, after which only the oracle knows the status. */
static void disturb(planter *work)
{
    dense_problem *problem = work->problem;
    problem->cost[random_integer(&work->random, 0, problem->columns - 1)] += integer(work, -2, 2);
    if (problem->rows > 0) {
        int item = MOST_COLUMNS + random_integer(&work->random, 0, problem->rows - 1);
        double shift = integer(work, -20, 20);
        problem->lower[item] += shift;
        problem->upper[item] += shift;
    }
}

static double random_unit(planter *work)
{
    if (work->planted->digits > 0) {
        return pow(10, 2 * random_uniform(&work->random) - 1);
    }
    return pow(10, integer(work, -6, 6)) *
           (chance(work, 0.5) ? 1 : 0.5 + random_uniform(&work->random));
}

/* A column's unit changes the norm. Either its weight makes up for that, or the oracle finds the
 * new answer from the integer data. */
static void scale(planter *work, bool rows, bool columns, bool small)
{
    dense_problem *problem = work->problem;
    planted_problem *planted = work->planted;
    bool unit_weights = small && columns;
    double unit[MOST_COLUMNS];
    for (int j = 0; j < problem->columns; j++) {
        unit[j] = columns ? random_unit(work) : 1;
        problem->weight[j] = unit_weights ? 1 / (unit[j] * unit[j]) : 1;
    }
    if (small) {
        planted->status = oracle_solve(problem, planted->x);
    }
    if (small && planted->status == MNQP_OPTIMAL) {
        planted->uniqueness = oracle_uniqueness(problem, planted->x);
    }
    for (int j = 0; j < problem->columns; j++) {
        dense_scale_column(problem, j, unit[j]);
        problem->weight[j] = unit_weights ? 1 : unit[j] * unit[j];
        planted->x[j] /= unit[j];
    }
    for (int i = 0; rows && i < problem->rows; i++) {
        dense_scale_row(problem, i, random_unit(work));
    }
    double objective_unit = rows ? random_unit(work) : 1;
    for (int j = 0; j < problem->columns; j++) {
        problem->cost[j] *= objective_unit;
        for (int k = 0; k < problem->columns; k++) {
            problem->q[j][k] *= objective_unit;
        }
    }
    planted->scaling = unit_weights ? "columns"
                       : columns    ? "columns and weights"
                       : rows       ? "rows"
                                    : "none";
}

/* A variable in a huge unit, or a ray, could reach any limit. */
static void add_loose_rows(planter *work)
{
    dense_problem *problem = work->problem;
    for (int count = 0;
         count < 3 && problem->rows < MOST_ROWS && work->planted->status != MNQP_UNBOUNDED;
         count++) {
        int i = problem->rows++;
        double terms = 0;
        for (int j = 0; j < problem->columns; j++) {
            problem->a[i][j] = chance(work, 0.4) ? integer(work, -4, 4) : 0;
            terms += fabs(problem->a[i][j] * work->planted->x[j]);
        }
        double limit = fmax(pow(10, integer(work, 9, chance(work, 0.7) ? 20 : 300)), 1e3 * terms);
        int sides = random_integer(&work->random, 0, 2);
        problem->lower[MOST_COLUMNS + i] = sides == 0 ? -INFINITY : -limit;
        problem->upper[MOST_COLUMNS + i] = sides == 1 ? INFINITY : limit;
    }
}

/* A column that held nothing but dust would be a variable in a tiny unit, and another problem. */
static void add_dust(planter *work)
{
    dense_problem *problem = work->problem;
    bool used[MOST_COLUMNS] = {false};
    double largest[MOST_ROWS] = {0};
    for (int i = 0; i < problem->rows; i++) {
        for (int j = 0; j < problem->columns; j++) {
            used[j] = used[j] || problem->a[i][j] != 0;
            largest[i] = fmax(largest[i], fabs(problem->a[i][j]));
        }
    }
    for (int i = 0; i < problem->rows; i++) {
        for (int j = 0; j < problem->columns; j++) {
            if (used[j] && problem->a[i][j] == 0 && chance(work, 0.3)) {
                problem->a[i][j] = 1e-17 * largest[i] * random_normal(&work->random);
            }
        }
    }
}

static void round_values(double values[], int count, int digits)
{
    for (int k = 0; k < count; k++) {
        char text[32];
        (void)snprintf(text, sizeof text, "%.*e", digits - 1, values[k]);
        values[k] = strtod(text, NULL);
    }
}

static void round_problem(dense_problem *problem, int digits)
{
    for (int i = 0; i < problem->rows; i++) {
        round_values(problem->a[i], problem->columns, digits);
    }
    for (int j = 0; j < problem->columns; j++) {
        round_values(problem->q[j], problem->columns, digits);
    }
    round_values(problem->cost, problem->columns, digits);
    round_values(problem->lower, ITEMS, digits);
    round_values(problem->upper, ITEMS, digits);
}

void planted_make(uint64_t seed, restatement how, planted_problem *planted)
{
    memset(planted, 0, sizeof *planted);
    planter work = {.random = {seed * 1000003}, .planted = planted, .problem = &planted->problem};
    bool small = chance(&work, 0.4);
    int columns = random_integer(&work.random, 1, small ? ORACLE_COLUMNS : MOST_COLUMNS);
    int rows = random_integer(&work.random, 0, columns + 4);
    planted->problem.columns = columns;
    planted->problem.rows = rows < MOST_ROWS ? rows : MOST_ROWS;
    planted->status = MNQP_OPTIMAL;
    planted->faint = chance(&work, 0.2) && how != ROUNDED;
    planted->digits = how == ROUNDED ? 9 + 3 * (int)(seed % 3) : 0;
    make_rows(&work);
    make_curvature(&work);
    choose_multipliers(&work);
    plant_optimum(&work);
    if (small && chance(&work, 0.3)) {
        disturb(&work);
    }
    int scaling = random_integer(&work.random, 0, 3);
    scale(&work, scaling >= 1 || how == ROUNDED, scaling >= 2 && how != WITH_DUST, small);
    if (how == WITH_LOOSE_ROWS) {
        add_loose_rows(&work);
    } else if (how == WITH_DUST) {
        add_dust(&work);
    } else if (how == ROUNDED) {
        round_problem(&planted->problem, planted->digits);
    }
}
