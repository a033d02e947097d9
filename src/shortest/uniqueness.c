/* A second optimum is looked for in three places, the cheapest first: x* itself, a step from x*
 * along the null vector, and the projections of x + r and x - r on the face. For a random r, those
 * both come back to x only if the face is a point. */
#include "base/products.h"
#include "base/random.h"
#include "model/noise.h"
#include "shortest/shortest.h"

typedef struct {
    shortest_optimum *shortest;
    optimal_face *face;
    const mnqp_problem *problem;
    int user_columns; /* how many of the face's columns are not auxiliary */
    double length, apart;
    double *moved, *activity, *drift; /* scratch by column, by row and by row */
} uniqueness_test;

static double shortest_value(const uniqueness_test *test, int column)
{
    return test->shortest->x[test->face->origin[column]].hi;
}

static bool counts(const uniqueness_test *test, int column)
{
    return !mnqp_problem_is_auxiliary(test->problem, test->face->origin[column]);
}

static bool is_another_optimum(const uniqueness_test *test, const double *x)
{
    for (int j = 0; j < test->face->numbers.columns; j++) {
        if (counts(test, j) && fabs(x[j] - shortest_value(test, j)) > test->apart) {
            return true;
        }
    }
    return false;
}

static double room(double value, double change, double lower, double upper)
{
    return change > 0 ? (upper - value) / change : change < 0 ? (lower - value) / change : INFINITY;
}

/* The longest step from x* along `sign` times the null vector, up to the length of x. */
static double longest_step(const uniqueness_test *test, double sign)
{
    const optimal_face *face = test->face;
    const program *numbers = &face->numbers;
    double step = test->length;
    for (int j = 0; j < numbers->columns; j++) {
        step = smaller(step, room(face->start[j], sign * face->direction[face->origin[j]],
                                  numbers->lower[j], numbers->upper[j]));
    }
    for (int i = 0; i < face->kept_rows; i++) {
        if (face->optimum->side[face->origin[numbers->columns + i]] == SIDE_NONE) {
            step = smaller(step, room(test->activity[i], sign * test->drift[i],
                                      numbers->row_lower[i], numbers->row_upper[i]));
        }
    }
    return larger(step, 0);
}

/* Sets *interior if x* can move both ways, so that no inequality narrows the face. */
static bool can_step_away(const uniqueness_test *test, bool *interior)
{
    const optimal_face *face = test->face;
    const csc_matrix *a = &face->numbers.a;
    double reach = 0;
    for (int j = 0; j < a->columns; j++) {
        double change = face->direction[face->origin[j]];
        reach = counts(test, j) ? larger(reach, fabs(change)) : reach;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            test->activity[a->index[p]] += a->value[p] * face->start[j];
            test->drift[a->index[p]] += a->value[p] * change;
        }
    }
    double forward = reach * longest_step(test, 1);
    double backward = reach * longest_step(test, -1);
    *interior = smaller(forward, backward) > INSIDE_SHARE * test->apart;
    return larger(forward, backward) > test->apart;
}

static mnqp_code project_displaced(uniqueness_test *test, double sign, mnqp_uniqueness *verdict)
{
    optimal_face *face = test->face;
    random_stream random = {3};
    double *weight = test->shortest->weight;
    for (int j = 0; j < face->numbers.columns; j++) {
        weight[j] = counts(test, j) ? 1 : 0;
        test->moved[j] = shortest_value(test, j) + sign * test->length * random_normal(&random);
    }
    face_aim(face, weight, test->moved);
    projection_plan plan = {.method = METHOD_AUTO, .stage = "uniqueness"};
    optimum_ladder solved;
    mnqp_code code = project_on_face(face, &plan, &solved);
    *verdict = MNQP_UNDECIDED;
    if (code == MNQP_OK && polish_is_exact(&solved.point)) {
        for (int j = 0; j < face->numbers.columns; j++) {
            test->moved[j] = projection_value(&solved, j).hi;
        }
        *verdict = is_another_optimum(test, test->moved) ? MNQP_MANY : MNQP_UNIQUE;
    }
    ladder_free(&solved);
    return code;
}

static mnqp_code decide(uniqueness_test *test, mnqp_uniqueness *uniqueness, double *dimension)
{
    bool interior = false;
    if (can_step_away(test, &interior) || is_another_optimum(test, test->face->start)) {
        *uniqueness = MNQP_MANY;
        bool countable =
            interior && !test->face->unreduced && test->user_columns == test->face->numbers.columns;
        return countable ? face_dimension(test->face, dimension) : MNQP_OK;
    }
    mnqp_uniqueness other = MNQP_MANY;
    TRY(project_displaced(test, 1, uniqueness));
    if (*uniqueness != MNQP_MANY) {
        TRY(project_displaced(test, -1, &other));
    }
    *uniqueness = other == MNQP_UNIQUE ? *uniqueness : other;
    return MNQP_OK;
}

mnqp_code shortest_uniqueness(shortest_optimum *shortest, const mnqp_problem *problem,
                              mnqp_uniqueness *uniqueness, double *dimension)
{
    optimal_face *face = &shortest->face;
    uniqueness_test test = {
        .shortest = shortest, .face = face, .problem = problem, .length = FLOOR_OF_LENGTH};
    for (int j = 0; j < face->numbers.columns; j++) {
        test.user_columns += counts(&test, j);
        test.length = larger(test.length, fabs(shortest_value(&test, j)));
    }
    test.apart =
        test.length * larger(APART_EXACT, APART_ROUNDED * face->optimum->scaled->run->rounding);
    *uniqueness = MNQP_UNIQUE;
    *dimension = NAN;
    if (test.user_columns > 0) {
        test.moved = POOL_ARRAY(&shortest->pool, double, face->numbers.columns);
        test.activity = POOL_ARRAY(&shortest->pool, double, face->numbers.rows);
        test.drift = POOL_ARRAY(&shortest->pool, double, face->numbers.rows);
        TRY(shortest->pool.failed ? error_memory(face->optimum->scaled->run->error)
                                  : decide(&test, uniqueness, dimension));
    }
    *dimension = *uniqueness == MNQP_UNIQUE ? 0 : *dimension;
    return MNQP_OK;
}
