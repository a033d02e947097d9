/* Forms the reduced matrix, and takes vectors to it and back. Written once for the scalar type
 * `real`, which the including file defines with its operations. */

static void scale_eliminated(kkt_system *kkt, const double *diagonal, real *scale)
{
    for (int j = 0; j < kkt->columns; j++) {
        if (kkt->place[j] < 0 && diagonal[j] < INFINITY) {
            double curvature = kkt->q_diagonal[j] < 0 ? 0 : kkt->q->value[kkt->q_diagonal[j]];
            scale[j] = real_reciprocal(real_add(real_of(curvature), real_of(diagonal[j])));
        } else {
            scale[j] = real_of(0);
        }
    }
}

/* The last entry of an eliminated column adds only to the diagonal. Taking those in the order of
 * the columns spares the rows that come last a scattered pass over all of them. */
static void start_diagonal(const kkt_system *kkt, const real *scale, real *diagonal)
{
    const csc_matrix *dropped = &kkt->dropped;
    for (int k = 0; k < kkt->nodes; k++) {
        diagonal[k] = real_of(0);
    }
    for (int j = 0; j < kkt->columns; j++) {
        int p = dropped->start[j + 1] - 1;
        if (p >= dropped->start[j] && !(HAS_BLAS && kkt->in_panel[j])) {
            real weight = real_scale(scale[j], dropped->value[p]);
            real *sum = &diagonal[dropped->index[p]];
            *sum = real_add_product(*sum, weight, real_of(dropped->value[p]));
        }
    }
}

/* sum += column k of the lower triangle of A_E D A_E', without the panel if BLAS has that. */
static void add_products(const kkt_system *kkt, int k, const real *scale, real *restrict sum)
{
    const csc_matrix *dropped = &kkt->dropped;
    const row_links *links = &kkt->dropped_rows;
    for (int link = links->start[k]; link < links->start[k + 1]; link++) {
        int j = links->column[link];
        if (real_value(scale[j]) == 0 || (HAS_BLAS && kkt->in_panel[j])) {
            continue;
        }
        int first = links->position[link];
        int end = dropped->start[j + 1];
        real weight = real_scale(scale[j], dropped->value[first]);
        for (int p = first; p < end; p++) {
            int i = dropped->index[p];
            sum[i] = real_add_product(sum[i], weight, real_of(dropped->value[p]));
        }
    }
}

static void add_panel_column(const kkt_system *kkt, int k, real *sum)
{
    int row = kkt->unknown[k] - kkt->columns;
    for (int other = 0; row >= 0 && other < kkt->rows; other++) {
        int i = kkt->place[kkt->columns + other];
        if (i >= k) {
            size_t low = (size_t)(other < row ? other : row);
            size_t high = (size_t)(other < row ? row : other);
            sum[i] = real_add(sum[i], real_of(kkt->panel_product[low * (size_t)kkt->rows + high]));
        }
    }
}

static real own_diagonal(const kkt_system *kkt, int unknown, double entry)
{
    if (unknown >= kkt->columns) {
        return real_of(entry);
    }
    int p = kkt->q_diagonal[unknown];
    return real_add(real_of(-entry), real_of(p < 0 ? 0 : -kkt->q->value[p]));
}

/* Each diagonal entry is lifted by a few rounding errors, which keeps the pivot of a dependent row
 * from turning negative and spoiling those after it. */
static void assemble(kkt_system *kkt, const double *diagonal)
{
    const factor_values *values = &kkt->values[PRECISION];
    const csc_matrix *reduced = &kkt->reduced;
    real *matrix = values->matrix;
    real *sum = values->vector;
    scale_eliminated(kkt, diagonal, values->eliminated_scale);
    bool panel = HAS_BLAS && kkt->panel_columns > 0;
    real *started = values->pivot; /* free until the factorisation */
    start_diagonal(kkt, values->eliminated_scale, started);
    if (panel) {
        kkt_multiply_panel(kkt);
    }
    for (int k = 0; k < kkt->nodes; k++) {
        kkt->held[k] = diagonal[kkt->unknown[k]] == INFINITY;
        sum[k] = real_of(0);
    }
    for (int k = 0; k < kkt->nodes; k++) {
        int unknown = kkt->unknown[k];
        bool held = kkt->held[k];
        if (!held) {
            sum[k] = real_add(started[k], own_diagonal(kkt, unknown, diagonal[unknown]));
            add_products(kkt, k, values->eliminated_scale, sum);
        }
        if (panel && !held) {
            add_panel_column(kkt, k, sum);
        }
        sum[k] = real_add_product(sum[k], sum[k], real_of(DIAGONAL_LIFT));
        for (int p = reduced->start[k]; p < reduced->start[k + 1]; p++) {
            int i = reduced->index[p];
            matrix[p] =
                held || kkt->held[i] ? real_of(0) : real_add(sum[i], real_of(reduced->value[p]));
            sum[i] = real_of(0);
        }
        if (held) {
            matrix[reduced->start[k]] = real_of(unknown < kkt->columns ? -1 : 1);
        }
    }
}

/* The right-hand side of the reduced system: g + A_E D f_E on the rows, f on the kept columns. */
static void reduce(const kkt_system *kkt, const double *right)
{
    const csc_matrix *dropped = &kkt->dropped;
    const real *scale = kkt->values[PRECISION].eliminated_scale;
    real *restrict vector = kkt->values[PRECISION].vector;
    for (int k = 0; k < kkt->nodes; k++) {
        vector[k] = real_of(right[kkt->unknown[k]]);
    }
    for (int j = 0; j < kkt->columns; j++) {
        if (real_value(scale[j]) != 0) {
            real weight = real_scale(scale[j], right[j]);
            for (int p = dropped->start[j]; p < dropped->start[j + 1]; p++) {
                int i = dropped->index[p];
                vector[i] = real_add_product(vector[i], weight, real_of(dropped->value[p]));
            }
        }
    }
    for (int k = 0; k < kkt->nodes; k++) {
        vector[k] = kkt->held[k] ? real_of(0) : vector[k];
    }
}

/* x_E = D (A_E'y - f_E); the other unknowns are nodes. */
static void expand(const kkt_system *kkt, double *unknowns)
{
    const csc_matrix *dropped = &kkt->dropped;
    const real *scale = kkt->values[PRECISION].eliminated_scale;
    const real *vector = kkt->values[PRECISION].vector;
    for (int j = 0; j < kkt->columns; j++) {
        if (real_value(scale[j]) == 0) {
            unknowns[j] = 0;
            continue;
        }
        real sum = real_of(-unknowns[j]);
        for (int p = dropped->start[j]; p < dropped->start[j + 1]; p++) {
            sum = real_add_product(sum, vector[dropped->index[p]], real_of(dropped->value[p]));
        }
        unknowns[j] = real_value(real_multiply(sum, scale[j]));
    }
    for (int k = 0; k < kkt->nodes; k++) {
        unknowns[kkt->unknown[k]] = real_value(vector[k]);
    }
}
