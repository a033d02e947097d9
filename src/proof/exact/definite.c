#include "proof/exact/definite.h"

#include "linalg/order/ordering.h"
#include "proof/exact/modular.h"

#include <float.h>
#include <math.h>

/* ---- In doubles, with a bound on the error ---- */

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
        factor->end[k] = factor->start[k];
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

/* If Cholesky's method runs to its end in doubles, LL' differs from the matrix by at most about
 * (n + 1) u times its trace, for the unit roundoff u (Rump, 2006). Rounding the decimals adds u
 * times the trace. The trace is below 2n, and the shift is twice the sum, which also covers its own
 * rounding and all underflow. */
bool is_clearly_definite(exact_work *work, const principal_part *part, memory_pool *pool)
{
    shifted_cholesky factor = {.part = part, .power = WORK_ARRAY(work, pool, int, part->order)};
    double shift = 2 * (part->order + 2.0) * DBL_EPSILON * part->order;
    bool definite = work_goes_on(work) && order_part(work, &factor, pool) &&
                    allocate_factor(work, &factor, pool);
    for (int k = 0; definite && k < part->order; k++) {
        definite = factor_row(work, &factor, k, shift);
    }
    pool_release(&factor.tree.pool);
    return definite;
}

/* ---- In whole numbers ---- */

/* The lower triangle by rows, times a power of ten. Each step moves it to the other pool. */
typedef struct {
    exact_work *work;
    int order;
    rational *entry;
    memory_pool pools[2];
    int current;
    mpz_t divisor, product;
} whole_triangle;

static rational *triangle_at(const whole_triangle *triangle, int i, int j)
{
    return &triangle->entry[(size_t)i * ((size_t)i + 1) / 2 + (size_t)j];
}

static void load_triangle(whole_triangle *triangle, const principal_part *part)
{
    const exact_lines *q = part->q;
    int least = INT_MAX;
    for (int k = 0; k < part->order; k++) {
        int exponent = line_exponent(q, part->member[k]);
        least = exponent < least ? exponent : least;
    }
    for (int k = 0; k < part->order; k++) {
        for (int p = q->start[part->member[k]]; p < q->start[part->member[k] + 1]; p++) {
            int other = part->place[q->entry[p].index];
            if (other >= 0 && other <= k) {
                mpz_set_si(triangle->product, q->entry[p].digits);
                multiply_by_ten(triangle->work, triangle->product, triangle->product,
                                q->entry[p].exponent - least);
                *triangle_at(triangle, k, other) =
                    rational_make(triangle->work, triangle->pools, triangle->product, 0, NULL);
            }
        }
    }
}

/* Bareiss's step (1968): the entries stay minors of the matrix, so the division is exact. */
static void eliminate_column(whole_triangle *triangle, int k)
{
    exact_work *work = triangle->work;
    memory_pool *next = &triangle->pools[1 - triangle->current];
    mpz_t pivot, own, left, above;
    size_t limbs = mpz_size(rational_top(triangle_at(triangle, k, k), pivot)) + 1;
    size_t rest = (size_t)(triangle->order - k);
    (void)work_has_room(work, rest * rest, limbs);
    for (int i = k + 1; i < triangle->order && work_goes_on(work); i++) {
        for (int j = k + 1; j <= i; j++) {
            rational *entry = triangle_at(triangle, i, j);
            mpz_mul(triangle->product, rational_top(entry, own), pivot);
            mpz_submul(triangle->product, rational_top(triangle_at(triangle, i, k), left),
                       rational_top(triangle_at(triangle, j, k), above));
            mpz_divexact(triangle->product, triangle->product, triangle->divisor);
            *entry = rational_make(work, next, triangle->product, 0, NULL);
            work_spend(work, 20 + (entry->size != 0 ? 3 * work_of_product(limbs, limbs) : 0));
        }
    }
    mpz_set(triangle->divisor, pivot);
    pool_release(&triangle->pools[triangle->current]);
    triangle->current = 1 - triangle->current;
}

/* A semidefinite matrix has no negative pivot, and nothing under a pivot of 0. */
static bool is_fit_pivot(const whole_triangle *triangle, int k)
{
    int sign = rational_sign(triangle_at(triangle, k, k));
    for (int i = k + 1; sign == 0 && i < triangle->order; i++) {
        sign = triangle_at(triangle, i, k)->size != 0 ? -1 : 0;
    }
    return sign >= 0;
}

int find_indefinite_column(exact_work *work, const principal_part *part, memory_pool *pool)
{
    size_t count = (size_t)part->order * ((size_t)part->order + 1) / 2;
    if (!work_has_room(work, count, sizeof(rational) / sizeof(mp_limb_t)) ||
        !work_can_afford(work, 20 * (double)count)) {
        return -1;
    }
    whole_triangle triangle = {work, part->order, .entry = WORK_ARRAY(work, pool, rational, count)};
    mpz_init_set_ui(triangle.divisor, 1);
    mpz_init(triangle.product);
    if (triangle.entry != NULL) {
        load_triangle(&triangle, part);
    }
    int k = 0;
    for (; k < part->order && work_goes_on(work) && is_fit_pivot(&triangle, k); k++) {
        if (triangle_at(&triangle, k, k)->size != 0) {
            eliminate_column(&triangle, k);
        }
    }
    mpz_clears(triangle.divisor, triangle.product, NULL);
    pool_release(&triangle.pools[0]);
    pool_release(&triangle.pools[1]);
    return k < part->order ? part->member[k] : -1;
}
