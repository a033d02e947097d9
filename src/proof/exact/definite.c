#include "proof/exact/definite.h"

#include "base/dispatch.h"
#include "base/number.h"
#include "base/wide.h"
#include "linalg/order/ordering.h"
#include "proof/exact/modular.h"

#include <stdlib.h>

/* ---- In double-double, with a bound on the error ---- */

/* Far above the error of one operation relative to its operands, and of a decimal's conversion. */
static const double WIDE_ROUNDOFF = 0x1p-96;

enum {
    EXACT_POWER = 22,    /* of ten, in a double */
    MOST_EXPONENT = 200, /* beyond it a low half could leave the range of doubles */
    WIDE_OPERATIONS = 4
};

/* The part, scaled by powers of two to a diagonal from 1/2 to 2, as LDL' with L by columns. */
typedef struct {
    const principal_part *part;
    elimination_tree tree;
    int *position; /* of each column of the part in the order of pivots */
    int *power;    /* by column of the part */
    size_t *start, *end;
    int *row, *mark, *path;
    wide *value, *inverse, *dense;
} shifted_cholesky;

static bool order_part(exact_work *work, shifted_cholesky *factor, memory_pool *pool)
{
    const principal_part *part = factor->part;
    const exact_lines *q = part->q;
    size_t entries = 0;
    for (int k = 0; k < part->order; k++) {
        entries += (size_t)line_length(q, part->member[k]);
    }
    node_graph graph = {part->order, WORK_ARRAY(work, pool, int, part->order + 1),
                        WORK_ARRAY(work, pool, int, entries)};
    for (int k = 0, arcs = 0; work_goes_on(work) && k < part->order; k++) {
        for (int p = q->start[part->member[k]]; p < q->start[part->member[k] + 1]; p++) {
            int other = part->place[q->entry[p].index];
            if (other == k) {
                (void)frexp(entry_nearest(q->entry[p]), &factor->power[k]);
                factor->power[k] = -(int)floor(factor->power[k] / 2.0);
            } else if (other >= 0) {
                graph.neighbour[arcs++] = other;
            }
        }
        graph.start[k + 1] = arcs;
    }
    if (work_spend(work, 30 * (double)entries) &&
        !ordering_find(&graph, work->run, &factor->tree)) {
        work_halt(work, work->run->stopped ? WORK_STOPPED : WORK_NO_MEMORY);
    }
    return work_goes_on(work) && work_can_afford(work, WIDE_OPERATIONS * factor->tree.flops / 2) &&
           work_has_room(work, (size_t)factor->tree.entries, 2);
}

static bool allocate_factor(exact_work *work, shifted_cholesky *factor, memory_pool *pool)
{
    int order = factor->part->order;
    factor->position = WORK_ARRAY(work, pool, int, order);
    factor->start = WORK_ARRAY(work, pool, size_t, order + 1);
    factor->end = WORK_ARRAY(work, pool, size_t, order);
    factor->mark = WORK_ARRAY(work, pool, int, order);
    factor->path = WORK_ARRAY(work, pool, int, order);
    factor->inverse = WORK_ARRAY(work, pool, wide, order);
    factor->dense = WORK_ARRAY(work, pool, wide, order);
    if (!work_goes_on(work)) {
        return false;
    }
    for (int k = 0; k < order; k++) {
        factor->position[factor->tree.order[k]] = k;
        factor->end[k] = factor->start[k];
        factor->start[k + 1] = factor->start[k] + (size_t)factor->tree.below[k];
    }
    factor->row = WORK_ARRAY(work, pool, int, factor->start[order]);
    factor->value = WORK_ARRAY(work, pool, wide, factor->start[order]);
    return work_goes_on(work);
}

/* The entry times 2^power; NaN, which spoils the test, if it is extreme. */
static wide scaled_entry(exact_entry entry, int power)
{
    double high = (double)entry.digits;
    wide value = {abs(entry.exponent) <= MOST_EXPONENT ? high : NAN,
                  (double)(entry.digits - (int64_t)high)};
    for (int rest = abs(entry.exponent); rest > 0; rest -= EXACT_POWER) {
        wide factor = wide_of(number_power_of_ten(rest < EXACT_POWER ? rest : EXACT_POWER));
        value = wide_multiply(value, entry.exponent > 0 ? factor : wide_reciprocal(factor));
    }
    return (wide){ldexp(value.hi, power), ldexp(value.lo, power)};
}

/* Spreads row k of the matrix over `dense`. The columns of row k of L are then those of `path` from
 * the returned place on, each before those that it changes. */
static int load_row(shifted_cholesky *factor, int k)
{
    const principal_part *part = factor->part;
    int own = factor->tree.order[k], first = part->order;
    factor->mark[k] = k;
    for (int p = part->q->start[part->member[own]]; p < part->q->start[part->member[own] + 1];
         p++) {
        int other = part->place[part->q->entry[p].index];
        int j = other >= 0 ? factor->position[other] : k + 1, length = 0;
        if (j <= k) {
            factor->dense[j] =
                scaled_entry(part->q->entry[p], factor->power[own] + factor->power[other]);
            for (; factor->mark[j] != k; j = factor->tree.parent[j]) {
                factor->path[length++] = j;
                factor->mark[j] = k;
            }
        }
        while (length > 0) {
            factor->path[--first] = factor->path[--length];
        }
    }
    return first;
}

DISPATCHED static bool factor_row(exact_work *work, shifted_cholesky *factor, int k, double shift)
{
    int first = load_row(factor, k);
    wide pivot = wide_add(factor->dense[k], wide_of(-shift));
    double terms = 0;
    factor->dense[k] = wide_of(0);
    for (; first < factor->part->order; first++) {
        int j = factor->path[first];
        wide less = wide_negate(factor->dense[j]);
        wide entry = wide_multiply(factor->dense[j], factor->inverse[j]);
        factor->dense[j] = wide_of(0);
        for (size_t p = factor->start[j]; p < factor->end[j]; p++) {
            wide *target = &factor->dense[factor->row[p]];
            *target = wide_add_product(*target, factor->value[p], less);
        }
        terms += (double)(factor->end[j] - factor->start[j] + 10);
        pivot = wide_add_product(pivot, entry, less);
        factor->row[factor->end[j]] = k;
        factor->value[factor->end[j]++] = entry;
    }
    factor->inverse[k] = wide_reciprocal(pivot);
    return work_spend(work, WIDE_OPERATIONS * terms) && pivot.hi > 0;
}

/* If the factorisation runs to its end with positive pivots, LDL' differs from the matrix by at
 * most about (n + 4) u times its trace, for the roundoff u (Rump, 2006). The trace is below 2n. So
 * the part is definite if that happens with its diagonal lowered by twice as much. */
bool is_clearly_definite(exact_work *work, const principal_part *part, memory_pool *pool)
{
    shifted_cholesky factor = {.part = part, .power = WORK_ARRAY(work, pool, int, part->order)};
    double shift = 4 * (part->order + 4.0) * WIDE_ROUNDOFF * part->order;
    bool definite = work_goes_on(work) && order_part(work, &factor, pool) &&
                    allocate_factor(work, &factor, pool);
    for (int k = 0; definite && k < part->order; k++) {
        definite = factor_row(work, &factor, k, shift);
    }
    RUN_LOG(work->run, "  a part of Q of order %d is %sclearly definite", part->order,
            definite ? "" : "not ");
    pool_release(&factor.tree.pool);
    return definite;
}

/* ---- In whole numbers ---- */

/* A row of the matrix, as of the last step that changed it. Bareiss's (1968) entries are minors, so
 * the steps that passed it by only multiplied it by the ratio of their pivots. */
typedef struct {
    memory_pool pool;
    rational *entry;    /* in whole numbers, after a common power of ten */
    mpz_srcptr divisor; /* the pivot of that step; NULL for 1 */
} whole_row;

typedef struct {
    exact_work *work;
    int order;
    whole_row *rows;
    mpz_srcptr last_pivot;
    mpz_t product;
} whole_matrix;

static void load_matrix(whole_matrix *matrix, const principal_part *part, memory_pool *pool)
{
    const exact_lines *q = part->q;
    int least = INT_MAX;
    for (int k = 0; k < part->order; k++) {
        int exponent = line_exponent(q, part->member[k]);
        least = exponent < least ? exponent : least;
    }
    for (int k = 0; k < part->order && work_spend(matrix->work, 10.0 * part->order); k++) {
        whole_row *row = &matrix->rows[k];
        row->entry = WORK_ARRAY(matrix->work, pool, rational, part->order);
        for (int p = q->start[part->member[k]];
             row->entry != NULL && p < q->start[part->member[k] + 1]; p++) {
            int other = part->place[q->entry[p].index];
            if (other >= 0) {
                mpz_set_si(matrix->product, q->entry[p].digits);
                multiply_by_ten(matrix->work, matrix->product, matrix->product,
                                q->entry[p].exponent - least);
                row->entry[other] =
                    rational_make(matrix->work, &row->pool, matrix->product, 0, NULL);
            }
        }
    }
}

/* From column `first` on, the row becomes (times row - less other) / its divisor. */
static void combine_rows(whole_matrix *matrix, whole_row *row, int first, mpz_srcptr times,
                         mpz_srcptr less, const whole_row *other)
{
    memory_pool next = {0};
    double operations = 50 + 3 * work_of_product(mpz_size(times), mpz_size(times));
    for (int j = first; j < matrix->order; j++) {
        mpz_t view;
        if ((row->entry[j].size != 0 || other->entry[j].size != 0) &&
            work_spend(matrix->work, operations)) {
            mpz_mul(matrix->product, rational_top(&row->entry[j], view), times);
            mpz_submul(matrix->product, rational_top(&other->entry[j], view), less);
            if (row->divisor != NULL) {
                mpz_divexact(matrix->product, matrix->product, row->divisor);
            }
            row->entry[j] = rational_make(matrix->work, &next, matrix->product, 0, NULL);
        }
    }
    pool_release(&row->pool);
    row->pool = next;
}

static void eliminate_column(whole_matrix *matrix, int k)
{
    exact_work *work = matrix->work;
    whole_row *own = &matrix->rows[k];
    mpz_t pivot, less;
    if (own->divisor != matrix->last_pivot) {
        static const rational ZERO = {0}, ONE = {.word = 1, .size = 1};
        combine_rows(matrix, own, k,
                     matrix->last_pivot != NULL ? matrix->last_pivot : rational_top(&ONE, pivot),
                     rational_top(&ZERO, less), own);
    }
    if (!work_goes_on(work)) {
        return;
    }
    matrix->last_pivot = rational_keep_bottom(work, rational_top(&own->entry[k], pivot));
    size_t touched = 0;
    for (int i = k + 1; i < matrix->order; i++) {
        touched += own->entry[i].size != 0;
    }
    (void)work_has_room(work, touched * touched, 2 * mpz_size(pivot));
    for (int i = k + 1; i < matrix->order && work_goes_on(work); i++) {
        whole_row *row = &matrix->rows[i];
        if (own->entry[i].size != 0) {
            combine_rows(matrix, row, k + 1, pivot, rational_top(&row->entry[k], less), own);
            row->divisor = matrix->last_pivot;
        }
    }
    work_spend(work, 2.0 * (double)(touched + 1) * (matrix->order - k));
    pool_release(&own->pool);
}

/* A semidefinite matrix has no negative pivot, and nothing beside a pivot of 0. */
static bool is_fit_pivot(const whole_matrix *matrix, int k)
{
    const rational *entry = matrix->rows[k].entry;
    int sign = rational_sign(&entry[k]);
    for (int j = k + 1; sign == 0 && j < matrix->order; j++) {
        sign = entry[j].size != 0 ? -1 : 0;
    }
    return sign >= 0;
}

int find_indefinite_column(exact_work *work, const principal_part *part, memory_pool *pool)
{
    size_t count = (size_t)part->order * (size_t)part->order;
    if (!work_has_room(work, count, sizeof(rational) / sizeof(mp_limb_t)) ||
        !work_can_afford(work, 10 * (double)count)) {
        return -1;
    }
    whole_matrix matrix = {work, part->order,
                           .rows = WORK_ARRAY(work, pool, whole_row, part->order)};
    mpz_init(matrix.product);
    load_matrix(&matrix, part, pool);
    int k = 0;
    for (; k < part->order && work_goes_on(work) && is_fit_pivot(&matrix, k); k++) {
        if (matrix.rows[k].entry[k].size != 0) {
            eliminate_column(&matrix, k);
        }
    }
    mpz_clear(matrix.product);
    for (int i = 0; matrix.rows != NULL && i < part->order; i++) {
        pool_release(&matrix.rows[i].pool);
    }
    return k < part->order ? part->member[k] : -1;
}
