#include "proof/numerical/evidence.h"

#include <float.h>

long_vector evidence_vector(const answer_evidence *evidence, mnqp_vector which)
{
    const mnqp_result *result = evidence->result;
    return (long_vector){result->vector[which], which == MNQP_X ? NULL : result->tail[which]};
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
