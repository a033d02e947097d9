/* Optimal and shortest.
 *
 * Both claims are a stationarity equation with signed multipliers and a duality gap:
 *
 *     Qx + c = A'y + z,             W (x - near) = Qv + A'w + s.
 *
 * Residuals are measured against the data and x. Multipliers never widen an allowance beyond that,
 * or huge ones that cancel could prove anything. */
#include "model/noise.h"
#include "proof/numerical/evidence.h"

/* One of the two equations. */
typedef struct {
    long_vector by_column, by_row;
    double sense;   /* -1 if a multiplier at a lower bound is negative */
    double *scale;  /* what each column's residual is measured against */
    double *effect; /* by item: the largest scaled change that its multiplier makes in a column */
    exact_sum gap;
} stationarity;

static double multiplier_of(const answer_evidence *evidence, const stationarity *equation, int item)
{
    int row = item - evidence->numbers->columns;
    return row < 0 ? head_at(equation->by_column, item) + tail_at(equation->by_column, item)
                   : head_at(equation->by_row, row) + tail_at(equation->by_row, row);
}

static void measure_effects(const answer_evidence *evidence, stationarity *equation)
{
    const csc_matrix *a = &evidence->numbers->a;
    double *row_effect = equation->effect + a->columns;
    for (int j = 0; j < a->columns; j++) {
        double inverse = equation->effect[j] = 1 / equation->scale[j];
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            row_effect[a->index[p]] = most(row_effect[a->index[p]], fabs(a->value[p]) * inverse);
        }
    }
    for (int k = 0; k < evidence->items; k++) {
        equation->effect[k] *= fabs(multiplier_of(evidence, equation, k));
    }
}

/* The bound that the sign of the item's multiplier selects. */
static double selected_bound(const answer_evidence *evidence, const stationarity *equation,
                             int item)
{
    return equation->sense * multiplier_of(evidence, equation, item) > 0
               ? evidence_lower(evidence, item)
               : evidence_upper(evidence, item);
}

static double relative_slack(const answer_evidence *evidence, int item, double bound)
{
    return isinf(bound) ? INFINITY
                        : fabs(evidence_offset(evidence, item, bound)) / evidence->size[item];
}

static void add_to_gap(const answer_evidence *evidence, stationarity *equation, int item,
                       double bound)
{
    if (!isinf(bound)) {
        exact_add(&equation->gap, multiplier_of(evidence, equation, item),
                  evidence_offset(evidence, item, bound), 0);
    }
}

/* What the answer's own errors could pass off as a multiplier. */
typedef struct {
    double largest, sum;
} dual_noise;

static void add_noise(dual_noise *noise, double residual)
{
    noise->largest = most(noise->largest, residual);
    noise->sum += residual;
}

/* Sets the objective and each column's gradient; returns the largest size of a gradient. */
static double measure_gradient(const answer_evidence *evidence, exact_sum *gradient)
{
    const program *numbers = evidence->numbers;
    long_vector x = evidence_vector(evidence, MNQP_X);
    exact_sum objective = {0, 0, 0};
    exact_sum norm = {0, 0, 0};
    double largest = 0;
    double smallest = INFINITY;
    double terms = 0;
    for (int j = 0; j < numbers->columns; j++) {
        const csc_matrix *q = &numbers->q;
        double value = head_at(x, j);
        evidence_add_column(&gradient[j], 1, q, j, x);
        double curved = gradient[j].size;
        exact_sum pull = {0, 0, 0};
        evidence_add_column(&pull, 1, &numbers->a, j, evidence_vector(evidence, MNQP_ROW_DUALS));
        exact_add(&objective, value / 2, gradient[j].sum, gradient[j].errors);
        exact_add(&objective, value, numbers->cost[j], 0);
        exact_add(&gradient[j], 1, numbers->cost[j], 0);
        terms += fabs(value) * gradient[j].size;
        double offset = value - evidence->problem->near[j];
        exact_add(&norm, evidence->problem->weights[j] * offset, offset, 0);
        largest = most(largest, gradient_share(gradient[j].size, curved + pull.size));
        smallest = gradient[j].size > 0 ? least(smallest, gradient[j].size) : smallest;
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            largest = most(largest, FLOOR_OF_CURVATURE * fabs(q->value[p]));
        }
    }
    exact_add(&objective, 1, evidence->problem->constant, 0);
    evidence->report->objective = exact_value(&objective);
    evidence->report->objective_size = terms;
    evidence->report->norm = sqrt(exact_value(&norm));
    largest = most(largest, smallest < INFINITY ? smallest : 0);
    return largest > 0 ? largest : 1;
}

static double cancellation_cap(const answer_evidence *evidence, const exact_sum *gradient)
{
    double cost = 0;
    double slope = 0;
    for (int j = 0; j < evidence->numbers->columns; j++) {
        cost = most(cost, fabs(evidence->numbers->cost[j]));
        slope = most(slope, fabs(exact_value(&gradient[j])));
    }
    return cost > 0 ? MOST_CANCELLATION * (cost + slope) : INFINITY;
}

/* A column whose terms all vanish is measured against a share of the largest gradient. Where the
 * weights tell of different units, multipliers are told from noise in those units. */
static void check_dual(const answer_evidence *evidence, stationarity *equation, exact_sum *gradient,
                       double largest, dual_noise *noise)
{
    const double *weights = evidence->problem->weights;
    double largest_per_unit = 0;
    double most_terms = cancellation_cap(evidence, gradient);
    for (int j = 0; j < evidence->numbers->columns; j++) {
        largest_per_unit =
            most(largest_per_unit, weights[j] > 0 ? gradient[j].size / sqrt(weights[j]) : 0);
    }
    for (int j = 0; j < evidence->numbers->columns; j++) {
        exact_sum *rest = &gradient[j];
        double own = rest->size;
        evidence_add_column(rest, -1, &evidence->numbers->a, j, equation->by_row);
        double terms = own + least(rest->size - own, largest);
        double in_units = largest_per_unit * sqrt(weights[j]);
        equation->scale[j] =
            terms + FLOOR_OF_TERMS * (in_units > 0 ? least(in_units, largest) : largest);
        exact_add(rest, -1, head_at(equation->by_column, j), tail_at(equation->by_column, j));
        double residual = fabs(exact_value(rest)) + NOISE_WIDE * rest->size;
        evidence_note(evidence, CONDITION_DUAL,
                      residual / least(terms + FLOOR_OF_TERMS * largest, most_terms),
                      "Qx + c is not A'y + z", j);
        add_noise(noise, residual / equation->scale[j]);
    }
}

/* Marks the items that are active and have a multiplier of the right sign. */
static void check_complementarity(const answer_evidence *evidence, stationarity *equation,
                                  bool *binding, dual_noise *noise)
{
    for (int k = 0; k < evidence->items; k++) {
        if (equation->effect[k] == 0 && multiplier_of(evidence, equation, k) == 0) {
            continue;
        }
        double bound = selected_bound(evidence, equation, k);
        double slack = relative_slack(evidence, k, bound);
        evidence_note(evidence, CONDITION_COMPLEMENTARITY, least(slack, equation->effect[k]),
                      "a constraint that is not active has a multiplier, or one of the wrong sign",
                      k);
        add_to_gap(evidence, equation, k, bound);
        binding[k] = slack <= evidence->result->tolerance;
        add_noise(noise, binding[k] ? 0 : equation->effect[k]);
    }
}

/* A constraint is known to be active on every optimum only if its multiplier stands well above
 * both the rounding of the data and this answer's own dual residuals. */
static void keep_clear_multipliers(const answer_evidence *evidence, const stationarity *equation,
                                   const dual_noise *noise, bool *binding)
{
    double threshold =
        most(HOLDS_FROM, most(HOLDS_OVER_LARGEST * noise->largest, HOLDS_OVER_SUM * noise->sum));
    threshold = most(threshold, evidence_rounding(evidence));
    for (int k = 0; k < evidence->items; k++) {
        bool fixed = evidence_lower(evidence, k) == evidence_upper(evidence, k);
        binding[k] = fixed || (binding[k] && equation->effect[k] > threshold);
        evidence->report->small_multipliers +=
            !fixed && binding[k] &&
            equation->effect[k] <
                most(evidence->result->tolerance, MULTIPLIER_GATHERS * evidence_rounding(evidence));
    }
}

/* A residual r_j can move x_j by r_j / W_j, so it is measured against W_j times the length of x.
 * Returns the size of the squared norm. */
static double check_minimal(const answer_evidence *evidence, stationarity *equation,
                            const bool *binding)
{
    const mnqp_problem *problem = evidence->problem;
    const program *numbers = evidence->numbers;
    double length = 1;
    double heaviest = 0;
    for (int j = 0; j < numbers->columns; j++) {
        double value = evidence->value[j].sum;
        length =
            most(length,
                 problem->weights[j] > 0 ? most(fabs(value), fabs(value - problem->near[j])) : 0);
        heaviest = most(heaviest, problem->weights[j]);
    }
    heaviest = heaviest > 0 ? heaviest : 1;
    double rounding = evidence_rounding(evidence);
    for (int j = 0; j < numbers->columns; j++) {
        exact_sum rest = {0, 0, 0};
        exact_add(&rest, problem->weights[j], evidence->value[j].sum, 0);
        exact_add(&rest, -problem->weights[j], problem->near[j], 0);
        evidence_add_column(&rest, -1, &numbers->q, j, evidence_vector(evidence, MNQP_V));
        double of_rows = -rest.size;
        evidence_add_column(&rest, -1, &numbers->a, j, equation->by_row);
        of_rows += rest.size;
        exact_add(&rest, -1, head_at(equation->by_column, j), tail_at(equation->by_column, j));
        equation->scale[j] = length * (problem->weights[j] > 0 ? problem->weights[j] : heaviest);
        if (!binding[j] && problem->weights[j] > 0 &&
            rounding * of_rows > PROOF_ROUNDING * equation->scale[j]) {
            evidence_note(evidence, CONDITION_MINIMALITY, INFINITY,
                          "the proof leans on rows that only rounding keeps from being dependent",
                          j);
        }
        double doubt = (binding[j] ? NOISE_WIDE : PROOF_DOUBT) * rest.size;
        evidence_note(evidence, CONDITION_MINIMALITY,
                      (fabs(exact_value(&rest)) + doubt) / equation->scale[j],
                      "W (x - near) is not Qv + A'w + s", j);
        /* Q need not be convex in a fixed variable, so its entry of Qx may vary among the optima.
         */
        long_vector v = evidence_vector(evidence, MNQP_V);
        if (program_fixes(numbers, j) && head_at(v, j) + tail_at(v, j) != 0) {
            evidence_note(evidence, CONDITION_MINIMALITY, INFINITY,
                          "v is not 0 on a fixed variable", j);
        }
    }
    return most(evidence->report->norm * evidence->report->norm, heaviest * length * length);
}

static void check_minimal_signs(const answer_evidence *evidence, stationarity *equation,
                                const stationarity *optimality, const bool *binding)
{
    for (int k = 0; k < evidence->items; k++) {
        if (multiplier_of(evidence, equation, k) == 0) {
            continue;
        }
        double bound = selected_bound(evidence, binding[k] ? optimality : equation, k);
        add_to_gap(evidence, equation, k, bound);
        if (!binding[k]) {
            evidence_note(evidence, CONDITION_MINIMALITY,
                          least(relative_slack(evidence, k, bound), equation->effect[k]),
                          "a shorter optimum lies off a constraint that the proof leans on", k);
        }
    }
}

DISPATCHED bool certify_optimal(answer_evidence *evidence)
{
    int columns = evidence->numbers->columns;
    double *scale = POOL_ARRAY(&evidence->pool, double, columns);
    stationarity optimality = {.by_column = evidence_vector(evidence, MNQP_COLUMN_DUALS),
                               .by_row = evidence_vector(evidence, MNQP_ROW_DUALS),
                               .sense = evidence->problem->maximize ? -1 : 1,
                               .scale = scale,
                               .effect = POOL_ARRAY(&evidence->pool, double, evidence->items)};
    stationarity minimality = {.by_column = evidence_vector(evidence, MNQP_S),
                               .by_row = evidence_vector(evidence, MNQP_W),
                               .sense = 1,
                               .scale = scale,
                               .effect = POOL_ARRAY(&evidence->pool, double, evidence->items)};
    exact_sum *gradient = POOL_ARRAY(&evidence->pool, exact_sum, columns);
    bool *binding = POOL_ARRAY(&evidence->pool, bool, evidence->items);
    if (evidence->pool.failed || !certify_feasible(evidence)) {
        return false;
    }
    dual_noise noise = {0, 0};
    double largest = measure_gradient(evidence, gradient);
    check_dual(evidence, &optimality, gradient, largest, &noise);
    measure_effects(evidence, &optimality);
    check_complementarity(evidence, &optimality, binding, &noise);
    keep_clear_multipliers(evidence, &optimality, &noise, binding);
    double size =
        evidence->report->objective_size + FLOOR_OF_GAP * largest * most(evidence->length, 1);
    evidence_note(evidence, CONDITION_COMPLEMENTARITY, fabs(exact_value(&optimality.gap)) / size,
                  "the duality gap is open", -1);

    size = check_minimal(evidence, &minimality, binding);
    measure_effects(evidence, &minimality);
    check_minimal_signs(evidence, &minimality, &optimality, binding);
    evidence_note(evidence, CONDITION_MINIMALITY, fabs(exact_value(&minimality.gap)) / size,
                  "the duality gap of the norm is open", -1);
    return true;
}
