/* Left-looking LDL' column by column, for factors too sparse for dense blocks. Written once for
 * the scalar type `real`. */

static const double PIVOT_REPAIR = 1e3, LEAST_PIVOT = 1e-200; /* whose inverse is finite */

/* A pivot of a quasi-definite matrix has a known sign. One that has the other sign, or is no
 * larger than the rounding error of the sum that made it, is replaced by one safely above that
 * error: that regularises just the directions which this precision cannot resolve. */
static void accept_pivot(kkt_system *kkt, int k, real pivot)
{
    bool is_column = kkt->unknown[k] < kkt->columns;
    double sign = is_column ? -1 : 1;
    double size = sign * real_value(pivot);
    double least = PIVOT_NOISE * kkt->mass[k];
    if (!(size > least)) {
        if (is_column && !(size > 0) && kkt->indefinite_column < 0) {
            kkt->indefinite_column = kkt->unknown[k];
        }
        pivot = real_of(sign * larger(PIVOT_REPAIR * larger(fabs(size), least), LEAST_PIVOT));
    }
    ((real *)kkt->values[PRECISION].pivot)[k] = pivot;
    ((real *)kkt->values[PRECISION].inverse)[k] = real_reciprocal(pivot);
}

/* sum -= L(k:, j) d_j L(k, j) over the earlier columns j. Returns the mass of the pivot's terms. */
static double subtract_earlier_columns(const kkt_system *kkt, int k, real *restrict sum)
{
    const csc_matrix *lower = &kkt->lower;
    const row_links *links = &kkt->lower_rows;
    const real *factor = kkt->values[PRECISION].factor;
    const real *pivot = kkt->values[PRECISION].pivot;
    real diagonal = sum[k];
    double mass = fabs(real_value(diagonal));
    for (int link = links->start[k]; link < links->start[k + 1]; link++) {
        int j = links->column[link];
        int first = links->position[link];
        if (real_value(factor[first]) == 0) {
            continue;
        }
        real weight = real_negate(real_multiply(factor[first], pivot[j]));
        diagonal = real_add_product(diagonal, weight, factor[first]);
        mass += fabs(real_value(weight) * real_value(factor[first]));
        int end = lower->start[j + 1];
        for (int p = first + 1; p < end; p++) {
            sum[lower->index[p]] = real_add_product(sum[lower->index[p]], weight, factor[p]);
        }
    }
    sum[k] = diagonal;
    return mass;
}

static void factor_columns(kkt_system *kkt)
{
    const factor_values *values = &kkt->values[PRECISION];
    const csc_matrix *lower = &kkt->lower;
    const real *matrix = values->matrix;
    real *factor = values->factor;
    real *sum = values->vector; /* all zero, as the assembly left it */
    for (int k = 0; k < kkt->nodes; k++) {
        for (int p = kkt->reduced.start[k]; p < kkt->reduced.start[k + 1]; p++) {
            sum[kkt->reduced.index[p]] = matrix[p];
        }
        kkt->mass[k] = subtract_earlier_columns(kkt, k, sum);
        accept_pivot(kkt, k, sum[k]);
        real inverse = ((const real *)values->inverse)[k];
        for (int p = lower->start[k]; p < lower->start[k + 1]; p++) {
            factor[p] = real_multiply(sum[lower->index[p]], inverse);
            sum[lower->index[p]] = real_of(0);
        }
    }
}

static void solve_columns(const kkt_system *kkt)
{
    const factor_values *values = &kkt->values[PRECISION];
    const int *start = kkt->lower.start;
    const int *index = kkt->lower.index;
    const real *factor = values->factor;
    const real *inverse = values->inverse;
    real *restrict vector = values->vector;
    for (int k = 0; k < kkt->nodes; k++) {
        real weight = real_negate(vector[k]);
        for (int p = start[k]; p < start[k + 1]; p++) {
            vector[index[p]] = real_add_product(vector[index[p]], weight, factor[p]);
        }
    }
    for (int k = kkt->nodes - 1; k >= 0; k--) {
        /* The nearest row comes last, since its value is the one just computed. */
        real sum = real_negate(real_multiply(vector[k], inverse[k]));
        for (int p = start[k + 1] - 1; p >= start[k]; p--) {
            sum = real_add_product(sum, vector[index[p]], factor[p]);
        }
        vector[k] = real_negate(sum);
    }
}
