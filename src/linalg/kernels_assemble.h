/* Forms the reduced matrix in the place of its factor, and takes vectors to it and back. The
 * diagonal is kept apart, in `pivot`. Long eliminated columns are left to the supernodes. */

/* Calls function(arguments, length), with a constant for each of the commonest lengths. */
#define WITH_LENGTH(length, function, ...)                                                         \
    ((length) == 1   ? function(__VA_ARGS__, 1)                                                    \
     : (length) == 2 ? function(__VA_ARGS__, 2)                                                    \
     : (length) == 3 ? function(__VA_ARGS__, 3)                                                    \
     : (length) == 4 ? function(__VA_ARGS__, 4)                                                    \
                     : function(__VA_ARGS__, length))

static real column_diagonal(const kkt_system *kkt, int j, const double *diagonal)
{
    int p = kkt->q_diagonal[j];
    return p < 0 ? real_of(diagonal[j]) : real_add(real_of(diagonal[j]), real_of(kkt->q->value[p]));
}

static void weigh(kkt_system *kkt, const double *diagonal)
{
    real *scale = kkt->values[PRECISION].eliminated_scale;
    real *pivot = kkt->values[PRECISION].pivot;
    for (int e = 0; e < kkt->dropped.columns; e++) {
        int j = kkt->eliminated[e];
        scale[e] = PRECISION > 0 && diagonal[j] == INFINITY
                       ? real_of(0)
                       : real_reciprocal(column_diagonal(kkt, j, diagonal));
    }
    for (int k = 0; k < kkt->nodes; k++) {
        int u = kkt->unknown[k];
        bool held = diagonal[u] == INFINITY;
        bool is_row = u >= kkt->columns;
        kkt->sign[k] = held ? 0 : is_row ? 1 : -1;
        pivot[k] = held     ? real_of(0)
                   : is_row ? real_of(diagonal[u])
                            : real_negate(column_diagonal(kkt, u, diagonal));
    }
}

/* Adds the run's share of A_E D A_E', and returns the targets of the next run. */
SPECIALISED const int *add_products(const kkt_system *kkt, column_run run, const int *target,
                                    int length)
{
    const factor_values *values = &kkt->values[PRECISION];
    const real *scale = values->eliminated_scale;
    real *restrict factor = values->factor;
    real *restrict pivot = values->pivot;
    const int *index = kkt->dropped.index + kkt->dropped.start[run.first];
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

static void assemble(kkt_system *kkt)
{
    real *factor = kkt->values[PRECISION].factor;
    real *pivot = kkt->values[PRECISION].pivot;
    memset(factor, 0, (size_t)kkt->layout.values * sizeof *factor);
    for (int p = 0; p < kkt->kept_entries; p++) {
        factor[kkt->kept_target[p]] = real_of(kkt->kept_value[p]);
    }
    const int *target = kkt->short_target;
    for (int r = 0; r < kkt->runs; r++) {
        column_run run = kkt->column_runs[r];
        target = WITH_LENGTH(run.length, add_products, kkt, run, target);
    }
    for (int k = 0; k < kkt->nodes; k++) {
        pivot[k] = real_add_product(pivot[k], pivot[k], real_of(DIAGONAL_LIFT));
        kkt->mass[k] = fabs(real_value(pivot[k]));
    }
}

/* The right side of a held unknown need not be finite. */
static inline double unless_held(double value, double weight)
{
    return weight != 0 ? value : 0;
}

SPECIALISED void reduce_run(const kkt_system *kkt, column_run run, const double *right, int length)
{
    const real *scale = kkt->values[PRECISION].eliminated_scale;
    real *restrict vector = kkt->values[PRECISION].vector;
    const int *index = kkt->dropped.index + kkt->dropped.start[run.first];
    const double *value = kkt->dropped.value + kkt->dropped.start[run.first];
    for (int e = run.first; e < run.end; e++, index += length, value += length) {
        real weight =
            real_scale(scale[e], unless_held(right[kkt->eliminated[e]], real_value(scale[e])));
        for (int a = 0; a < length; a++) {
            vector[index[a]] = real_add_product(vector[index[a]], weight, real_of(value[a]));
        }
    }
}

/* The right-hand side of the reduced system: g + A_E D f_E on the rows, f on the kept columns. */
static void reduce(const kkt_system *kkt, const double *right)
{
    real *vector = kkt->values[PRECISION].vector;
    for (int k = 0; k < kkt->nodes; k++) {
        vector[k] = real_of(unless_held(right[kkt->unknown[k]], kkt->sign[k]));
    }
    for (int r = 0; r < kkt->runs; r++) {
        WITH_LENGTH(kkt->column_runs[r].length, reduce_run, kkt, kkt->column_runs[r], right);
    }
    for (int e = kkt->short_columns; e < kkt->dropped.columns; e++) {
        reduce_run(kkt, (column_run){e, e + 1, 0}, right, column_length(&kkt->dropped, e));
    }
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
        *x = unless_held(real_value(real_multiply(sum, scale[e])), real_value(scale[e]));
    }
}

/* x_E = D (A_E'y - f_E); the other unknowns are nodes. */
static void expand(const kkt_system *kkt, double *unknowns)
{
    const real *vector = kkt->values[PRECISION].vector;
    for (int r = 0; r < kkt->runs; r++) {
        WITH_LENGTH(kkt->column_runs[r].length, expand_run, kkt, kkt->column_runs[r], unknowns);
    }
    for (int e = kkt->short_columns; e < kkt->dropped.columns; e++) {
        expand_run(kkt, (column_run){e, e + 1, 0}, unknowns, column_length(&kkt->dropped, e));
    }
    for (int k = 0; k < kkt->nodes; k++) {
        unknowns[kkt->unknown[k]] = real_value(vector[k]);
    }
}
