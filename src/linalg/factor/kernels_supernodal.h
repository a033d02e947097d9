/* The supernodes, left-looking. Each takes its updates in a fixed order and writes only to itself,
 * so threads can work on several at once, and the result does not depend on their timing. */

/* The run is polled after supernodes of this height, which take far longer than that does. */
enum { POLLED_HEIGHT = 128 };

/* One thread's work on one supernode. */
typedef struct {
    kkt_system *kkt;
    block_workspace *space;
    dense_block node;
    dense_block batch; /* on the rows of the node */
} block_job;

/* scaled = L D on the strips of the update's columns. The terms that these rows give to their own
 * pivots are added to the masses. */
static void scale_rows(const dense_block *source, block_update update, const dense_block *scaled,
                       double *mass)
{
    int top = update.from & -STRIP;
    for (int row = top; row < update.to; row += STRIP) {
        real size[STRIP];
        UNROLLED
        for (int i = 0; i < STRIP; i += LANES) {
            const real *from = entry_at(source, row, 0) + i;
            real *to = entry_at(scaled, row - top, 0) + i;
            pack sum = pack_of(real_of(0));
            for (int k = 0; k < source->width; k++) {
                pack entry = pack_load(from + k * STRIP);
                pack product = pack_multiply(entry, pack_of(source->pivot[k]));
                pack_store(to + k * STRIP, product);
                sum = pack_add_size(sum, entry, product);
            }
            pack_store(size + i, sum);
        }
        int end = update.to < row + STRIP ? update.to : row + STRIP;
        for (int i = row > update.from ? row : update.from; i < end; i++) {
            mass[source->rows[i]] += real_value(size[i - row]);
        }
    }
}

/* node -= L(from:, :) D L(from:to, :)'. Some entries above its diagonal change too. */
static void apply_update(const block_job *job, const dense_block *source, block_update update)
{
    dense_block scaled = {.room = source->width, .entries = job->space->scaled};
    scale_rows(source, update, &scaled, job->kkt->mass);
    int top = update.from & -STRIP;
    for (int row = top; row < source->height; row += TILE_ROWS) {
        int rows = tile_rows_from(row, source->height);
        int end = row + rows < source->height ? row + rows : source->height;
        tile_targets targets;
        aim_tile(source, row, row > update.from ? row : update.from, end, job->space->local_row,
                 job->node.room, &targets);
        for (int j = update.from & -TILE_COLUMNS; j < update.to && j < end; j += TILE_COLUMNS) {
            tile product;
            multiply_tile(source, row, rows, &scaled, j - top, source->width, &product);
            scatter_tile(&product, &targets, source, j, update, &job->node);
        }
    }
}

static void flush_batch(block_job *job)
{
    dense_block *batch = &job->batch;
    if (batch->width > 0) {
        apply_update(job, batch, (block_update){0, 0, job->node.width});
        for (int row = 0; row < batch->height; row += STRIP) {
            memset(entry_at(batch, row, 0), 0, (size_t)batch->width * STRIP * sizeof(real));
        }
        batch->width = 0;
    }
}

/* A narrow update spends its time on scattering. Those that cover enough of the node are padded to
 * its rows and gathered, to be applied as one product. Makes room if this is such a one. */
static bool joins_batch(block_job *job, int rows, int columns, int depth)
{
    const dense_block *node = &job->node;
    double alone = (rows - 0.5 * columns) * columns * (depth + SCATTER_PRODUCTS);
    double padded = (node->height - 0.5 * node->width) * node->width + SCATTER_PRODUCTS * rows;
    if (2 * depth > BATCH_WIDTH || alone < padded * depth) {
        return false;
    }
    if (job->batch.width + depth > BATCH_WIDTH) {
        flush_batch(job);
    }
    return true;
}

static void apply_supernode(block_job *job, block_update update)
{
    dense_block source = block_of(job->kkt, update.source);
    if (!joins_batch(job, source.height - update.from, update.to - update.from, source.width)) {
        apply_update(job, &source, update);
        return;
    }
    dense_block *batch = &job->batch;
    const int *local_row = job->space->local_row;
    real *columns = entry_at(batch, 0, batch->width);
    for (int i = update.from; i < source.height; i++) {
        const real *from = entry_at(&source, i, 0);
        real *to = columns + strip_offset(local_row[source.rows[i]], BATCH_WIDTH);
        *to = *from;
        for (int k = 1; k < source.width; k++) {
            to[k * STRIP] = from[k * STRIP];
        }
    }
    for (int k = 0; k < source.width; k++) {
        batch->pivot[batch->width++] = source.pivot[k];
    }
}

/* An eliminated column acts like a column of L with the pivot -D_j. */
static void apply_long_column(block_job *job, block_update update)
{
    const int *index = job->kkt->dropped.index;
    const double *value = job->kkt->dropped.value;
    const int *local_row = job->space->local_row;
    real scale = ((const real *)job->kkt->values[PRECISION].eliminated_scale)[update.source];
    int end = job->kkt->dropped.start[update.source + 1];
    if (real_value(scale) == 0) {
        return;
    }
    if (joins_batch(job, end - update.from, update.to - update.from, 1)) {
        for (int p = update.from; p < end; p++) {
            *entry_at(&job->batch, local_row[index[p]], job->batch.width) = real_of(value[p]);
        }
        job->batch.pivot[job->batch.width++] = real_negate(scale);
        return;
    }
    for (int p = update.from; p < end; p++) {
        real weight = real_scale(scale, value[p]);
        real *row = entry_at(&job->node, local_row[index[p]], 0);
        for (int c = update.from, last = p < update.to ? p : update.to - 1; c <= last; c++) {
            real *target = row + (index[c] - job->node.first) * STRIP;
            *target = real_add_product(*target, weight, real_of(value[c]));
        }
    }
}

/* The diagonal holds the terms of the long columns so far, and `pivot` all others. */
static void complete_diagonal(const block_job *job, const double *mass_before)
{
    const dense_block *node = &job->node;
    for (int j = 0; j < node->width; j++) {
        real *entry = entry_at(node, j, j);
        job->kkt->mass[node->first + j] = mass_before[j] + real_value(*entry);
        *entry = real_add(real_add_product(*entry, *entry, real_of(DIAGONAL_LIFT)), node->pivot[j]);
    }
}

/* Column j of L D on one pack of rows. The tile has the terms of the columns before its own. */
static inline pack reduced_entry(const real *entries, const real *scaled_row, const tile *product,
                                 int row_in_tile, int j)
{
    int from = j & -TILE_COLUMNS;
    pack sum = pack_load(&product->column[j - from][row_in_tile]);
    for (int k = from; k < j; k++) {
        sum = pack_accumulate(sum, pack_load(entries + k * STRIP), pack_of(scaled_row[k * STRIP]));
    }
    return pack_subtract(pack_load(entries + j * STRIP), sum);
}

/* Finishes a strip that has rows of the node's own columns: finds their pivots, leaves their L D in
 * `scaled`, and leaves zeros on and above the diagonal. */
static void factor_own_strip(const block_job *job, const dense_block *scaled, int row)
{
    const dense_block *node = &job->node;
    const real *inverses = (const real *)job->kkt->values[PRECISION].inverse + node->first;
    real *entries = entry_at(node, row, 0);
    real size[STRIP], step[2 * STRIP];
    for (int i = 0; i < STRIP; i++) {
        size[i] = step[i] = real_of(0);
        step[STRIP + i] = real_of(1);
    }
    tile product;
    for (int j = 0; j < node->width && j < row + STRIP; j++) {
        if (j % TILE_COLUMNS == 0) {
            multiply_tile(node, row, STRIP, scaled, j, j, &product);
        }
        real *unscaled = entry_at(scaled, row, j);
        UNROLLED
        for (int i = 0; i < STRIP; i += LANES) {
            pack_store(unscaled + i,
                       reduced_entry(entries + i, entry_at(scaled, j, 0), &product, i, j));
        }
        int k = node->first + j;
        real inverse = j < row ? inverses[j]
                               : accept_pivot(job->kkt, k, unscaled[j - row],
                                              job->kkt->mass[k] + real_value(size[j - row]));
        const real *under_diagonal = step + (j < row ? STRIP : STRIP - 1 - (j - row));
        UNROLLED
        for (int i = 0; i < STRIP; i += LANES) {
            pack kept = pack_multiply(pack_load(unscaled + i), pack_load(under_diagonal + i));
            pack entry = pack_multiply(kept, pack_of(inverse));
            pack_store(entries + j * STRIP + i, entry);
            pack_store(size + i, pack_add_size(pack_load(size + i), entry, kept));
        }
    }
}

/* Finishes one tile's rows under the node's own. */
static void factor_lower_strips(const block_job *job, const dense_block *scaled, int row)
{
    const dense_block *node = &job->node;
    const real *inverses = (const real *)job->kkt->values[PRECISION].inverse + node->first;
    int rows = tile_rows_from(row, node->height);
    tile product;
    for (int j = 0; j < node->width; j++) {
        if (j % TILE_COLUMNS == 0) {
            multiply_tile(node, row, rows, scaled, j, j, &product);
        }
        for (int i = 0; i < rows; i += LANES) {
            real *entries = entry_at(node, row + i, 0);
            pack entry = reduced_entry(entries, entry_at(scaled, j, 0), &product, i, j);
            pack_store(entries + j * STRIP, pack_multiply(entry, pack_of(inverses[j])));
        }
    }
}

static void factor_supernode(kkt_system *kkt, int s, block_workspace *space)
{
    real batch_pivots[BATCH_WIDTH];
    double mass_before[WIDEST];
    dense_block node = block_of(kkt, s);
    block_job job = {
        kkt,
        space,
        node,
        {node.first, 0, BATCH_WIDTH, node.height, node.rows, space->batch, batch_pivots}};
    for (int i = 0; i < node.height; i++) {
        space->local_row[node.rows[i]] = i;
    }
    memcpy(mass_before, kkt->mass + node.first, (size_t)node.width * sizeof *mass_before);
    for (int u = kkt->from_columns.start[s]; u < kkt->from_columns.start[s + 1]; u++) {
        apply_long_column(&job, kkt->from_columns.update[u]);
    }
    flush_batch(&job);
    complete_diagonal(&job, mass_before);
    for (int u = kkt->from_supernodes.start[s]; u < kkt->from_supernodes.start[s + 1]; u++) {
        block_update update = kkt->from_supernodes.update[u];
        if (kkt->team != NULL) {
            team_await(&kkt->finished[update.source]);
        }
        apply_supernode(&job, update);
    }
    flush_batch(&job);
    dense_block scaled = {.room = node.width, .entries = space->scaled};
    int row = 0;
    for (; row < node.width; row += STRIP) {
        factor_own_strip(&job, &scaled, row);
    }
    for (; row < node.height; row += TILE_ROWS) {
        factor_lower_strips(&job, &scaled, row);
    }
}

/* The next supernode that nobody has begun, in each part and then in the trunk. */
typedef struct {
    kkt_system *kkt;
    struct {
        _Alignas(STRIP * sizeof(double)) atomic_int next; /* in a line of the cache of its own */
        int end;
    } queue[MOST_PARTS + 1];
} supernode_queues;

/* Only the calling thread may poll the run. */
static void work_through(supernode_queues *queues, int part, int member)
{
    kkt_system *kkt = queues->kkt;
    for (int s; (s = queues->queue[part].next++) < queues->queue[part].end;) {
        if (!kkt->abandoned) {
            factor_supernode(kkt, s, &kkt->values[PRECISION].workspace[member]);
        }
        atomic_store_explicit(&kkt->finished[s], true, memory_order_release);
        if (member == 0 && kkt->layout.super[s].height >= POLLED_HEIGHT &&
            run_must_stop(kkt->run)) {
            kkt->abandoned = true;
        }
    }
}

/* A thread that has ended its own part helps with the others, and then with the trunk. So whatever
 * it waits for has been begun. */
static void factor_from_part(void *context, int part, int member)
{
    supernode_queues *queues = context;
    int parts = queues->kkt->layout.parts;
    for (int step = 0; step <= parts; step++) {
        work_through(queues, step < parts ? (part + step) % parts : parts, member);
    }
}

static void factor_supernodes(kkt_system *kkt)
{
    const factor_layout *layout = &kkt->layout;
    supernode_queues queues = {.kkt = kkt};
    for (int part = 0; part <= layout->parts; part++) {
        atomic_init(&queues.queue[part].next, layout->first_super[part]);
        queues.queue[part].end =
            part < layout->parts ? layout->first_super[part + 1] : layout->supernodes;
    }
    for (int s = 0; s < layout->supernodes; s++) {
        atomic_store_explicit(&kkt->finished[s], false, memory_order_relaxed);
    }
    team_run(kkt->team, layout->parts, factor_from_part, &queues);
}
