#include "proof/exact/definite.h"

#include "linalg/order/ordering.h"
#include "proof/exact/modular.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* ---- In doubles, with a bound on the error ---- */

/* In roundings for each column. Where it proves too little, the factor is made again. */
enum { USUAL_ERROR = 16 };

/* The part, scaled by powers of two to a diagonal from 1/2 to 2, and its factor L by columns. */
typedef struct {
    const principal_part *part;
    elimination_tree tree;
    int *position; /* of each column of the part in the order of pivots */
    int *power;    /* by column of the part */
    size_t *start, *end;
    int *row, *mark, *path;
    double *value, *diagonal, *dense;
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
    return work_goes_on(work) && work_can_afford(work, factor->tree.flops) &&
           work_has_room(work, (size_t)factor->tree.entries, 1);
}

static bool allocate_factor(exact_work *work, shifted_cholesky *factor, memory_pool *pool)
{
    int order = factor->part->order;
    factor->position = WORK_ARRAY(work, pool, int, order);
    factor->start = WORK_ARRAY(work, pool, size_t, order + 1);
    factor->end = WORK_ARRAY(work, pool, size_t, order);
    factor->mark = WORK_ARRAY(work, pool, int, order);
    factor->path = WORK_ARRAY(work, pool, int, order);
    factor->diagonal = WORK_ARRAY(work, pool, double, order);
    factor->dense = WORK_ARRAY(work, pool, double, order);
    if (!work_goes_on(work)) {
        return false;
    }
    for (int k = 0; k < order; k++) {
        factor->position[factor->tree.order[k]] = k;
        factor->start[k + 1] = factor->start[k] + (size_t)factor->tree.below[k];
    }
    factor->row = WORK_ARRAY(work, pool, int, factor->start[order]);
    factor->value = WORK_ARRAY(work, pool, double, factor->start[order]);
    return work_goes_on(work);
}

/* Spreads row k of the matrix over `dense`. The columns of row k of L are then those of `path` from
 * the returned place on, each before those that it changes. A subnormal entry may be far from its
 * decimal, and spoils the test. */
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
            double value = entry_nearest(part->q->entry[p]);
            factor->dense[j] =
                isnormal(value) ? ldexp(value, factor->power[own] + factor->power[other]) : NAN;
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

static bool factor_row(exact_work *work, shifted_cholesky *factor, int k, double shift)
{
    int first = load_row(factor, k);
    double pivot = factor->dense[k] - shift, terms = 0;
    factor->dense[k] = 0;
    for (; first < factor->part->order; first++) {
        int j = factor->path[first];
        double entry = factor->dense[j] / factor->diagonal[j];
        factor->dense[j] = 0;
        for (size_t p = factor->start[j]; p < factor->end[j]; p++) {
            factor->dense[factor->row[p]] -= factor->value[p] * entry;
        }
        terms += (double)(factor->end[j] - factor->start[j] + 10);
        pivot -= entry * entry;
        factor->row[factor->end[j]] = k;
        factor->value[factor->end[j]++] = entry;
    }
    factor->diagonal[k] = sqrt(pivot);
    return work_spend(work, terms) && pivot > 0;
}

/* If Cholesky's method runs to its end in doubles, each entry of LL' differs from the matrix's by
 * at most about (c + 1) u times that of |L||L'|, for the unit roundoff u and rows of up to c
 * entries (Rump, 2006). Rounding the decimals and the shift adds u each. This is twice the greatest
 * row sum of that, which bounds its eigenvalues, and covers its own rounding and all underflow. */
static double bound_on_error(const shifted_cholesky *factor)
{
    int order = factor->part->order, longest = 0, *length = factor->path;
    double largest = 0, *row_sum = factor->dense;
    memset(length, 0, (size_t)order * sizeof *length);
    for (int j = 0; j < order; j++) {
        double column_sum = factor->diagonal[j];
        for (size_t p = factor->start[j]; p < factor->end[j]; p++) {
            column_sum += fabs(factor->value[p]);
        }
        for (size_t p = factor->start[j]; p < factor->end[j]; p++) {
            row_sum[factor->row[p]] += fabs(factor->value[p]) * column_sum;
            length[factor->row[p]]++;
        }
        largest = fmax(largest, row_sum[j] + factor->diagonal[j] * column_sum);
        longest = length[j] > longest ? length[j] : longest;
        row_sum[j] = 0;
    }
    return (longest + 4.0) * DBL_EPSILON * largest;
}

static bool factor_shifted(exact_work *work, shifted_cholesky *factor, double shift)
{
    bool has_factor = true;
    for (int k = 0; has_factor && k < factor->part->order; k++) {
        factor->end[k] = factor->start[k];
        has_factor = factor_row(work, factor, k, shift);
    }
    return has_factor;
}

/* The part is definite if it has a factor with its diagonal lowered by more than the error. */
bool is_clearly_definite(exact_work *work, const principal_part *part, memory_pool *pool)
{
    shifted_cholesky factor = {.part = part, .power = WORK_ARRAY(work, pool, int, part->order)};
    double shift = USUAL_ERROR * DBL_EPSILON * part->order;
    bool definite = work_goes_on(work) && order_part(work, &factor, pool) &&
                    allocate_factor(work, &factor, pool) && factor_shifted(work, &factor, shift);
    double error = definite ? bound_on_error(&factor) : 0;
    if (error > shift) {
        definite = factor_shifted(work, &factor, 2 * error) && bound_on_error(&factor) <= 2 * error;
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
