#include "intent/doubts.h"

#include "base/number.h"
#include "intent/symmetry.h"

/* MPS and LP files, and most other solvers, take a limit from this size for none. */
static const double CUSTOMARY_INFINITY = 1e20;

/* Nothing but the limit itself brings a point this near it, even one that is not certified. */
static const double REACHED_SHARE = 0.5;

static bool is_huge(double limit)
{
    return isfinite(limit) && fabs(limit) >= CUSTOMARY_INFINITY;
}

static bool warn_if_reached(double value, double lower, double upper, const char *noun,
                            const char *name, const mnqp_options *options)
{
    double limit = value > 0 ? upper : lower;
    bool reached = lower < upper && is_huge(limit) && value / limit >= REACHED_SHARE;
    if (reached) {
        char text[NUMBER_SIZE];
        options_log(options, MNQP_LOG_WARNING,
                    "the %s '%.200s' has reached its %s limit %s, which is finite here; only .inf "
                    "(inf in a table or an array) means no limit",
                    noun, name, value > 0 ? "upper" : "lower", number_format(limit, text));
    }
    return reached;
}

static bool has_huge_limit(const double lower[], const double upper[], int count)
{
    int k = 0;
    while (k < count && !is_huge(lower[k]) && !is_huge(upper[k])) {
        k++;
    }
    return k < count;
}

static mnqp_code warn_of_huge_row(const mnqp_problem *problem, const double x[], solve_run *run)
{
    const program *numbers = &problem->numbers;
    const csc_matrix *a = &numbers->a;
    memory_pool pool = {0};
    double *value = POOL_ARRAY(&pool, double, a->rows);
    if (value == NULL) {
        return error_memory(run->error);
    }
    for (int j = 0; j < a->columns; j++) {
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            value[a->index[p]] += a->value[p] * x[j];
        }
    }
    bool said = false;
    for (int i = 0; i < problem->user_rows && !said; i++) {
        said = warn_if_reached(value[i], numbers->row_lower[i], numbers->row_upper[i], "row",
                               problem_label(&problem->row_names, i), run->options);
    }
    pool_release(&pool);
    return MNQP_OK;
}

mnqp_code doubts_warn(const mnqp_problem *problem, solve_run *run)
{
    const program *numbers = &problem->numbers;
    const double *x = run->result->status == MNQP_INFEASIBLE ? NULL : run->result->vector[MNQP_X];
    symmetry_warn(problem->asymmetry, "Q", NULL, 0, run->options);
    for (int j = 0; x != NULL && j < problem->user_columns; j++) {
        if (warn_if_reached(x[j], numbers->lower[j], numbers->upper[j], "variable",
                            problem_label(&problem->column_names, j), run->options)) {
            return MNQP_OK;
        }
    }
    return x != NULL && has_huge_limit(numbers->row_lower, numbers->row_upper, problem->user_rows)
               ? warn_of_huge_row(problem, x, run)
               : MNQP_OK;
}
