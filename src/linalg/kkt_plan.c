/* Chooses between the normal equations and the augmented system by their predicted cost. */
#include "linalg/kkt_parts.h"
#include "linalg/products.h"

#include <limits.h>

/* Nanoseconds on a typical core, as in cholesky_cost. */
static const double ANALYSIS_PER_ENTRY = 100;
static const double SPARSE_PRODUCT = 0.8;
static const double PANEL_PRODUCT = 0.05;

/* The normal equations are analysed first if they form in this time for each entry of the data. The
 * augmented system follows if one of their factorisations costs this share of an analysis. */
static const double NORMAL_FIRST_BELOW = 8, SECOND_ANALYSIS_FROM = 0.4;
static const double NORMAL_PREFERENCE = 1.3; /* their factor is the more stable */

/* One choice of eliminated columns. Nodes are the rows, then the kept columns. */
typedef struct {
    memory_pool pool;
    int *node; /* of each column; -1 if it is eliminated */
    int nodes, panel_columns;
    double products; /* multiplications that form A_E D A_E' outside the panel */
    csc_matrix upper;
    factor_analysis analysis;
    double cost; /* infinite if the matrix or its factor is too large */
} reduction;

static void reduction_free(reduction *choice)
{
    cholesky_free(&choice->analysis);
    pool_release(&choice->pool);
}

static bool is_separable(const kkt_system *kkt, int column)
{
    return column_length(kkt->q, column) == (kkt->q_diagonal[column] >= 0 ? 1 : 0);
}

static bool is_nearly_full(const kkt_system *kkt, int column)
{
    return kkt->rows >= 12 && 3 * column_length(kkt->a, column) >= kkt->rows;
}

/* A few long columns would fill A D A', so they stay as nodes. Returns the length from which. */
static int dense_length(const kkt_system *kkt)
{
    double mean = (double)csc_entries(kkt->a) / larger(kkt->columns, 1);
    int length = (int)smaller(30 + 6 * mean, 20 + 4 * sqrt(kkt->rows));
    int count = 0;
    for (int j = 0; j < kkt->columns; j++) {
        count += column_length(kkt->a, j) >= length;
    }
    return 2 * count < kkt->rows ? length : INT_MAX;
}

/* Eliminates the separable columns that are shorter than `length`. */
static bool select_columns(const kkt_system *kkt, int length, reduction *choice)
{
    *choice = (reduction){.nodes = kkt->rows};
    choice->node = POOL_ARRAY(&choice->pool, int, kkt->columns);
    if (choice->node == NULL) {
        return false;
    }
    double full_products = 0;
    for (int j = 0; j < kkt->columns; j++) {
        double entries = column_length(kkt->a, j);
        bool eliminated = entries < length && is_separable(kkt, j);
        choice->node[j] = eliminated ? -1 : choice->nodes++;
        if (eliminated && is_nearly_full(kkt, j)) {
            choice->panel_columns++;
            full_products += entries * (entries + 1) / 2;
        } else if (eliminated) {
            choice->products += entries * (entries + 1) / 2;
        }
    }
    if (choice->panel_columns < 16) {
        choice->panel_columns = 0;
        choice->products += full_products;
    }
    return true;
}

static double assembly_cost(const kkt_system *kkt, const reduction *choice)
{
    double triangle = 0.5 * kkt->rows * kkt->rows;
    return SPARSE_PRODUCT * choice->products +
           (choice->panel_columns > 0 ? (PANEL_PRODUCT * choice->panel_columns + 2) * triangle : 0);
}

/* Lists the earlier rows that share an eliminated column with `row`; `found` may be NULL. */
static int neighbours(const kkt_system *kkt, const reduction *choice, int row, int *seen_by,
                      int *found)
{
    const csc_matrix *a = kkt->a;
    int count = 0;
    for (int i = 0; choice->panel_columns > 0 && i < row; i++, count++) {
        if (found != NULL) {
            found[i] = i;
        }
    }
    for (int p = kkt->at->start[row]; p < kkt->at->start[row + 1] && count < row; p++) {
        int j = kkt->at->index[p];
        for (int r = a->start[j]; choice->node[j] < 0 && a->index[r] < row; r++) {
            if (seen_by[a->index[r]] != row) {
                seen_by[a->index[r]] = row;
                if (found != NULL) {
                    found[count] = a->index[r];
                }
                count++;
            }
        }
    }
    return count;
}

static void append_kept_column(const kkt_system *kkt, reduction *choice, int j)
{
    csc_matrix *upper = &choice->upper;
    int count = upper->start[choice->node[j]];
    for (int p = kkt->a->start[j]; p < kkt->a->start[j + 1]; p++) {
        upper->index[count] = kkt->a->index[p];
        upper->value[count++] = kkt->a->value[p];
    }
    for (int p = kkt->q->start[j]; p < kkt->q->start[j + 1] && kkt->q->index[p] < j; p++) {
        upper->index[count] = choice->node[kkt->q->index[p]];
        upper->value[count++] = -kkt->q->value[p];
    }
    upper->index[count++] = choice->node[j];
    upper->start[choice->node[j] + 1] = count;
}

/* An upper bound on the entries of the reduced triangle, exact where a loose one would be large. */
static double count_entries(const kkt_system *kkt, const reduction *choice, int *seen_by)
{
    double entries = choice->nodes + 0.5 * csc_entries(kkt->q);
    for (int j = 0; j < kkt->columns; j++) {
        entries += choice->node[j] >= 0 ? column_length(kkt->a, j) : 0;
    }
    double triangle = 0.5 * kkt->rows * kkt->rows;
    double bound = choice->panel_columns > 0 ? triangle : smaller(choice->products, triangle);
    if (bound < 1e7 || choice->panel_columns > 0) {
        return entries + bound;
    }
    for (int i = 0; i < kkt->rows; i++) {
        entries += neighbours(kkt, choice, i, seen_by, NULL);
    }
    for (int i = 0; i < kkt->rows; i++) {
        seen_by[i] = 0;
    }
    return entries;
}

static mnqp_code analyse_reduction(const kkt_system *kkt, reduction *choice)
{
    mnqp_error *error = kkt->run->error;
    int *seen_by = POOL_ARRAY(&choice->pool, int, kkt->rows);
    if (seen_by == NULL) {
        return error_memory(error);
    }
    double entries = count_entries(kkt, choice, seen_by);
    csc_matrix *upper = &choice->upper;
    choice->cost = INFINITY;
    if (entries >= INT_MAX) {
        return MNQP_OK;
    }
    if (!csc_new(upper, choice->nodes, choice->nodes, (int)entries + 1, &choice->pool)) {
        return error_memory(error);
    }
    for (int i = 0; i < kkt->rows; i++) {
        int end = upper->start[i];
        end += neighbours(kkt, choice, i, seen_by, upper->index + end);
        upper->index[end] = i;
        upper->start[i + 1] = end + 1;
    }
    for (int j = 0; j < kkt->columns; j++) {
        if (choice->node[j] >= 0) {
            append_kept_column(kkt, choice, j);
        }
    }
    TRY(cholesky_analyse(upper, &choice->analysis, error));
    if (cholesky_fits(&choice->analysis)) {
        choice->cost = cholesky_cost(&choice->analysis) + assembly_cost(kkt, choice);
    }
    return MNQP_OK;
}

/* Analyses the likelier choice, and the other only if the saving over a typical solve could repay
 * that. */
static mnqp_code choose(const kkt_system *kkt, reduction *normal, reduction *augmented,
                        reduction **best)
{
    double entries = csc_entries(kkt->a) + 0.5 * csc_entries(kkt->q) + augmented->nodes;
    double assembly = assembly_cost(kkt, normal);
    bool normal_first = assembly < NORMAL_FIRST_BELOW * entries;
    *best = normal_first ? normal : augmented;
    TRY(analyse_reduction(kkt, *best));
    double other_at_least =
        normal_first ? SECOND_ANALYSIS_FROM * ANALYSIS_PER_ENTRY * entries : 2 * assembly;
    bool good_enough = (*best)->cost < other_at_least ||
                       (normal_first && normal->panel_columns > 0 && kkt->rows < kkt->columns);
    if (normal->nodes == augmented->nodes ||
        (isfinite((*best)->cost) && (good_enough || run_must_stop(kkt->run)))) {
        return MNQP_OK;
    }
    TRY(analyse_reduction(kkt, normal_first ? augmented : normal));
    *best = normal->cost < NORMAL_PREFERENCE * augmented->cost ? normal : augmented;
    return MNQP_OK;
}

/* The upper triangle with its nodes in pivot order; rows are left unsorted. */
static bool permute_upper(const csc_matrix *upper, const int *position, csc_matrix *permuted,
                          memory_pool *pool)
{
    int size = upper->columns;
    int *next = POOL_ARRAY(pool, int, size);
    if (next == NULL || !csc_new(permuted, size, size, csc_entries(upper), pool)) {
        return false;
    }
    for (int j = 0; j < size; j++) {
        for (int p = upper->start[j]; p < upper->start[j + 1]; p++) {
            int row = position[upper->index[p]];
            next[row > position[j] ? row : position[j]]++;
        }
    }
    for (int k = 0; k < size; k++) {
        permuted->start[k + 1] = permuted->start[k] + next[k];
        next[k] = permuted->start[k];
    }
    for (int j = 0; j < size; j++) {
        for (int p = upper->start[j]; p < upper->start[j + 1]; p++) {
            int row = position[upper->index[p]];
            int slot = next[row > position[j] ? row : position[j]]++;
            permuted->index[slot] = row > position[j] ? position[j] : row;
            permuted->value[slot] = upper->value[p];
        }
    }
    return true;
}

/* Copies the eliminated columns with their rows in pivot order, and links all but the last entry of
 * each by row. */
static bool gather_dropped(kkt_system *kkt, memory_pool *scratch)
{
    int entries = 0;
    int *next = POOL_ARRAY(scratch, int, kkt->columns);
    for (int j = 0; next != NULL && j < kkt->columns; j++) {
        next[j] = entries;
        entries += kkt->place[j] < 0 ? column_length(kkt->a, j) : 0;
    }
    row_links *links = &kkt->dropped_rows;
    links->start = POOL_ARRAY(&kkt->pool, int, kkt->nodes + 1);
    links->column = POOL_ARRAY(&kkt->pool, int, entries);
    links->position = POOL_ARRAY(&kkt->pool, int, entries);
    if (next == NULL || !csc_new(&kkt->dropped, kkt->nodes, kkt->columns, entries, &kkt->pool) ||
        kkt->pool.failed) {
        return false;
    }
    for (int j = 0; j < kkt->columns; j++) {
        kkt->dropped.start[j] = next[j];
    }
    kkt->dropped.start[kkt->columns] = entries;
    int count = 0;
    for (int k = 0; k < kkt->nodes; k++) {
        int row = kkt->unknown[k] - kkt->columns;
        for (int p = row < 0 ? 0 : kkt->at->start[row]; row >= 0 && p < kkt->at->start[row + 1];
             p++) {
            int j = kkt->at->index[p];
            if (kkt->place[j] < 0) {
                kkt->dropped.index[next[j]] = k;
                kkt->dropped.value[next[j]] = kkt->at->value[p];
                links->column[count] = j;
                links->position[count] = next[j]++;
                count += next[j] < kkt->dropped.start[j + 1];
            }
        }
        links->start[k + 1] = count;
    }
    return true;
}

static bool adopt(kkt_system *kkt, reduction *choice)
{
    kkt->nodes = choice->nodes;
    kkt->panel_columns = choice->panel_columns;
    kkt->analysis = choice->analysis;
    choice->analysis = (factor_analysis){0};
    int *position = POOL_ARRAY(&choice->pool, int, kkt->nodes);
    kkt->place = POOL_ARRAY(&kkt->pool, int, kkt->columns + kkt->rows);
    kkt->unknown = POOL_ARRAY(&kkt->pool, int, kkt->nodes);
    kkt->in_panel = POOL_ARRAY(&kkt->pool, bool, kkt->columns);
    if (position == NULL || kkt->pool.failed) {
        return false;
    }
    for (int k = 0; k < kkt->nodes; k++) {
        position[kkt->analysis.order[k]] = k;
    }
    for (int u = 0; u < kkt->columns + kkt->rows; u++) {
        int node = u < kkt->columns ? choice->node[u] : u - kkt->columns;
        kkt->place[u] = node < 0 ? -1 : position[node];
        if (node >= 0) {
            kkt->unknown[position[node]] = u;
        } else {
            kkt->in_panel[u] = kkt->panel_columns > 0 && is_nearly_full(kkt, u);
        }
    }
    csc_matrix upper;
    return permute_upper(&choice->upper, position, &upper, &choice->pool) &&
           csc_transpose(&kkt->reduced, &upper, &kkt->pool) && gather_dropped(kkt, &choice->pool) &&
           kkt_plan_factor(kkt, &upper);
}

mnqp_code kkt_plan(kkt_system *kkt)
{
    reduction normal = {0};
    reduction augmented = {0};
    reduction *best = NULL;
    bool selected =
        select_columns(kkt, dense_length(kkt), &normal) && select_columns(kkt, 0, &augmented);
    mnqp_code code =
        selected ? choose(kkt, &normal, &augmented, &best) : error_memory(kkt->run->error);
    if (code == MNQP_OK && isinf(best->cost)) {
        code = error_set(kkt->run->error, MNQP_ERROR_LIBRARY,
                         "the factor is too large: it would have over %d entries", INT_MAX);
    } else if (code == MNQP_OK && !adopt(kkt, best)) {
        code = error_memory(kkt->run->error);
    }
    reduction_free(&normal);
    reduction_free(&augmented);
    return code;
}
