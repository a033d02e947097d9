/* Infeasible and unbounded.
 *
 * A ray has no scale of its own, so what it leaves over is measured twice. Against its own terms it
 * must be mere rounding, which tells a ray from a very distant point. Against what it gains it must
 * be within the tolerance, which huge entries that cancel cannot help. */
#include "model/noise.h"
#include "proof/numerical/evidence.h"

static double largest_in_column(const csc_matrix *matrix, int column)
{
    double largest = 0;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        largest = most(largest, fabs(matrix->value[p]));
    }
    return largest;
}

/* In units in which the tolerance is the limit. `reach` is the largest term there could be. */
static double beyond_rounding(const answer_evidence *evidence, double rest, double terms,
                              double reach)
{
    return rest == 0 ? 0
                     : evidence->result->tolerance * rest /
                           (NOISE_COMPUTED * (terms + FLOOR_OF_RAY * reach));
}

static double margin_residual(const answer_evidence *evidence, const exact_sum *gain)
{
    double value = exact_value(gain);
    double noise = most(evidence_rounding(evidence), NOISE_COMPUTED);
    evidence->report->ray_margin = value / gain->size;
    return value > 0 ? evidence->result->tolerance * noise * gain->size / value : INFINITY;
}

static void certify_crossed(const answer_evidence *evidence)
{
    const mnqp_result *result = evidence->result;
    int item = result->crossed_column >= 0 ? result->crossed_column
                                           : evidence->numbers->columns + result->crossed_row;
    double lower = evidence_lower(evidence, item);
    double upper = evidence_upper(evidence, item);
    if (!(lower > upper || lower == INFINITY || upper == -INFINITY)) {
        evidence_note(evidence, CONDITION_PRIMAL, INFINITY, "the bounds do not cross", item);
    }
}

/* Adds the multiplier times the bound that its sign selects; false if there is no such bound. */
static bool add_bound(const answer_evidence *evidence, exact_sum *gain, int item, double head,
                      double tail)
{
    double bound =
        head + tail > 0 ? evidence_lower(evidence, item) : evidence_upper(evidence, item);
    if (head + tail != 0 && !isinf(bound)) {
        exact_add(gain, bound, head, tail);
    }
    return head + tail == 0 || !isinf(bound);
}

/* For feasible x, 0 = (A'y + z)'x >= the sum of multipliers times bounds; so that sum, if
 * positive, shows that there is none. */
DISPATCHED bool certify_infeasible(answer_evidence *evidence)
{
    if (evidence->result->crossed_row >= 0 || evidence->result->crossed_column >= 0) {
        certify_crossed(evidence);
        return true;
    }
    const csc_matrix *a = &evidence->numbers->a;
    long_vector y = evidence_vector(evidence, MNQP_FARKAS_ROWS);
    long_vector z = evidence_vector(evidence, MNQP_FARKAS_COLUMNS);
    exact_sum gain = {0, 0, 0};
    double longest = 0;
    for (int k = 0; k < evidence->items; k++) {
        long_vector vector = k < a->columns ? z : y;
        int place = k < a->columns ? k : k - a->columns;
        longest = most(longest, k < a->columns ? 0 : fabs(head_at(y, place)));
        if (!add_bound(evidence, &gain, k, head_at(vector, place), tail_at(vector, place))) {
            evidence_note(evidence, CONDITION_COMPLEMENTARITY, INFINITY,
                          "a Farkas multiplier selects a bound that is infinite", k);
        }
    }
    evidence_note(evidence, CONDITION_PRIMAL, margin_residual(evidence, &gain),
                  "the Farkas multipliers times the bounds are not clearly positive", -1);
    double left_over = 0;
    for (int j = 0; j < a->columns; j++) {
        exact_sum rest = {0, 0, 0};
        evidence_add_column(&rest, 1, a, j, y);
        exact_add(&rest, 1, head_at(z, j), tail_at(z, j));
        double size = fabs(exact_value(&rest)) + NOISE_WIDE * rest.size;
        left_over += size;
        double rounding =
            beyond_rounding(evidence, size, rest.size, largest_in_column(a, j) * longest);
        evidence_note(evidence, CONDITION_DUAL, most(size / fabs(exact_value(&gain)), rounding),
                      "the Farkas multipliers do not cancel", j);
    }
    evidence_note(evidence, CONDITION_DUAL, left_over / fabs(exact_value(&gain)),
                  "the Farkas multipliers do not cancel", -1);
    return true;
}

/* `rate` is the gain for each unit of cost: about how far the ray really goes. */
static void note_ray_rest(const answer_evidence *evidence, const exact_sum *rest, double largest,
                          double rate, const char *what, int item)
{
    double size = fabs(exact_value(rest)) + NOISE_WIDE * rest->size;
    if (size != 0) {
        double rounding = beyond_rounding(evidence, size, rest->size, largest * evidence->length);
        evidence_note(evidence, CONDITION_DUAL, most(size / (largest * rate), rounding), what,
                      item);
    }
}

/* Adds what the ray gains in one column. A fixed variable's entries of Q are costs of the others.
 */
static double add_gain(const answer_evidence *evidence, long_vector ray, int column,
                       exact_sum *gain)
{
    const program *numbers = evidence->numbers;
    const csc_matrix *q = &numbers->q;
    exact_sum cost = {numbers->cost[column], 0, fabs(numbers->cost[column])};
    for (int p = q->start[column]; p < q->start[column + 1]; p++) {
        if (program_fixes(numbers, q->index[p])) {
            exact_add(&cost, q->value[p], numbers->lower[q->index[p]], 0);
        }
    }
    double size = gain->size + cost.size * fabs(head_at(ray, column));
    double sense = evidence->problem->maximize ? 1 : -1;
    exact_add(gain, sense * exact_value(&cost), head_at(ray, column), tail_at(ray, column));
    gain->size = size;
    return cost.size;
}

DISPATCHED bool certify_unbounded(answer_evidence *evidence)
{
    const program *numbers = evidence->numbers;
    double *largest = POOL_ARRAY(&evidence->pool, double, evidence->items);
    if (largest == NULL || !certify_feasible(evidence)) {
        return false;
    }
    long_vector ray = evidence_vector(evidence, MNQP_RAY);
    evidence_take_point(evidence, ray);
    exact_sum gain = {0, 0, 0};
    double dearest = 0;
    for (int j = 0; j < numbers->columns; j++) {
        double cost = add_gain(evidence, ray, j, &gain);
        dearest = most(dearest, head_at(ray, j) != 0 ? cost : 0);
        largest[j] = 1;
        for (int p = numbers->a.start[j]; p < numbers->a.start[j + 1]; p++) {
            int k = numbers->columns + numbers->a.index[p];
            largest[k] = most(largest[k], fabs(numbers->a.value[p]));
        }
    }
    evidence_note(evidence, CONDITION_COMPLEMENTARITY, margin_residual(evidence, &gain),
                  "the objective does not clearly improve along the ray", -1);
    double rate = fabs(exact_value(&gain)) / dearest;
    for (int k = 0; k < evidence->items; k++) {
        double change = exact_value(&evidence->value[k]);
        if (!isinf(change > 0 ? evidence_upper(evidence, k) : evidence_lower(evidence, k)) &&
            change != 0) {
            note_ray_rest(evidence, &evidence->value[k], largest[k], rate,
                          "the ray runs into a bound", k);
        }
    }
    for (int j = 0; j < numbers->columns; j++) {
        if (program_fixes(numbers, j)) {
            continue;
        }
        exact_sum bend = {0, 0, 0};
        evidence_add_column(&bend, 1, &numbers->q, j, ray);
        note_ray_rest(evidence, &bend, largest_in_column(&numbers->q, j), rate,
                      "the objective curves along the ray", j);
    }
    return true;
}
