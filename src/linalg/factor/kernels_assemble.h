/* Forms the reduced matrix in the place of its factor, and takes vectors to it and back. The
 * diagonal is kept apart, in `pivot`. Long eliminated columns are left to the supernodes. */

static real column_diagonal(const kkt_system *kkt, int j, const double *diagonal)
{
    int p = kkt->q_diagonal[j];
    return p < 0 ? real_of(diagonal[j]) : real_add(real_of(diagonal[j]), real_of(kkt->q->value[p]));
}

static void weigh_part(void *context, int part, int member)
{
    const kkt_system *kkt = ((const kernel_call *)context)->kkt;
    const double *diagonal = ((const kernel_call *)context)->input;
    real *scale = kkt->values[PRECISION].eliminated_scale;
    real *pivot = kkt->values[PRECISION].pivot;
    (void)member;
    for (int e = kkt->first_dropped[part]; e < kkt->first_dropped[part + 1]; e++) {
        int j = kkt->eliminated[e];
        scale[e] = PRECISION > 0 && diagonal[j] == INFINITY
                       ? real_of(0)
                       : real_reciprocal(column_diagonal(kkt, j, diagonal));
    }
    for (int which = 0; which < NODE_RANGES; which++) {
        team_range range = node_range(&kkt->layout, part, which);
        for (int k = range.from; k < range.to; k++) {
            int u = kkt->unknown[k];
            bool held = diagonal[u] == INFINITY;
            real own = u >= kkt->columns ? real_of(diagonal[u])
                                         : real_negate(column_diagonal(kkt, u, diagonal));
            kkt->sign[k] = held ? 0 : 2 * (u >= kkt->columns) - 1;
            pivot[k] = held ? real_of(0) : own;
        }
    }
}

static void weigh(kkt_system *kkt, const double *diagonal)
{
    team_run(kkt->team, kkt->layout.parts, weigh_part, &(kernel_call){kkt, diagonal, NULL});
}

/* Adds the run's share of A_E D A_E', and returns the targets of the next run. */
SPECIALISED const int *add_products(const kkt_system *kkt, column_run run, const int *target,
                                    int length)
{
    const factor_values *values = &kkt->values[PRECISION];
    const real *scale = values->eliminated_scale;
    real *restrict factor = values->factor;
    real *restrict pivot = values->pivot;
    const int *index = kkt->dropped_slot + kkt->dropped.start[run.first];
    const double *value = kkt->dropped.value + kkt->dropped.start[run.first];
    for (int e = run.first; e < run.end; e++, index += length, value += length) {
        for (int a = 0; a < length; a++) {
            real weight = real_scale(scale[e], value[a]);
            pivot[index[a]] = real_add_product(pivot[index[a]], weight, real_of(value[a]));
            for (int b = a + 1; b < length; b++, target++) {
                factor[*target] = real_add_product(factor[*target], weight, real_of(value[b]));
            }
        }
    }
    return target;
}

static void clear_range(void *context, team_range range)
{
    memset((real *)context + range.from, 0, (size_t)(range.to - range.from) * sizeof(real));
}

/* The first touch of a large factor takes seconds. False if the run is stopped meanwhile. */
static bool clear_factor(kkt_system *kkt)
{
    enum { CLEARED_PER_POLL = 1 << 22 };
    real *factor = kkt->values[PRECISION].factor;
    int left = (int)kkt->layout.values + kkt->spills;
    for (; left > CLEARED_PER_POLL; left -= CLEARED_PER_POLL, factor += CLEARED_PER_POLL) {
        if (run_must_stop(kkt->run)) {
            return false;
        }
        team_for(kkt->team, CLEARED_PER_POLL, clear_range, factor);
    }
    team_for(kkt->team, left, clear_range, factor);
    return true;
}

static void place_kept_range(void *context, team_range range)
{
    const kkt_system *kkt = context;
    real *factor = kkt->values[PRECISION].factor;
    for (int p = range.from; p < range.to; p++) {
        factor[kkt->kept_target[p]] = real_of(kkt->kept_value[p]);
    }
}

static void lift_diagonal(const kkt_system *kkt, int from, int to)
{
    real *pivot = kkt->values[PRECISION].pivot;
    for (int k = from; k < to; k++) {
        pivot[k] = real_add_product(pivot[k], pivot[k], real_of(DIAGONAL_LIFT));
        kkt->mass[k] = fabs(real_value(pivot[k]));
    }
}

static void assemble_part(void *context, int part, int member)
{
    const kkt_system *kkt = context;
    const factor_layout *layout = &kkt->layout;
    const int *target = kkt->short_pairs.target + kkt->short_pairs.first[part];
    (void)member;
    for (int r = kkt->runs.first[part]; r < kkt->runs.first[part + 1]; r++) {
        column_run run = kkt->runs.run[r];
        if (run.length <= SHORT_MOST) {
            target = WITH_LENGTH(run.length, add_products, kkt, run, target);
        }
    }
    lift_diagonal(kkt, layout->first_thin[part], layout->first_thin[part + 1]);
    lift_diagonal(kkt, layout->first_thick[part], layout->first_thick[part + 1]);
    lift_diagonal(kkt, layout_slot(layout, layout->trunk, part),
                  layout_slot(layout, layout->nodes, part));
}

static void assemble(kkt_system *kkt)
{
    team_for(kkt->team, kkt->kept_entries, place_kept_range, kkt);
    team_run(kkt->team, kkt->layout.parts, assemble_part, kkt);
}

SPECIALISED void reduce_run(const kkt_system *kkt, column_run run, const double *right, int length)
{
    const real *scale = kkt->values[PRECISION].eliminated_scale;
    real *restrict vector = kkt->values[PRECISION].vector;
    const int *index = kkt->dropped_slot + kkt->dropped.start[run.first];
    const double *value = kkt->dropped.value + kkt->dropped.start[run.first];
    for (int e = run.first; e < run.end; e++, index += length, value += length) {
        real weight =
            real_scale(scale[e], unless(real_value(scale[e]) == 0, right[kkt->eliminated[e]]));
        for (int a = 0; a < length; a++) {
            vector[index[a]] = real_add_product(vector[index[a]], weight, real_of(value[a]));
        }
    }
}

static void reduce_part(void *context, int part, int member)
{
    const kkt_system *kkt = ((const kernel_call *)context)->kkt;
    const double *right = ((const kernel_call *)context)->input;
    real *vector = kkt->values[PRECISION].vector;
    (void)member;
    for (int which = 0; which < NODE_RANGES; which++) {
        team_range range = node_range(&kkt->layout, part, which);
        for (int k = range.from; k < range.to; k++) {
            vector[k] = real_of(unless(kkt->sign[k] == 0, right[kkt->unknown[k]]));
        }
    }
    for (int r = kkt->runs.first[part]; r < kkt->runs.first[part + 1]; r++) {
        WITH_LENGTH(kkt->runs.run[r].length, reduce_run, kkt, kkt->runs.run[r], right);
    }
}

/* The right-hand side of the reduced system: g + A_E D f_E on the rows, f on the kept columns. That
 * of a held unknown is not used, and need not be finite. */
static void reduce(const kkt_system *kkt, const double *right)
{
    team_run(kkt->team, kkt->layout.parts, reduce_part, &(kernel_call){kkt, right, NULL});
    fold_slots(&kkt->layout, kkt->values[PRECISION].vector);
}

SPECIALISED void expand_run(const kkt_system *kkt, column_run run, double *restrict unknowns,
                            int length)
{
    const real *scale = kkt->values[PRECISION].eliminated_scale;
    const real *vector = kkt->values[PRECISION].vector;
    const int *index = kkt->dropped.index + kkt->dropped.start[run.first];
    const double *value = kkt->dropped.value + kkt->dropped.start[run.first];
    for (int e = run.first; e < run.end; e++, index += length, value += length) {
        double *x = &unknowns[kkt->eliminated[e]];
        real sum = real_of(-*x);
        for (int a = 0; a < length; a++) {
            sum = real_add_product(sum, vector[index[a]], real_of(value[a]));
        }
        *x = unless(real_value(scale[e]) == 0, real_value(real_multiply(sum, scale[e])));
    }
}

static void expand_part(void *context, int part, int member)
{
    const kkt_system *kkt = ((const kernel_call *)context)->kkt;
    double *unknowns = ((const kernel_call *)context)->output;
    const real *vector = kkt->values[PRECISION].vector;
    (void)member;
    for (int r = kkt->runs.first[part]; r < kkt->runs.first[part + 1]; r++) {
        WITH_LENGTH(kkt->runs.run[r].length, expand_run, kkt, kkt->runs.run[r], unknowns);
    }
    for (int which = 0; which < NODE_RANGES; which++) {
        team_range range = node_range(&kkt->layout, part, which);
        for (int k = range.from; k < range.to; k++) {
            unknowns[kkt->unknown[k]] = real_value(vector[k]);
        }
    }
}

/* x_E = D (A_E'y - f_E); the other unknowns are nodes. */
static void expand(const kkt_system *kkt, double *unknowns)
{
    team_run(kkt->team, kkt->layout.parts, expand_part, &(kernel_call){kkt, NULL, unknowns});
}
