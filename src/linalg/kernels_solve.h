/* Solves with L D L'. The thin columns are one loop over their entries, which has no branch to
 * mispredict. */

/* vector[to[p]] -= factor[p] vector[from[p]] */
static inline void substitute(real *vector, const real *factor, const int *to, const int *from,
                              int p)
{
    vector[to[p]] = real_add_product(vector[to[p]], real_negate(factor[p]), vector[from[p]]);
}

/* sum = the first `depth` columns of a strip times x. Two sums hide the latency of one. */
static inline void multiply_strip(const real *strip, const real *x, int depth, real sum[STRIP])
{
    UNROLLED
    for (int i = 0; i < STRIP; i += LANES) {
        pack even = pack_of(real_of(0));
        pack odd = even;
        int k = 0;
        for (; k + 1 < depth; k += 2) {
            even = pack_accumulate(even, pack_load(strip + k * STRIP + i), pack_of(x[k]));
            odd = pack_accumulate(odd, pack_load(strip + (k + 1) * STRIP + i), pack_of(x[k + 1]));
        }
        if (k < depth) {
            even = pack_accumulate(even, pack_load(strip + k * STRIP + i), pack_of(x[k]));
        }
        pack_store(sum + i, pack_subtract(pack_subtract(pack_of(real_of(0)), even), odd));
    }
}

static void forward_supernode(const dense_block *node, real *vector)
{
    const real *x = vector + node->first;
    for (int row = 0; row < node->height; row += STRIP) {
        const real *strip = entry_at(node, row, 0);
        const int *rows = node->rows + row;
        real sum[STRIP];
        multiply_strip(strip, x, row < node->width ? row : node->width, sum);
        if (row >= node->width) {
            UNROLLED
            for (int i = 0; i < STRIP; i++) {
                vector[rows[i]] = real_add(vector[rows[i]], sum[i]);
            }
            continue;
        }
        real local[STRIP];
        UNROLLED
        for (int i = 0; i < STRIP; i++) {
            local[i] = real_add(vector[rows[i]], sum[i]);
        }
        UNROLLED
        for (int j = 0; j < STRIP - 1; j++) {
            if (row + j < node->width) {
                real weight = real_negate(local[j]);
                UNROLLED
                for (int i = j + 1; i < STRIP; i++) {
                    local[i] = real_add_product(local[i], weight, strip[(row + j) * STRIP + i]);
                }
            }
        }
        UNROLLED
        for (int i = 0; i < STRIP; i++) {
            vector[rows[i]] = local[i];
        }
    }
}

/* Finishes the node's own unknowns in a strip. `sums` has their products with the later strips. */
static inline void backward_own_strip(const dense_block *node, int row, const pack *sums,
                                      real local[STRIP], real *vector)
{
    const real *triangle = entry_at(node, row, row);
    UNROLLED
    for (int j = STRIP - 1; j >= 0; j--) {
        if (row + j < node->width) {
            real value = real_add(local[j], real_negate(pack_sum(sums[row + j])));
            UNROLLED
            for (int i = STRIP - 1; i > j; i--) {
                value = real_add_product(value, real_negate(triangle[j * STRIP + i]), local[i]);
            }
            vector[node->first + row + j] = local[j] = value;
        }
    }
}

static void backward_supernode(const dense_block *node, real *vector)
{
    pack sums[WIDEST];
    for (int j = 0; j < node->width; j++) {
        sums[j] = pack_of(real_of(0));
    }
    for (int row = whole_strips(node->height) - STRIP; row >= 0; row -= STRIP) {
        real local[STRIP];
        UNROLLED
        for (int i = 0; i < STRIP; i++) {
            local[i] = vector[node->rows[row + i]];
        }
        if (row < node->width) {
            backward_own_strip(node, row, sums, local, vector);
        }
        const real *strip = entry_at(node, row, 0);
        pack x[PACKS];
        UNROLLED
        for (int p = 0; p < PACKS; p++) {
            x[p] = pack_load(local + p * LANES);
        }
        for (int j = (row < node->width ? row : node->width) - 1; j >= 0; j--) {
            UNROLLED
            for (int p = 0; p < PACKS; p++) {
                sums[j] = pack_accumulate(sums[j], pack_load(strip + j * STRIP + p * LANES), x[p]);
            }
        }
    }
}

static void solve(const kkt_system *kkt)
{
    const factor_layout *layout = &kkt->layout;
    const real *factor = kkt->values[PRECISION].factor;
    const real *inverse = kkt->values[PRECISION].inverse;
    real *vector = kkt->values[PRECISION].vector;
    const int *row = layout->row;
    const int *column = layout->thin_column;
    int thin_entries = layout->thin_start[layout->thin];
    for (int p = 0; p < thin_entries; p++) {
        substitute(vector, factor, row, column, p);
    }
    for (int s = 0; s < layout->supernodes; s++) {
        dense_block node = block_of(kkt, s);
        forward_supernode(&node, vector);
    }
    for (int k = 0; k < kkt->nodes; k++) {
        vector[k] = real_multiply(vector[k], inverse[k]);
    }
    vector[kkt->nodes] = real_of(0);
    for (int s = layout->supernodes - 1; s >= 0; s--) {
        dense_block node = block_of(kkt, s);
        backward_supernode(&node, vector);
    }
    for (int p = thin_entries - 1; p >= 0; p--) {
        substitute(vector, factor, column, row, p);
    }
}
