/* Left-looking LDL' on CHOLMOD's supernodes. CHOLMOD's own supernodal code is LL' in double only;
 * this one takes quasi-definite matrices and repairs pivots. Written once for the scalar type
 * `real`; the including file supplies the dense products. */

typedef struct {
    int first, width, height;
    const int *rows;
    real *block; /* height by width */
    real *pivot;
} supernode;

static supernode supernode_at(const kkt_system *kkt, int s)
{
    const factor_analysis *analysis = &kkt->analysis;
    return (supernode){.first = analysis->first[s],
                       .width = analysis->first[s + 1] - analysis->first[s],
                       .height = analysis->row_start[s + 1] - analysis->row_start[s],
                       .rows = analysis->rows + analysis->row_start[s],
                       .block = (real *)kkt->values[PRECISION].factor + analysis->value_start[s],
                       .pivot = (real *)kkt->values[PRECISION].pivot + analysis->first[s]};
}

static real *entry_at(const supernode *node, int row, int column)
{
    return node->block + (size_t)column * (size_t)node->height + (size_t)row;
}

/* A rectangle of a supernode: all rows from `row`, and `depth` columns from `column`. */
typedef struct {
    int row, column, depth;
} block_part;

/* target -= P D P(0:width, :)' for that part P, where width <= UPDATE_WIDTH. */
static void subtract_update(const kkt_system *kkt, const supernode *node, block_part part,
                            int width, real *target, int target_stride)
{
    const real *pivot = node->pivot + part.column;
    real *restrict scaled = kkt->values[PRECISION].scaled;
    for (int j = 0; j < part.depth; j++) {
        const real *column = entry_at(node, part.row, part.column + j);
        for (int i = 0; i < width; i++) {
            scaled[j * width + i] = real_multiply(column[i], pivot[j]);
        }
    }
    block_subtract_product(node->height - part.row, width, part.depth,
                           entry_at(node, part.row, part.column), node->height, scaled, target,
                           target_stride);
}

/* Applies rows `from` to `to` of an earlier supernode, which are columns of `node`. */
static void apply_descendant(const kkt_system *kkt, const supernode *node, const supernode *earlier,
                             int from, int to)
{
    real *update = kkt->values[PRECISION].update;
    for (int row = from; row < to; row += UPDATE_WIDTH) {
        int width = to - row < UPDATE_WIDTH ? to - row : UPDATE_WIDTH;
        int height = earlier->height - row;
        const int *rows = earlier->rows + row;
        block_part part = {row, 0, earlier->width};
        int top = kkt->local_row[rows[0]];
        if (kkt->local_row[rows[height - 1]] - top == height - 1) {
            subtract_update(kkt, earlier, part, width, entry_at(node, top, top), node->height);
            continue;
        }
        memset(update, 0, (size_t)height * (size_t)width * sizeof *update);
        subtract_update(kkt, earlier, part, width, update, height);
        for (int j = 0; j < width; j++) {
            real *restrict target = entry_at(node, 0, rows[j] - node->first);
            const real *source = update + (size_t)j * (size_t)height;
            for (int i = j; i < height; i++) {
                int local = kkt->local_row[rows[i]];
                target[local] = real_add(target[local], source[i]);
            }
        }
    }
}

static void flush_batch(const kkt_system *kkt, const supernode *node, supernode *batch)
{
    if (batch->width > 0) {
        apply_descendant(kkt, node, batch, 0, node->width);
        batch->width = 0;
    }
}

/* A narrow update of a large block only moves that block through the cache. Those that cover most
 * of it are padded to its rows and gathered, to be applied as one product. */
static bool add_to_batch(const kkt_system *kkt, const supernode *node, const supernode *earlier,
                         int from, int to, supernode *batch)
{
    if (!HAS_BLAS || earlier->width > BATCH_WIDTH / 4 || node->width < 16) {
        return false;
    }
    double covered = (double)(earlier->height - from) * (to - from);
    if (covered * (1 + 8.0 / earlier->width) < (double)node->height * node->width) {
        return false;
    }
    if (batch->width + earlier->width > BATCH_WIDTH) {
        flush_batch(kkt, node, batch);
    }
    for (int j = 0; j < earlier->width; j++) {
        real *column = entry_at(batch, 0, batch->width);
        memset(column, 0, (size_t)batch->height * sizeof *column);
        for (int i = from; i < earlier->height; i++) {
            column[kkt->local_row[earlier->rows[i]]] = *entry_at(earlier, i, j);
        }
        batch->pivot[batch->width++] = earlier->pivot[j];
    }
    return true;
}

/* Finishes a few columns that have every update from before them. `mass` is by local row. */
static void factor_narrow(kkt_system *kkt, const supernode *node, int from, int to,
                          double *restrict mass)
{
    const real *pivot = node->pivot;
    const real *inverse = (const real *)kkt->values[PRECISION].inverse + node->first;
    for (int j = from; j < to; j++) {
        real *restrict column = entry_at(node, 0, j);
        for (int earlier = from; earlier < j; earlier++) {
            const real *restrict source = entry_at(node, 0, earlier);
            real weight = real_negate(real_multiply(source[j], pivot[earlier]));
            for (int i = j; i < node->height; i++) {
                column[i] = real_add_product(column[i], weight, source[i]);
            }
        }
        kkt->mass[node->first + j] += mass[j];
        accept_pivot(kkt, node->first + j, column[j]);
        real scale = inverse[j];
        for (int i = j + 1; i < node->height; i++) {
            real entry = real_multiply(column[i], scale);
            mass[i] += fabs(real_value(entry) * real_value(column[i]));
            column[i] = entry;
        }
    }
}

/* Blocks on two levels, so that nearly all the work is in matrix products. */
static bool factor_block(kkt_system *kkt, const supernode *node)
{
    enum { NARROW = 8 };
    double *mass = kkt->values[PRECISION].gathered;
    memset(mass, 0, (size_t)node->height * sizeof *mass);
    for (int from = 0; from < node->width; from += UPDATE_WIDTH) {
        int to = node->width - from < UPDATE_WIDTH ? node->width : from + UPDATE_WIDTH;
        if (from > 0) {
            subtract_update(kkt, node, (block_part){from, 0, from}, to - from,
                            entry_at(node, from, from), node->height);
        }
        for (int j = from; j < to; j += NARROW) {
            int end = to - j < NARROW ? to : j + NARROW;
            if (j > from) {
                subtract_update(kkt, node, (block_part){j, from, j - from}, end - j,
                                entry_at(node, j, j), node->height);
            }
            factor_narrow(kkt, node, j, end, mass);
        }
        if (node->height >= UPDATE_WIDTH && run_must_stop(kkt->run)) {
            return false;
        }
    }
    for (int i = node->width; i < node->height; i++) {
        kkt->mass[node->rows[i]] += mass[i];
    }
    return true;
}

static void load_block(kkt_system *kkt, const supernode *node)
{
    const real *matrix = kkt->values[PRECISION].matrix;
    memset(node->block, 0, (size_t)node->height * (size_t)node->width * sizeof *node->block);
    for (int i = 0; i < node->height; i++) {
        kkt->local_row[node->rows[i]] = i;
    }
    for (int j = 0; j < node->width; j++) {
        int k = node->first + j;
        real *column = entry_at(node, 0, j);
        for (int p = kkt->reduced.start[k]; p < kkt->reduced.start[k + 1]; p++) {
            column[kkt->local_row[kkt->reduced.index[p]]] = matrix[p];
        }
        kkt->mass[k] += fabs(real_value(column[j]));
    }
}

/* Queues supernode s for the one that owns its row `row`. */
static void wait_at_row(kkt_system *kkt, int s, const supernode *node, int row)
{
    kkt->progress[s] = row;
    if (row < node->height) {
        int owner = kkt->supernode_of[node->rows[row]];
        kkt->next_waiting[s] = kkt->waiting[owner];
        kkt->waiting[owner] = s;
    }
}

static void apply_descendants(kkt_system *kkt, int s, const supernode *node)
{
    real pivots[BATCH_WIDTH];
    supernode batch = {.height = node->height,
                       .rows = node->rows,
                       .block = kkt->values[PRECISION].batch,
                       .pivot = pivots};
    for (int e = kkt->waiting[s], next = 0; e >= 0; e = next) {
        supernode earlier = supernode_at(kkt, e);
        int from = kkt->progress[e];
        int to = from;
        while (to < earlier.height && earlier.rows[to] < node->first + node->width) {
            to++;
        }
        if (!add_to_batch(kkt, node, &earlier, from, to, &batch)) {
            apply_descendant(kkt, node, &earlier, from, to);
        }
        next = kkt->next_waiting[e];
        wait_at_row(kkt, e, &earlier, to);
    }
    flush_batch(kkt, node, &batch);
}

static bool factor_supernodes(kkt_system *kkt)
{
    memset(kkt->mass, 0, (size_t)kkt->nodes * sizeof *kkt->mass);
    for (int s = 0; s < kkt->analysis.supernodes; s++) {
        kkt->waiting[s] = -1;
    }
    for (int s = 0; s < kkt->analysis.supernodes; s++) {
        supernode node = supernode_at(kkt, s);
        load_block(kkt, &node);
        apply_descendants(kkt, s, &node);
        if (!factor_block(kkt, &node)) {
            return false;
        }
        wait_at_row(kkt, s, &node, node.width);
    }
    return true;
}

static void forward_supernode(const supernode *node, real *vector, real *restrict local)
{
    for (int i = 0; i < node->height; i++) {
        local[i] = vector[node->rows[i]];
    }
    for (int j = 0; j < node->width; j++) {
        const real *restrict column = entry_at(node, 0, j);
        real weight = real_negate(local[j]);
        for (int i = j + 1; i < node->height; i++) {
            local[i] = real_add_product(local[i], weight, column[i]);
        }
    }
    for (int i = 0; i < node->height; i++) {
        vector[node->rows[i]] = local[i];
    }
}

static void backward_supernode(const supernode *node, const real *inverse, real *vector,
                               real *restrict local)
{
    for (int i = node->width; i < node->height; i++) {
        local[i] = vector[node->rows[i]];
    }
    for (int j = node->width - 1; j >= 0; j--) {
        int k = node->first + j;
        real sum = real_dot(entry_at(node, j + 1, j), local + j + 1, node->height - j - 1);
        local[j] = vector[k] = real_add_product(real_negate(sum), vector[k], inverse[k]);
    }
}

static bool factor(kkt_system *kkt)
{
    if (kkt->analysis.supernodes > 0) {
        return factor_supernodes(kkt);
    }
    factor_columns(kkt);
    return true;
}

static void solve(const kkt_system *kkt)
{
    const factor_values *values = &kkt->values[PRECISION];
    if (kkt->analysis.supernodes == 0) {
        solve_columns(kkt);
    }
    for (int s = 0; s < kkt->analysis.supernodes; s++) {
        supernode node = supernode_at(kkt, s);
        forward_supernode(&node, values->vector, values->gathered);
    }
    for (int s = kkt->analysis.supernodes - 1; s >= 0; s--) {
        supernode node = supernode_at(kkt, s);
        backward_supernode(&node, values->inverse, values->vector, values->gathered);
    }
}

static const kkt_kernels KERNELS = {sizeof(real), assemble, factor, reduce, solve, expand};
