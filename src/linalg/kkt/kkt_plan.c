/* Chooses between the normal equations and the augmented system by their predicted cost. The latter
 * too eliminates the columns that its order of pivots would take first anyway. */
#include "base/products.h"
#include "linalg/kkt/kkt_parts.h"
#include "linalg/order/ordering.h"

#include <limits.h>
#include <string.h>

/* Nanoseconds on a typical core, as in elimination_cost. */
static const double ANALYSIS_PER_ENTRY = 130;
static const double SPARSE_PRODUCT = 0.8;
static const double PANEL_PRODUCT = 0.04;

/* The normal equations are analysed first if they form in this time for each entry of the data. The
 * augmented system follows if one factorisation costs this share of an analysis. */
static const double NORMAL_FIRST_BELOW = 8, SECOND_ANALYSIS_FROM = 0.25;

/* With this many rows for each column that joins rows, the normal equations have no advantage of
 * size. With this share of their products in the augmented system too, the two hardly differ. */
static const double TALL_FROM = 0.98, ALIKE_FROM = 0.5;
static const double NORMAL_PREFERENCE = 1.3; /* their factor is the more stable */

/* Room for this many arcs is taken without counting them. The most leaves the ordering its own. */
static const double LOOSE_ARCS_BELOW = 2e7, MOST_ARCS = 0.6 * INT_MAX;

/* With fewer entries in the data and the factor, threads would mostly wait for each other. */
static const double THREADS_FROM = 1e5;

/* A part with this share of a system's unknowns takes over its order, if that then costs no more
 * than HINT_MARGIN times as much. */
static const double LARGE_PART = 0.7, HINT_MARGIN = 1.1;

/* One choice of eliminated columns. Nodes are the rows, then the kept columns. */
typedef struct {
    memory_pool pool;
    int *node; /* of each column; -1 if it is eliminated */
    int nodes, panel_columns;
    double products; /* multiplications that form A_E D A_E' outside the panel */
    node_graph graph;
    kkt_hint hint; /* until it has proved too dear */
    elimination_tree tree;
    double cost; /* infinite if the matrix or its factor is too large */
} reduction;

static void reduction_free(reduction *choice)
{
    pool_release(&choice->tree.pool);
    pool_release(&choice->pool);
}

static bool is_separable(const kkt_system *kkt, int column)
{
    return column_length(kkt->q, column) == (kkt->q_diagonal[column] >= 0 ? 1 : 0);
}

/* Many such columns, a panel, make the normal equations one dense product. */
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

/* The entries of each row in columns that have others, and so join it to other rows. */
static int *count_links(const kkt_system *kkt, memory_pool *pool)
{
    int *links = POOL_ARRAY(pool, int, kkt->rows);
    for (int i = 0; links != NULL && i < kkt->rows; i++) {
        links[i] = column_length(kkt->at, i);
    }
    for (int j = 0; links != NULL && j < kkt->columns; j++) {
        if (column_length(kkt->a, j) == 1 && is_separable(kkt, j)) {
            links[kkt->a->index[kkt->a->start[j]]]--;
        }
    }
    return links;
}

/* Whether a greedy order of the augmented system would take the column before each of its rows. */
static bool goes_first(const kkt_system *kkt, int column, const int *links)
{
    int length = column_length(kkt->a, column);
    bool first = true;
    for (int p = kkt->a->start[column]; length > 2 && p < kkt->a->start[column + 1]; p++) {
        first &= links[kkt->a->index[p]] >= length;
    }
    return first;
}

/* Eliminates the separable columns that are shorter than `length`; with `links`, only those that
 * go first. */
static bool select_columns(const kkt_system *kkt, int length, const int *links, reduction *choice)
{
    *choice = (reduction){.nodes = kkt->rows};
    choice->node = POOL_ARRAY(&choice->pool, int, kkt->columns);
    if (choice->node == NULL) {
        return false;
    }
    double full_products = 0;
    for (int j = 0; j < kkt->columns; j++) {
        double entries = column_length(kkt->a, j);
        bool eliminated = entries < length && is_separable(kkt, j) &&
                          (links == NULL || goes_first(kkt, j, links));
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

static double total_cost(const kkt_system *kkt, const reduction *choice)
{
    return elimination_cost(&choice->tree) + assembly_cost(kkt, choice);
}

/* Lists the other rows that share an eliminated column with `row`, and may write one place more. */
static int list_rows_beside(const kkt_system *kkt, const reduction *choice, int row, int *seen_by,
                            int *found)
{
    const csc_matrix *a = kkt->a;
    int count = 0;
    for (int i = 0; choice->panel_columns > 0 && i < kkt->rows; i++) {
        found[count] = i;
        count += i != row;
    }
    int mark = row + 1;
    seen_by[row] = mark;
    for (int p = kkt->at->start[row]; p < kkt->at->start[row + 1] && count < kkt->rows - 1; p++) {
        int j = kkt->at->index[p];
        int end = choice->node[j] < 0 ? a->start[j + 1] : 0;
        for (int r = a->start[j]; r < end; r++) {
            int i = a->index[r];
            found[count] = i;
            count += seen_by[i] != mark;
            seen_by[i] = mark;
        }
    }
    return count;
}

/* Lists the nodes of the kept columns, other than `own`, among the entries of one column of the
 * matrix. It may write one place more. */
static int list_kept(const csc_matrix *matrix, int column, const int *node, int own, int *found)
{
    int count = 0;
    for (int p = matrix->start[column]; p < matrix->start[column + 1]; p++) {
        int other = node[matrix->index[p]];
        found[count] = other;
        count += other >= 0 && other != own;
    }
    return count;
}

/* An upper bound on the arcs of the reduced matrix, exact where a loose one would be large. */
static double count_arcs(const kkt_system *kkt, const reduction *choice, int *seen_by, int *found)
{
    double arcs = csc_entries(kkt->q);
    for (int j = 0; j < kkt->columns; j++) {
        arcs += choice->node[j] >= 0 ? 2 * column_length(kkt->a, j) : 0;
    }
    double square = (double)kkt->rows * kkt->rows;
    double bound = choice->panel_columns > 0 ? square : smaller(2 * choice->products, square);
    if (bound < LOOSE_ARCS_BELOW || choice->panel_columns > 0) {
        return arcs + bound;
    }
    for (int i = 0; i < kkt->rows; i++) {
        arcs += list_rows_beside(kkt, choice, i, seen_by, found);
    }
    memset(seen_by, 0, (size_t)kkt->rows * sizeof *seen_by);
    return arcs;
}

static void fill_graph(const kkt_system *kkt, reduction *choice, int *seen_by)
{
    int *start = choice->graph.start;
    int *neighbour = choice->graph.neighbour;
    int count = 0;
    for (int i = 0; i < kkt->rows; i++) {
        count += list_rows_beside(kkt, choice, i, seen_by, neighbour + count);
        if (choice->nodes > kkt->rows) {
            count += list_kept(kkt->at, i, choice->node, i, neighbour + count);
        }
        start[i + 1] = count;
    }
    for (int j = 0; j < kkt->columns; j++) {
        if (choice->node[j] >= 0) {
            for (int p = kkt->a->start[j]; p < kkt->a->start[j + 1]; p++) {
                neighbour[count++] = kkt->a->index[p];
            }
            count += list_kept(kkt->q, j, choice->node, choice->node[j], neighbour + count);
            start[choice->node[j] + 1] = count;
        }
    }
}

kkt_hint kkt_hint_for_part(const kkt_system *whole, const int origin[], int count,
                           memory_pool *pool)
{
    if (whole->unplanned || count < LARGE_PART * (whole->columns + whole->rows)) {
        return (kkt_hint){0};
    }
    int *order = POOL_ARRAY(pool, int, count);
    int *at_place = POOL_ARRAY(pool, int, whole->nodes); /* the part's unknown, plus one */
    if (pool->failed) {
        return (kkt_hint){0};
    }
    int listed = 0;
    for (int u = 0; u < count; u++) {
        int place = whole->place[origin[u]];
        if (place < 0) {
            order[listed++] = u;
        } else {
            at_place[place] = u + 1;
        }
    }
    for (int k = 0; k < whole->nodes; k++) {
        if (at_place[k] > 0) {
            order[listed++] = at_place[k] - 1;
        }
    }
    return (kkt_hint){order, HINT_MARGIN * whole->factor_cost};
}

static int node_of(const kkt_system *kkt, const reduction *choice, int unknown)
{
    return unknown < kkt->columns ? choice->node[unknown] : unknown - kkt->columns;
}

static bool follow_hint(const kkt_system *kkt, reduction *choice)
{
    int *order = POOL_ARRAY(&choice->pool, int, choice->nodes + 1);
    for (int k = 0, count = 0; order != NULL && k < kkt->columns + kkt->rows; k++) {
        order[count] = node_of(kkt, choice, choice->hint.order[k]);
        count += order[count] >= 0;
    }
    return order != NULL && elimination_analyse(&choice->graph, order, &choice->tree);
}

static bool order_pivots(const kkt_system *kkt, reduction *choice)
{
    if (choice->hint.order != NULL && !follow_hint(kkt, choice)) {
        return false;
    }
    if (choice->hint.order != NULL && total_cost(kkt, choice) <= choice->hint.cost) {
        return true;
    }
    choice->hint.order = NULL;
    pool_release(&choice->tree.pool);
    return ordering_find(&choice->graph, kkt->run, &choice->tree);
}

static mnqp_code analyse_reduction(const kkt_system *kkt, reduction *choice)
{
    int *seen_by = POOL_ARRAY(&choice->pool, int, kkt->rows);
    int *found = POOL_ARRAY(&choice->pool, int, kkt->rows);
    if (choice->pool.failed) {
        return error_memory(kkt->run->error);
    }
    double arcs = count_arcs(kkt, choice, seen_by, found);
    choice->cost = INFINITY;
    if (arcs >= MOST_ARCS) {
        return MNQP_OK;
    }
    choice->graph = (node_graph){choice->nodes, POOL_ARRAY(&choice->pool, int, choice->nodes + 1),
                                 POOL_ARRAY(&choice->pool, int, arcs + 1)};
    if (choice->pool.failed) {
        return error_memory(kkt->run->error);
    }
    fill_graph(kkt, choice, seen_by);
    if (!order_pivots(kkt, choice)) {
        return kkt->run->stopped ? MNQP_OK : error_memory(kkt->run->error);
    }
    choice->cost = total_cost(kkt, choice);
    return MNQP_OK;
}

static bool is_tall(const kkt_system *kkt)
{
    int joining = 0;
    for (int j = 0; j < kkt->columns; j++) {
        joining += column_length(kkt->a, j) > 1;
    }
    return kkt->rows >= TALL_FROM * joining;
}

/* Analyses the likelier choice, and the other only if the saving over a typical solve could repay
 * that. */
static mnqp_code choose(const kkt_system *kkt, reduction *normal, reduction *augmented,
                        reduction **best)
{
    double entries = csc_entries(kkt->a) + 0.5 * csc_entries(kkt->q) + kkt->rows + kkt->columns;
    double assembly = assembly_cost(kkt, normal);
    bool alike =
        normal->nodes == augmented->nodes ||
        (normal->panel_columns == 0 && augmented->products > ALIKE_FROM * normal->products);
    bool tall = is_tall(kkt);
    bool normal_first = alike || (!tall && assembly < NORMAL_FIRST_BELOW * entries);
    *best = normal_first ? normal : augmented;
    TRY(analyse_reduction(kkt, *best));
    double other_at_least =
        normal_first ? SECOND_ANALYSIS_FROM * ANALYSIS_PER_ENTRY * entries : 2 * assembly;
    bool good_enough = alike || tall || (*best)->hint.order != NULL ||
                       (*best)->cost < other_at_least ||
                       (normal_first && normal->panel_columns > 0);
    if (isfinite((*best)->cost) ? good_enough || run_must_stop(kkt->run)
                                : normal->nodes == augmented->nodes || kkt->run->stopped) {
        return MNQP_OK;
    }
    TRY(analyse_reduction(kkt, normal_first ? augmented : normal));
    *best = normal->cost < NORMAL_PREFERENCE * augmented->cost ? normal : augmented;
    return MNQP_OK;
}

static bool start_team(kkt_system *kkt)
{
    int threads = kkt->run->options->threads;
    if (threads == 1 || kkt->entries + csc_entries(kkt->a) < THREADS_FROM) {
        return true;
    }
    int size = threads < MOST_PARTS ? threads : MOST_PARTS;
    thread_team **shared = kkt->run->options->team;
    if (shared != NULL && team_size(*shared) != size) {
        team_free(*shared);
        *shared = team_new(size);
    }
    kkt->team = shared != NULL ? team_keep(*shared) : team_new(size);
    return kkt->team != NULL;
}

static bool adopt(kkt_system *kkt, reduction *choice)
{
    kkt->nodes = choice->nodes;
    kkt->entries = choice->tree.entries;
    kkt->flops = choice->tree.flops;
    kkt->factor_cost = choice->cost;
    int *position = POOL_ARRAY(&choice->pool, int, kkt->nodes);
    kkt->place = POOL_ARRAY(&kkt->pool, int, kkt->columns + kkt->rows);
    kkt->unknown = POOL_ARRAY(&kkt->pool, int, kkt->nodes);
    if (position == NULL || !start_team(kkt) ||
        !layout_build(&choice->tree, team_size(kkt->team), &kkt->layout, &kkt->pool)) {
        return false;
    }
    if (kkt->layout.values >= INT_MAX) {
        choice->cost = INFINITY;
        return true;
    }
    for (int k = 0; k < kkt->nodes; k++) {
        position[kkt->layout.order[k]] = k;
    }
    for (int u = 0; u < kkt->columns + kkt->rows; u++) {
        int node = node_of(kkt, choice, u);
        kkt->place[u] = node < 0 ? -1 : position[node];
        if (node >= 0) {
            kkt->unknown[position[node]] = u;
        }
    }
    return true;
}

/* The nanoseconds of a factorisation that may be left to CHOLMOD, which cannot be stopped, or be
 * prepared after a stop. */
static const double LONGEST_UNPOLLED = 4e8;

mnqp_code kkt_plan(kkt_system *kkt, kkt_hint hint)
{
    reduction normal = {0};
    reduction augmented = {0};
    reduction *best = NULL;
    memory_pool scratch = {0};
    const int *links = count_links(kkt, &scratch);
    int dense = dense_length(kkt);
    bool selected =
        links != NULL && select_columns(kkt, dense, NULL, &normal) &&
        select_columns(kkt, dense < SHORT_MOST + 1 ? dense : SHORT_MOST + 1, links, &augmented);
    pool_release(&scratch);
    normal.hint = augmented.hint = hint;
    mnqp_code code =
        selected ? choose(kkt, &normal, &augmented, &best) : error_memory(kkt->run->error);
    if (code == MNQP_OK && best->tree.order != NULL && best->hint.order == NULL &&
        !run_must_stop(kkt->run)) {
        ordering_improve(&best->graph, kkt->run, &best->tree);
        best->cost = total_cost(kkt, best);
    }
    kkt->unplanned = code == MNQP_OK && kkt->run->stopped && best->cost > LONGEST_UNPOLLED;
    if (kkt->unplanned) {
        kkt->layout.parts = 1; /* residuals are still measured by parts */
    } else if (code == MNQP_OK && isfinite(best->cost) && !adopt(kkt, best)) {
        code = error_memory(kkt->run->error);
    } else if (code == MNQP_OK && isinf(best->cost)) {
        code = error_set(kkt->run->error, MNQP_ERROR_LIBRARY,
                         "the factor is too large: it would have over %d entries", INT_MAX);
    }
    kkt->suits_cholmod = best == &normal && normal.cost <= LONGEST_UNPOLLED &&
                         normal.panel_columns == 0 && kkt->rows > 0 &&
                         normal.nodes - kkt->rows <= MOST_BORDER &&
                         (normal.nodes == kkt->rows || normal.nodes - kkt->rows < kkt->columns);
    reduction_free(&normal);
    reduction_free(&augmented);
    return code;
}
