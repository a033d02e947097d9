/* Dense products of blocks that are stored in strips, one tile of registers at a time. */

enum { TILE_ROWS = TILE_STRIPS * STRIP, TILE_COLUMNS = 4 };

typedef struct {
    _Alignas(STRIP * sizeof(double)) real column[TILE_COLUMNS][TILE_ROWS];
} tile;

/* `width` columns are in use, and there is room for `room`. */
typedef struct {
    int first, width, room, height;
    const int *rows;
    real *entries;
    real *pivot;
} dense_block;

static inline dense_block block_of(const kkt_system *kkt, int s)
{
    const supernode *node = &kkt->layout.super[s];
    return (dense_block){.first = node->first,
                         .width = node->width,
                         .room = node->width,
                         .height = node->height,
                         .rows = kkt->layout.row + node->row_start,
                         .entries = (real *)kkt->values[PRECISION].factor + node->value_start,
                         .pivot = (real *)kkt->values[PRECISION].pivot + node->first};
}

static inline real *entry_at(const dense_block *block, int row, int column)
{
    return block->entries + strip_offset(row, block->room) + column * STRIP;
}

SPECIALISED void multiply_strips(const real *a, int a_room, const real *b, int depth, tile *product,
                                 int strips)
{
    pack sum[TILE_COLUMNS][TILE_STRIPS * PACKS];
    UNROLLED
    for (int c = 0; c < TILE_COLUMNS; c++) {
        UNROLLED
        for (int p = 0; p < strips * PACKS; p++) {
            sum[c][p] = pack_of(real_of(0));
        }
    }
    for (const real *end = b + depth * STRIP; b < end; a += STRIP, b += STRIP) {
        UNROLLED
        for (int p = 0; p < strips * PACKS; p++) {
            pack left = pack_load(a + (ptrdiff_t)(p / PACKS) * STRIP * a_room + p % PACKS * LANES);
            UNROLLED
            for (int c = 0; c < TILE_COLUMNS; c++) {
                sum[c][p] = pack_accumulate(sum[c][p], left, pack_of(b[c]));
            }
        }
    }
    UNROLLED
    for (int c = 0; c < TILE_COLUMNS; c++) {
        UNROLLED
        for (int p = 0; p < strips * PACKS; p++) {
            pack_store(&product->column[c][p * LANES], pack_settle(sum[c][p]));
        }
    }
}

/* product = A(row:row + rows, 0:depth) B(column:column + TILE_COLUMNS, 0:depth)'. The rows are
 * whole strips, and the column is a multiple of TILE_COLUMNS. */
static inline void multiply_tile(const dense_block *a, int row, int rows, const dense_block *b,
                                 int column, int depth, tile *product)
{
    const real *left = entry_at(a, row, 0);
    const real *right = entry_at(b, column, 0);
    if (TILE_STRIPS == 1 || rows == TILE_ROWS) {
        multiply_strips(left, a->room, right, depth, product, TILE_STRIPS);
    } else if (rows == STRIP) {
        multiply_strips(left, a->room, right, depth, product, 1);
    } else if (rows == 2 * STRIP) {
        multiply_strips(left, a->room, right, depth, product, (TILE_STRIPS + 1) / 2);
    } else {
        multiply_strips(left, a->room, right, depth, product, (3 * TILE_STRIPS + 3) / 4);
    }
}

static inline int tile_rows_from(int row, int height)
{
    return height - row < TILE_ROWS ? whole_strips(height - row) : TILE_ROWS;
}

static inline void subtract_strip(real *target, const real *source)
{
    UNROLLED
    for (int i = 0; i < STRIP; i += LANES) {
        pack_store(target + i, pack_subtract(pack_load(target + i), pack_load(source + i)));
    }
}

/* Where the rows of a tile go in another block. Whole strips that land on strips are listed by
 * their first rows at the front, and the other rows one by one from the back. */
typedef struct {
    int strips, first_single;
    int row[TILE_ROWS], offset[TILE_ROWS];
} tile_targets;

/* For the rows `from` to `to` of the source, in the tile that begins at `row`. */
static inline void aim_tile(const dense_block *source, int row, int from, int to,
                            const int *local_row, int room, tile_targets *targets)
{
    targets->strips = 0;
    targets->first_single = TILE_ROWS;
    for (int i = from; i < to;) {
        int local = local_row[source->rows[i]];
        bool whole = (i | local) % STRIP == 0 && i + STRIP <= to &&
                     local_row[source->rows[i + STRIP - 1]] == local + STRIP - 1;
        int slot = whole ? targets->strips++ : --targets->first_single;
        targets->row[slot] = i - row;
        targets->offset[slot] = strip_offset(local, room);
        i += whole ? STRIP : 1;
    }
}

/* Subtracts `count` columns of a tile from the columns that begin at target[c]. */
SPECIALISED void scatter_columns(const real (*product)[TILE_ROWS], const tile_targets *targets,
                                 real *const target[], int count)
{
    for (int t = 0; t < targets->strips; t++) {
        UNROLLED
        for (int c = 0; c < count; c++) {
            subtract_strip(target[c] + targets->offset[t], &product[c][targets->row[t]]);
        }
    }
    for (int t = targets->first_single; t < TILE_ROWS; t++) {
        int row = targets->row[t];
        int offset = targets->offset[t];
        UNROLLED
        for (int c = 0; c < count; c++) {
            target[c][offset] = real_add(target[c][offset], real_negate(product[c][row]));
        }
    }
}

/* The tile's columns are the rows of the source from `column`; those in the update are taken. */
static inline void scatter_tile(const tile *product, const tile_targets *targets,
                                const dense_block *source, int column, block_update update,
                                const dense_block *node)
{
    int from = column > update.from ? column : update.from;
    int to = column + TILE_COLUMNS < update.to ? column + TILE_COLUMNS : update.to;
    real *target[TILE_COLUMNS];
    if (to - from == TILE_COLUMNS) {
        UNROLLED
        for (int c = 0; c < TILE_COLUMNS; c++) {
            target[c] = entry_at(node, 0, source->rows[from + c] - node->first);
        }
        scatter_columns(product->column, targets, target, TILE_COLUMNS);
        return;
    }
    for (int j = from; j < to; j++) {
        target[0] = entry_at(node, 0, source->rows[j] - node->first);
        scatter_columns(product->column + (j - column), targets, target, 1);
    }
}
