#include "forms/absolute.h"

#include <math.h>
#include <stdlib.h>

bool absolute_is_convex(double coefficient, double lower, double upper)
{
    return (coefficient <= 0 || lower == -INFINITY) && (coefficient >= 0 || upper == INFINITY);
}

static void penalize(problem_draft *draft, int plus, int minus)
{
    double alpha = draft->maximize ? -draft->alpha : draft->alpha;
    if (draft->regularize != REGULARIZE_NONE) {
        triplets_add(&draft->q, plus, plus, alpha);
        triplets_add(&draft->q, minus, minus, alpha);
    }
    if (draft->regularize == REGULARIZE_SUM) {
        triplets_add(&draft->q, plus, minus, alpha);
        triplets_add(&draft->q, minus, plus, alpha);
    }
}

/* Returns the column of p; that of n follows it. */
static int split_column(problem_draft *draft, int j)
{
    const name_table *names = &draft->column_names;
    int row = draft_add_auxiliary_row(draft, "split", names_get(names, j));
    int plus = draft_add_auxiliary_column(draft, "plus", names_get(names, j), 0);
    int minus = draft_add_auxiliary_column(draft, "minus", names_get(names, j), 0);
    if (draft->failed) {
        return 0;
    }
    triplets_add(&draft->a, row, j, 1);
    triplets_add(&draft->a, row, plus, -1);
    triplets_add(&draft->a, row, minus, 1);
    draft->columns[plus].cost = draft->columns[minus].cost = draft->columns[j].absolute_cost;
    penalize(draft, plus, minus);
    return plus;
}

void absolute_split(problem_draft *draft)
{
    const triplet_list *terms = &draft->absolute;
    int columns = draft->column_count;
    int regularized = draft->regularize == REGULARIZE_NONE ? 0 : columns - draft->auxiliary_columns;
    int *plus = calloc((size_t)columns + 1, sizeof *plus); /* first a mark, then p's column */
    if (plus == NULL) {
        draft->failed = true;
        return;
    }
    for (int k = 0; k < terms->count; k++) {
        plus[terms->column[k]] = 1;
    }
    for (int j = 0; j < columns && !draft->failed; j++) {
        if (plus[j] != 0 || j < regularized || draft->columns[j].absolute_cost != 0) {
            plus[j] = split_column(draft, j);
        }
    }
    for (int k = 0; k < terms->count; k++) {
        triplets_add(&draft->a, terms->row[k], plus[terms->column[k]], terms->value[k]);
        triplets_add(&draft->a, terms->row[k], plus[terms->column[k]] + 1, terms->value[k]);
    }
    free(plus);
}
