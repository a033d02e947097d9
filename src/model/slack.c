#include "model/slack.h"

#include "model/noise.h"

#include <string.h>

double slack_objective(const mnqp_problem *problem, const double x[], double *terms)
{
    double sum = problem->constant, errors = 0;
    *terms = fabs(sum);
    for (int j = 0; j < problem->numbers.columns; j++) {
        double term = problem->numbers.cost[j] * x[j], next = sum + term;
        errors += fabs(sum) > fabs(term) ? (sum - next) + term : (term - next) + sum;
        sum = next;
        *terms += fabs(term);
    }
    return sum + errors;
}

bool slack_widens(const mnqp_problem *problem, const mnqp_result *optimum, double fraction)
{
    double terms = 0;
    (void)slack_objective(problem, optimum->vector[MNQP_X], &terms);
    return fraction * fabs(optimum->figure[MNQP_OBJECTIVE]) >
           (optimum->proof == MNQP_PROOF_EXACT ? 0 : NOISE_COMPUTED * terms);
}

static bool copy_names(name_table *copy, const name_table *names)
{
    bool added = true;
    for (int k = 0; added && k < names->count; k++) {
        const char *name = names_get(names, k);
        (void)names_intern(copy, name, strlen(name), &added);
    }
    return added;
}

/* The new row is named objective, unless that name is taken. */
static bool copy_labels(mnqp_problem *made, const mnqp_problem *problem)
{
    bool added = false;
    made->user_rows = problem->user_rows;
    made->user_columns = problem->user_columns;
    made->digits = problem->digits;
    return copy_names(&made->row_names, &problem->row_names) &&
           copy_names(&made->column_names, &problem->column_names) &&
           names_intern(&made->row_names, "objective", strlen("objective"), &added) >= 0 &&
           problem_complete_names(made) && problem_copy_marks(made, problem);
}

static bool copy_numbers(mnqp_problem *made, const mnqp_problem *problem)
{
    const program *numbers = &problem->numbers;
    for (mnqp_data which = MNQP_LOWER; which <= MNQP_WEIGHTS; which++) {
        bool by_row = which == MNQP_ROW_LOWER || which == MNQP_ROW_UPPER;
        memcpy(problem_data(made, which), problem_data(problem, which),
               (size_t)(by_row ? numbers->rows : numbers->columns) * sizeof(double));
    }
    triplet_list entries = {0};
    triplets_add_matrix(&entries, &numbers->a, 0);
    for (int j = 0; j < numbers->columns; j++) {
        triplets_add(&entries, numbers->rows, j, numbers->cost[j]);
    }
    bool built = csc_from_triplets(&made->numbers.a, numbers->rows + 1, numbers->columns, &entries,
                                   &made->pool);
    triplets_free(&entries);
    return built;
}

mnqp_problem *slack_widen(const mnqp_problem *problem, double best, double fraction)
{
    int row = problem->numbers.rows;
    mnqp_problem *made = problem_allocate(row + 1, problem->numbers.columns);
    if (made == NULL || !copy_labels(made, problem) || !copy_numbers(made, problem)) {
        mnqp_problem_free(made);
        return NULL;
    }
    double allowance = fraction * fabs(best);
    if (problem->maximize) {
        made->numbers.row_lower[row] = (best - problem->constant) - allowance;
    } else {
        made->numbers.row_upper[row] = (best - problem->constant) + allowance;
    }
    return made;
}

void slack_free_parts(const slack_findings *parts)
{
    mnqp_result_free(parts->optimum);
    mnqp_result_free(parts->within);
    mnqp_problem_free(parts->widened);
}

/* The arrays stay those of the parts, which live as long as the whole. */
static void show_parts(mnqp_result *whole, const mnqp_problem *problem)
{
    const mnqp_result *optimum = whole->slack.optimum, *within = whole->slack.within;
    bool has_point = within->status != MNQP_INFEASIBLE && within->vector[MNQP_X] != NULL;
    const mnqp_result *source = has_point ? within : optimum;
    bool is_status = within->status == MNQP_OPTIMAL || within->status == MNQP_LIMIT;
    double terms = 0;
    whole->status = is_status ? within->status : MNQP_INACCURATE;
    whole->uniqueness = within->uniqueness;
    memcpy(whole->figure, source->figure, sizeof whole->figure);
    whole->vector[MNQP_X] = source->vector[MNQP_X];
    whole->vector[MNQP_ROW_DUALS] = optimum->vector[MNQP_ROW_DUALS];
    whole->vector[MNQP_COLUMN_DUALS] = optimum->vector[MNQP_COLUMN_DUALS];
    whole->figure[MNQP_OBJECTIVE] = slack_objective(problem, whole->vector[MNQP_X], &terms);
    whole->figure[MNQP_BEST_OBJECTIVE] = optimum->figure[MNQP_OBJECTIVE];
    whole->tolerance = optimum->tolerance;
    whole->method = optimum->method;
    whole->engine = optimum->engine;
    whole->stated_digits = optimum->stated_digits;
    whole->ranges = within->ranges;
    whole->duals = optimum->duals;
    whole->stopped = optimum->stopped || within->stopped;
}

mnqp_result *slack_assemble(const mnqp_problem *problem, slack_findings parts)
{
    mnqp_result *whole = result_new(problem->numbers.rows, problem->numbers.columns);
    if (whole == NULL) {
        slack_free_parts(&parts);
        return NULL;
    }
    whole->slack = parts;
    show_parts(whole, problem);
    return whole;
}
