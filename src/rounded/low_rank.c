/* Each connected block of Q is scaled to a unit diagonal, U. Rounding its entries by the share e
 * changes it by at most e |U|_F in length and e |U|_inf in any eigenvalue. So the least eigenvalues
 * that fit under both are noise, and the others give the factor: U = V L V' and F = sqrt(L) V'. */
#include "rounded/low_rank.h"

#include "base/products.h"
#include "linalg/dense/blas_buffer.h"
#include "linalg/dense/dense.h"
#include "linalg/dense/eigen.h"
#include "linalg/factor/cholesky.h"
#include "model/noise.h"

#include <string.h>

/* A block above the first order that is less than an eighth full is sparse: its eigenvalues are
 * counted by sparse factorisations, and found only if they show a gap. Its factor would be dense,
 * so above the second order it is left as it is. */
enum { SMALL_ORDER = 100, MOST_SPARSE_ORDER = 3000, SPARSE_BELOW = 8 };

/* With so many digits the rounding of one eigenvalue can be as small as the error of finding it. */
enum { INDISTINCT_DIGITS = 12 };

typedef struct {
    low_rank *found;
    solve_run *run;
    mnqp_error *error;
    csc_matrix q; /* on a unit diagonal */
    matrix_blocks blocks;
    double *root;
    int digits;
    double noise;
    triplet_list entries; /* of F' */
    int rank;
} rank_search;

typedef struct {
    memory_pool pool;
    int order;
    const int *member;
    double entries, length, row_sum; /* the count, |U|_F and |U|_inf */
} q_block;

static q_block block_at(const rank_search *search, int b)
{
    const matrix_blocks *blocks = &search->blocks;
    q_block block = {.order = blocks->start[b + 1] - blocks->start[b],
                     .member = blocks->member + blocks->start[b]};
    for (int k = 0; k < block.order; k++) {
        const csc_matrix *q = &search->q;
        double sum = 0;
        for (int p = q->start[block.member[k]]; p < q->start[block.member[k] + 1]; p++) {
            sum += fabs(q->value[p]);
            block.length += q->value[p] * q->value[p];
        }
        block.entries += column_length(q, block.member[k]);
        block.row_sum = isnan(sum) ? INFINITY : larger(block.row_sum, sum);
    }
    block.length = sqrt(block.length);
    return block;
}

static double noise_level(const rank_search *search, const q_block *block)
{
    return search->noise * smaller(block->length, block->row_sum);
}

static void load_dense(const rank_search *search, const q_block *block, double shift, double *dense)
{
    const csc_matrix *q = &search->q;
    memset(dense, 0, dense_at(block->order, 0, block->order) * sizeof *dense);
    for (int k = 0; k < block->order; k++) {
        for (int p = q->start[block->member[k]]; p < q->start[block->member[k] + 1]; p++) {
            dense[dense_at(block->order, search->blocks.place[q->index[p]], k)] = q->value[p];
        }
        dense[dense_at(block->order, k, k)] -= shift;
    }
}

/* Whether eigenvalues lie within the noise that are negative, or that a gap parts from the rest. */
static mnqp_code sparse_shows_gap(const rank_search *search, q_block *block, bool *shows)
{
    const csc_matrix *q = &search->q;
    triplet_list entries = {0};
    for (int k = 0; k < block->order; k++) {
        for (int p = q->start[block->member[k]]; p < q->start[block->member[k] + 1]; p++) {
            triplets_add(&entries, search->blocks.place[q->index[p]], k, q->value[p]);
        }
    }
    csc_matrix unit;
    bool built = csc_from_triplets(&unit, block->order, block->order, &entries, &block->pool);
    triplets_free(&entries);
    TRY(built ? MNQP_OK : error_memory(search->error));
    enum { TOP, OVER_TOP, TYPICAL, OVER_TYPICAL, OVER_ZERO, UNDER_ZERO, LEVELS };
    double top = noise_level(search, block), zero = NOISE_COMPUTED * block->row_sum;
    double typical = top / sqrt(SPECTRAL_GAP);
    double level[LEVELS] = {top, SPECTRAL_GAP * top, typical, SPECTRAL_GAP * typical, zero, -zero};
    int below[LEVELS] = {0};
    TRY(cholesky_count_below(&unit, 1, level, below, search->run));
    if (below[TOP] > 0) {
        TRY(cholesky_count_below(&unit, LEVELS - 1, level + 1, below + 1, search->run));
    }
    bool gap = below[TOP] == below[OVER_TOP] || below[TYPICAL] == below[OVER_TYPICAL];
    *shows =
        !search->run->stopped && (below[UNDER_ZERO] > 0 || (gap && below[TOP] > below[OVER_ZERO]));
    return MNQP_OK;
}

/* How many of the ascending eigenvalues are noise: those under the highest clear gap, or else all
 * that fit. 0 if a negative one does not fit. */
static int count_noise(rank_search *search, const q_block *block, const double *value)
{
    double squares = 0, largest = 0, squares_under_gap = 0;
    int fitting = 0, under_gap = 0;
    for (int k = 0; k + 1 < block->order; k++) {
        double more = squares + value[k] * value[k];
        if (fabs(value[k]) > noise_level(search, block) ||
            sqrt(more) > search->noise * block->length) {
            break;
        }
        squares = more;
        largest = larger(largest, fabs(value[k]));
        fitting = k + 1;
        if (value[k + 1] > SPECTRAL_GAP * larger(largest, NOISE_COMPUTED)) {
            under_gap = k + 1;
            squares_under_gap = squares;
        }
    }
    if (fitting == 0 || value[fitting] <= 0) {
        return 0;
    }
    double zero = NOISE_COMPUTED * block->length;
    bool rounded = search->digits >= INDISTINCT_DIGITS || sqrt(squares_under_gap) > zero;
    search->found->shows_rounding |= (under_gap > 0 && rounded) || value[0] < -zero;
    return under_gap > 0 ? under_gap : fitting;
}

static mnqp_code factor_block(rank_search *search, q_block *block)
{
    int order = block->order;
    double *dense = POOL_ARRAY(&block->pool, double, dense_at(order, 0, order));
    double *value = POOL_ARRAY(&block->pool, double, order);
    TRY(block->pool.failed || !blas_claim_buffer() ? error_memory(search->error) : MNQP_OK);
    load_dense(search, block, noise_level(search, block), dense);
    if (dense_cholesky(order, dense) < 0) {
        return MNQP_OK;
    }
    load_dense(search, block, 0, dense);
    TRY(eigen_symmetric(order, dense, true, value, search->error));
    int first = count_noise(search, block, value);
    for (int k = order - 1; first > 0 && k >= first; k--, search->rank++) {
        for (int i = 0; i < order; i++) {
            double entry = sqrt(value[k]) * dense[dense_at(order, i, k)];
            /* Entries that together stay within the noise would only mislead the scaling. */
            if (fabs(entry) * order > search->noise) {
                triplets_add(&search->entries, block->member[i], search->rank,
                             entry * search->root[block->member[i]]);
            }
        }
    }
    search->found->columns += first > 0 ? order : 0;
    return MNQP_OK;
}

static mnqp_code examine_block(rank_search *search, q_block *block)
{
    /* Gershgorin's discs clear a dominant diagonal; one that is not positive is beyond rounding. */
    if (block->order < 2 || block->row_sum < 2 - noise_level(search, block) ||
        block->row_sum == INFINITY) {
        return MNQP_OK;
    }
    if (block->order > SMALL_ORDER &&
        SPARSE_BELOW * block->entries < (double)block->order * block->order) {
        bool shows = false;
        TRY(sparse_shows_gap(search, block, &shows));
        bool too_large = shows && block->order > MOST_SPARSE_ORDER;
        if (too_large && block->order > search->found->skipped) {
            search->found->skipped = block->order;
        }
        if (!shows || too_large) {
            return MNQP_OK;
        }
    }
    return factor_block(search, block);
}

static mnqp_code search_blocks(rank_search *search, const program *numbers, double sense,
                               solve_run *run, memory_pool *scratch)
{
    csc_matrix *q = &search->q;
    search->root = POOL_ARRAY(scratch, double, numbers->columns);
    if (!program_free_curvature(numbers, q, scratch) ||
        !csc_find_blocks(q, &search->blocks, scratch) || scratch->failed) {
        return error_memory(search->error);
    }
    for (int j = 0; j < q->columns; j++) {
        search->root[j] = sqrt(larger(sense * csc_entry(q, j, j), 0));
    }
    for (int j = 0; j < q->columns; j++) {
        for (int p = q->start[j]; p < q->start[j + 1]; p++) {
            q->value[p] = sense * q->value[p] / search->root[j] / search->root[q->index[p]];
        }
    }
    for (int b = 0; b < search->blocks.count && !run->stopped; b++) {
        q_block block = block_at(search, b);
        mnqp_code code = examine_block(search, &block);
        pool_release(&block.pool);
        TRY(code);
        if (block.order > SMALL_ORDER) {
            (void)run_must_stop(run);
        }
    }
    return csc_from_triplets(&search->found->factor, q->columns, search->rank, &search->entries,
                             &search->found->pool)
               ? MNQP_OK
               : error_memory(search->error);
}

mnqp_code low_rank_find(const program *numbers, double sense, int digits, solve_run *run,
                        low_rank *found)
{
    *found = (low_rank){0};
    rank_search search = {.found = found,
                          .run = run,
                          .error = run->error,
                          .digits = digits,
                          .noise = noise_of_digits(digits)};
    memory_pool scratch = {0};
    mnqp_code code = search_blocks(&search, numbers, sense, run, &scratch);
    triplets_free(&search.entries);
    pool_release(&scratch);
    return code;
}
