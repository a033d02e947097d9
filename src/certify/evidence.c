#include "certify/evidence.h"

#include <float.h>

long_vector evidence_vector(const answer_evidence *evidence, mnqp_vector which)
{
    const mnqp_result *result = evidence->result;
    return (long_vector){result->vector[which], which == MNQP_X ? NULL : result->tail[which]};
}

double evidence_lower(const answer_evidence *evidence, int item)
{
    const program *numbers = evidence->numbers;
    return item < numbers->columns ? numbers->lower[item]
                                   : numbers->row_lower[item - numbers->columns];
}

double evidence_upper(const answer_evidence *evidence, int item)
{
    const program *numbers = evidence->numbers;
    return item < numbers->columns ? numbers->upper[item]
                                   : numbers->row_upper[item - numbers->columns];
}

DISPATCHED void evidence_add_column(exact_sum *total, double sign, const csc_matrix *matrix,
                                    int column, long_vector vector)
{
    exact_sum sum = *total;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        int i = matrix->index[p];
        exact_add(&sum, sign * matrix->value[p], head_at(vector, i), tail_at(vector, i));
    }
    *total = sum;
}

DISPATCHED void evidence_take_point(answer_evidence *evidence, long_vector point)
{
    const csc_matrix *a = &evidence->numbers->a;
    exact_sum *activity = evidence->value + a->columns;
    for (int i = 0; i < a->rows; i++) {
        activity[i] = (exact_sum){0, 0, 0};
    }
    evidence->length = 0;
    for (int j = 0; j < a->columns; j++) {
        double head = head_at(point, j);
        double tail = tail_at(point, j);
        evidence->value[j] = (exact_sum){head, tail, fabs(head)};
        evidence->length = most(evidence->length, fabs(head + tail));
        for (int p = a->start[j]; (head != 0 || tail != 0) && p < a->start[j + 1]; p++) {
            exact_add(&activity[a->index[p]], a->value[p], head, tail);
        }
    }
}

double evidence_offset(const answer_evidence *evidence, int item, double bound)
{
    return (evidence->value[item].sum - bound) + evidence->value[item].errors;
}

/* A row is measured against its own terms. Two floors serve rows whose terms all vanish: a unit of
 * the variable with the least coefficient, and the rounding of the longest variable. A column may
 * miss its bound by no more than each of its rows could overlook. */
static bool set_sizes(answer_evidence *evidence)
{
    const csc_matrix *a = &evidence->numbers->a;
    double *row_size = evidence->size + a->columns;
    double *largest = POOL_ARRAY(&evidence->pool, double, a->rows);
    if (largest == NULL) {
        return false;
    }
    for (int i = 0; i < a->rows; i++) {
        row_size[i] = INFINITY;
    }
    for (int p = 0; p < csc_entries(a); p++) {
        row_size[a->index[p]] = least(row_size[a->index[p]], fabs(a->value[p]));
        largest[a->index[p]] = most(largest[a->index[p]], fabs(a->value[p]));
    }
    for (int i = 0; i < a->rows; i++) {
        double terms =
            evidence->value[a->columns + i].size + FLOOR_OF_ROW * largest[i] * evidence->length;
        row_size[i] = largest[i] > 0 ? row_size[i] + terms : DBL_MIN;
    }
    for (int j = 0; j < a->columns; j++) {
        double unit = 1;
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            if (row_size[a->index[p]] < unit * fabs(a->value[p])) {
                unit = row_size[a->index[p]] / fabs(a->value[p]);
            }
        }
        evidence->size[j] = evidence->value[j].size + unit;
    }
    return true;
}

bool certify_feasible(answer_evidence *evidence)
{
    evidence_take_point(evidence, evidence_vector(evidence, MNQP_X));
    if (!set_sizes(evidence)) {
        return false;
    }
    for (int k = 0; k < evidence->items; k++) {
        double below = -evidence_offset(evidence, k, evidence_lower(evidence, k));
        double above = evidence_offset(evidence, k, evidence_upper(evidence, k));
        if (!(below <= 0 && above <= 0)) {
            evidence_note(evidence, CONDITION_PRIMAL,
                          (below > 0 ? below : above) / evidence->size[k],
                          k < evidence->numbers->columns ? "a variable is outside its bounds"
                                                         : "a row is outside its bounds",
                          k);
        }
    }
    return true;
}
