/* Solves with L D L': forwards through the parts, both ways through the trunk, and back. */

SPECIALISED void forward_run(const kkt_system *kkt, column_run run, int length)
{
    int start = kkt->layout.thin_start[run.first];
    const real *column = (const real *)kkt->values[PRECISION].factor + start;
    const int *slot = kkt->layout.slot + start;
    real *restrict vector = kkt->values[PRECISION].vector;
    for (int k = run.first; k < run.end; k++, column += length, slot += length) {
        real weight = real_negate(vector[k]);
        for (int a = 0; a < length; a++) {
            vector[slot[a]] = real_add_product(vector[slot[a]], weight, column[a]);
        }
    }
}

/* The nearest row comes last, since its value is the latest. */
SPECIALISED void backward_run(const kkt_system *kkt, column_run run, int length)
{
    int end = kkt->layout.thin_start[run.end];
    const real *column = (const real *)kkt->values[PRECISION].factor + end;
    const int *row = kkt->layout.row + end;
    const real *inverse = kkt->values[PRECISION].inverse;
    real *restrict vector = kkt->values[PRECISION].vector;
    for (int k = run.end - 1; k >= run.first; k--) {
        column -= length;
        row -= length;
        real sum = real_multiply(vector[k], inverse[k]);
        for (int a = length - 1; a >= 0; a--) {
            sum = real_add_product(sum, real_negate(column[a]), vector[row[a]]);
        }
        vector[k] = sum;
    }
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
            odd = pack_accumulate(odd, pack_load(strip + (k + 1) * STRIP + i),
                                  pack_of(real_negate(x[k + 1])));
        }
        if (k < depth) {
            even = pack_accumulate(even, pack_load(strip + k * STRIP + i), pack_of(x[k]));
        }
        pack_store(sum + i, pack_subtract(even, odd));
    }
}

/* Whether the strip's rows are consecutive, so that whole registers can be moved. */
static inline bool is_consecutive(const dense_block *node, int row)
{
    return row + STRIP <= node->height &&
           node->rows[row + STRIP - 1] - node->rows[row] == STRIP - 1;
}

/* `sum` has the products of the strip's rows with the columns before them. */
static inline void forward_own_strip(const dense_block *node, int row, const real sum[STRIP],
                                     real *vector)
{
    const real *triangle = entry_at(node, row, row);
    const int *rows = node->rows + row;
    real local[STRIP];
    UNROLLED
    for (int i = 0; i < STRIP; i++) {
        local[i] = real_add(vector[rows[i]], real_negate(sum[i]));
    }
    UNROLLED
    for (int j = 0; j < STRIP - 1; j++) {
        if (row + j < node->width) {
            real weight = real_negate(local[j]);
            UNROLLED
            for (int i = j + 1; i < STRIP; i++) {
                local[i] = real_add_product(local[i], weight, triangle[j * STRIP + i]);
            }
        }
    }
    UNROLLED
    for (int i = 0; i < STRIP; i++) {
        vector[rows[i]] = local[i];
    }
}

/* For the strips of the rows `from` to `to`. */
static inline void forward_strips(const dense_block *node, int from, int to, real *vector)
{
    const real *x = vector + node->first;
    for (int row = from; row < to; row += STRIP) {
        const int *rows = node->rows + row;
        real sum[STRIP];
        multiply_strip(entry_at(node, row, 0), x, row < node->width ? row : node->width, sum);
        if (row < node->width) {
            forward_own_strip(node, row, sum, vector);
        } else if (is_consecutive(node, row)) {
            subtract_strip(vector + rows[0], sum);
        } else {
            UNROLLED
            for (int i = 0; i < STRIP; i++) {
                vector[rows[i]] = real_add(vector[rows[i]], real_negate(sum[i]));
            }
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

/* For the strips of the rows `from` to `to`, whose products with the columns are left in `sums`. */
static inline void backward_strips(const dense_block *node, int from, int to, real *vector,
                                   pack *restrict sums)
{
    for (int j = 0; j < node->width; j++) {
        sums[j] = pack_of(real_of(0));
    }
    for (int row = whole_strips(to) - STRIP; row >= from; row -= STRIP) {
        real local[STRIP];
        const real *known = vector + node->rows[row];
        if (row < node->width || !is_consecutive(node, row)) {
            UNROLLED
            for (int i = 0; i < STRIP; i++) {
                local[i] = vector[node->rows[row + i]];
            }
            known = local;
        }
        if (row < node->width) {
            backward_own_strip(node, row, sums, local, vector);
        }
        const real *strip = entry_at(node, row, 0);
        pack x[PACKS];
        UNROLLED
        for (int p = 0; p < PACKS; p++) {
            x[p] = pack_load(known + p * LANES);
        }
        for (int j = (row < node->width ? row : node->width) - 1; j >= 0; j--) {
            UNROLLED
            for (int p = 0; p < PACKS; p++) {
                sums[j] = pack_accumulate(sums[j], pack_load(strip + j * STRIP + p * LANES), x[p]);
            }
        }
    }
}

static void divide_by_pivots(const kkt_system *kkt, team_range range)
{
    const real *inverse = kkt->values[PRECISION].inverse;
    real *restrict vector = kkt->values[PRECISION].vector;
    for (int k = range.from; k < range.to; k++) {
        vector[k] = real_multiply(vector[k], inverse[k]);
    }
}

static void forward_part(void *context, int part, int member)
{
    const kkt_system *kkt = ((const kernel_call *)context)->kkt;
    const factor_layout *layout = &kkt->layout;
    const run_list *runs = &layout->thin_runs;
    (void)member;
    for (int r = runs->first[part]; r < runs->first[part + 1]; r++) {
        WITH_LENGTH(runs->run[r].length, forward_run, kkt, runs->run[r]);
    }
    for (int s = layout->first_super[part]; s < layout->first_super[part + 1]; s++) {
        dense_block node = block_of(kkt, s);
        node.rows = layout->slot + layout->super[s].row_start;
        forward_strips(&node, 0, node.height, kkt->values[PRECISION].vector);
    }
    divide_by_pivots(kkt, node_range(layout, part, THICK_NODES));
}

static void backward_part(void *context, int part, int member)
{
    const kkt_system *kkt = ((const kernel_call *)context)->kkt;
    const factor_layout *layout = &kkt->layout;
    const run_list *runs = &layout->thin_runs;
    (void)member;
    for (int s = layout->first_super[part + 1] - 1; s >= layout->first_super[part]; s--) {
        pack sums[WIDEST];
        dense_block node = block_of(kkt, s);
        backward_strips(&node, 0, node.height, kkt->values[PRECISION].vector, sums);
    }
    for (int r = runs->first[part + 1] - 1; r >= runs->first[part]; r--) {
        WITH_LENGTH(runs->run[r].length, backward_run, kkt, runs->run[r]);
    }
}

/* In the trunk, the team shares out the strips under a supernode's own if they have so many
 * entries. */
enum { SHARED_ENTRIES = 16384 };

typedef struct {
    dense_block node;
    real *vector;
    int own_rows, lower_strips;
    real (*sums)[WIDEST]; /* of each part */
} trunk_step;

static trunk_step step_at(const kkt_system *kkt, int s)
{
    trunk_step step = {.node = block_of(kkt, s), .vector = kkt->values[PRECISION].vector};
    step.own_rows = whole_strips(step.node.width);
    if ((step.node.height - step.own_rows) * step.node.width < SHARED_ENTRIES) {
        step.own_rows = whole_strips(step.node.height);
    }
    step.lower_strips = (whole_strips(step.node.height) - step.own_rows) / STRIP;
    return step;
}

static void forward_range(void *context, team_range range)
{
    const trunk_step *step = context;
    forward_strips(&step->node, step->own_rows + range.from * STRIP,
                   step->own_rows + range.to * STRIP, step->vector);
}

static void backward_range(void *context, team_range range)
{
    const trunk_step *step = context;
    pack sums[WIDEST];
    backward_strips(&step->node, step->own_rows + range.from * STRIP,
                    step->own_rows + range.to * STRIP, step->vector, sums);
    for (int j = 0; j < step->node.width; j++) {
        step->sums[range.part][j] = pack_sum(sums[j]);
    }
}

static void backward_shared(const kkt_system *kkt, trunk_step step)
{
    real sums[MOST_PARTS][WIDEST];
    real *own = step.vector + step.node.first;
    step.sums = sums;
    team_for(kkt->team, step.lower_strips, backward_range, &step);
    for (int part = 0; part < kkt->layout.parts; part++) {
        for (int j = 0; j < step.node.width; j++) {
            own[j] = real_add(own[j], real_negate(sums[part][j]));
        }
    }
}

static void solve_trunk(const kkt_system *kkt)
{
    const factor_layout *layout = &kkt->layout;
    for (int s = layout->first_super[layout->parts]; s < layout->supernodes; s++) {
        trunk_step step = step_at(kkt, s);
        forward_strips(&step.node, 0, step.own_rows, step.vector);
        if (step.lower_strips > 0) {
            team_for(kkt->team, step.lower_strips, forward_range, &step);
        }
    }
    divide_by_pivots(kkt, node_range(layout, 0, TRUNK_NODES));
    ((real *)kkt->values[PRECISION].vector)[layout->nodes] = real_of(0);
    for (int s = layout->supernodes - 1; s >= layout->first_super[layout->parts]; s--) {
        pack sums[WIDEST];
        trunk_step step = step_at(kkt, s);
        if (step.lower_strips > 0) {
            backward_shared(kkt, step);
        }
        backward_strips(&step.node, 0, step.own_rows, step.vector, sums);
    }
}

static void solve(const kkt_system *kkt)
{
    kernel_call call = {.kkt = kkt};
    team_run(kkt->team, kkt->layout.parts, forward_part, &call);
    fold_slots(&kkt->layout, kkt->values[PRECISION].vector);
    solve_trunk(kkt);
    team_run(kkt->team, kkt->layout.parts, backward_part, &call);
}
