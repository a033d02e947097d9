/* The proximal method gives a point that is optimal for slightly moved data. The limits are moved
 * to that point. Its multipliers are then sorted into those that are real and those that rounding
 * made, and the costs are moved into the span of the real ones. */
#include "rounded/ties.h"

#include "base/products.h"
#include "linalg/dense/rank.h"
#include "model/noise.h"
#include "rounded/proximal.h"

#include <string.h>

/* Multipliers up to MULTIPLIER_GATHERS times the noise of the largest terms are released on trial,
 * and fewer by TRIAL_STEP while the moves are too large. */
static const double TRIAL_STEP = 4;
enum { MOST_TRIALS = 32 };

/* A dense QR factorisation of some seconds. */
static const double MOST_RANK_FLOPS = 3e10;

/* The arrays are by item, in the units of `base`. */
typedef struct {
    memory_pool pool;
    mnqp_problem *problem;
    restored_ties *ties;
    scaled_program base;
    proximal_run proximal;
    wide *point;        /* where the moves settled */
    wide *optimum;      /* the x and y that the nearby problem is made to have */
    signed char *side;  /* there */
    double *multiplier; /* there, in magnitude */
    bool *binding;      /* fixed, or active with a real multiplier */
    bool *kept;         /* by row: binding, and not freed */
    bool bends;         /* x must bend to the last round's, since no move may make up for that */
} tie_search;

/* `stated`, unless the value differs from it by more than the rounding of its terms. */
static double moved_to(double stated, double value, double terms)
{
    return fabs(value - stated) > NOISE_ONCE * terms + NOISE_OF_ZERO ? value : stated;
}

static void move_limits(const tie_search *search)
{
    const scaled_program *base = &search->base;
    program *numbers = &search->problem->numbers;
    const wide *x = search->bends ? search->point : search->optimum;
    for (int i = 0, k = base->columns; i < base->rows; i++, k++) {
        double value = column_dot_wide(&base->at, i, x).hi;
        double terms = column_dot_size(&base->at, i, x);
        bool fixed = scaled_is_fixed(base, k);
        bool binding = search->binding[k];
        if (fixed || value < base->lower[k] || (binding && search->side[k] == SIDE_LOWER)) {
            numbers->row_lower[i] = moved_to(base->lower[k], value, terms) * base->unit[k];
        }
        if (fixed || value > base->upper[k] || (binding && search->side[k] == SIDE_UPPER)) {
            numbers->row_upper[i] = moved_to(base->upper[k], value, terms) * base->unit[k];
        }
        search->ties->numbers.row_lower[i] = numbers->row_lower[i];
        search->ties->numbers.row_upper[i] = numbers->row_upper[i];
    }
}

/* Binds the items whose multipliers exceed the level, and frees all others. Returns the largest
 * multiplier that was released. */
static double bind_above(tie_search *search, double level)
{
    const scaled_program *base = &search->base;
    double released = 0;
    for (int k = 0; k < base->items; k++) {
        double bound = search->side[k] == SIDE_LOWER ? base->lower[k] : base->upper[k];
        search->binding[k] = scaled_is_fixed(base, k) || search->multiplier[k] > level;
        released = search->binding[k] ? released : larger(released, search->multiplier[k]);
        proximal_bound(&search->proximal, k, search->binding[k] ? bound : -INFINITY,
                       search->binding[k] ? bound : INFINITY);
        search->proximal.centre[k] = search->point[k].hi;
    }
    return released;
}

/* The cost of an auxiliary variable with curvature stays, and its row's limit moves instead. */
static bool is_residual(const tie_search *search, int column)
{
    return column >= search->problem->user_columns && !proximal_moves_cost(&search->base, column) &&
           scaled_is_free(&search->base, column);
}

/* The multipliers are those of the last round, without the released ones. x stays where the moves
 * settled, since that is within all bounds; only the residuals follow their multipliers. */
static void compose_optimum(const tie_search *search)
{
    for (int k = 0; k < search->base.items; k++) {
        bool follows = k >= search->base.columns || is_residual(search, k);
        search->optimum[k] = follows ? search->proximal.point[k] : search->point[k];
    }
}

/* A real multiplier that is released may leave no move, but bends x against the curvature. That
 * becomes a move of the costs, or of the residuals' limits, when the optimum is composed. */
static bool bending_is_explained(const tie_search *search)
{
    const proximal_run *proximal = &search->proximal;
    const scaled_program *base = &search->base;
    bool explained = true;
    for (int k = 0; k < base->items; k++) {
        bool is_column = k < base->columns;
        const csc_matrix *matrix = is_column ? &base->q : &base->at;
        int own = is_column ? k : k - base->columns;
        wide bend = wide_subtract(
            column_dot_wide(matrix, own, search->optimum),
            column_dot_wide(matrix, own, is_column ? proximal->point : search->point));
        explained =
            explained &&
            ((is_column && search->binding[k]) ||
             fabs(bend.hi) <= MOVE_TAKEN * proximal->noise * proximal->terms[k] + NOISE_OF_ZERO);
    }
    return explained;
}

/* Where rounding has opened an implied equation to a thin slab, its multipliers drift through zero.
 * Takes over those that have fallen to the level, and returns whether there were any. */
static bool update_fallen(tie_search *search, double level)
{
    bool any = false;
    for (int k = 0; k < search->base.items; k++) {
        double multiplier = -search->side[k] * proximal_multiplier(&search->proximal, k);
        if (search->binding[k] && !scaled_is_fixed(&search->base, k) && multiplier <= level) {
            search->multiplier[k] = larger(multiplier, 0);
            any = true;
        }
    }
    return any;
}

static mnqp_code sort_multipliers(tie_search *search, bool *sorted)
{
    proximal_run *proximal = &search->proximal;
    double plain_noise = proximal->noise * vector_largest(proximal->terms, search->base.columns);
    double level = MULTIPLIER_GATHERS * plain_noise;
    *sorted = false;
    for (int trial = 0; trial < MOST_TRIALS && !*sorted && !search->base.run->stopped; trial++) {
        explained_moves explained;
        double released = bind_above(search, level);
        TRY(proximal_settle(proximal, false, &explained));
        compose_optimum(search);
        search->bends = !bending_is_explained(search);
        if (explained.costs && (!search->bends || released <= plain_noise)) {
            *sorted = !update_fallen(search, level);
        } else if (released > 0) {
            level = released / TRIAL_STEP;
        } else {
            break;
        }
    }
    return MNQP_OK;
}

/* A copy of A without the binding columns and, if `flat_only`, without those that have curvature.
 */
static bool moving_columns(const tie_search *search, bool flat_only, csc_matrix *moving,
                           memory_pool *pool)
{
    const csc_matrix *a = &search->base.a;
    if (!csc_new(moving, a->rows, a->columns, csc_entries(a), pool)) {
        return false;
    }
    for (int j = 0, count = 0; j < a->columns; j++) {
        bool moves = !search->binding[j] && !(flat_only && scaled_curvature(&search->base, j) != 0);
        for (int p = a->start[j]; moves && p < a->start[j + 1]; p++) {
            if (search->kept[a->index[p]]) {
                moving->index[count] = a->index[p];
                moving->value[count++] = a->value[p];
            }
        }
        moving->start[j + 1] = count;
    }
    return true;
}

/* What the noise of each row is relative to. A stated row has each entry rounded by itself, and
 * gets 0, for its own length. A row of the factor gets its terms at an x of typical entries. */
static double *noise_lengths(const tie_search *search, memory_pool *pool)
{
    const scaled_program *base = &search->base;
    wide *typical = POOL_ARRAY(pool, wide, base->items);
    double *terms = POOL_ARRAY(pool, double, base->items);
    for (int j = 0; typical != NULL && j < base->columns; j++) {
        typical[j] = wide_of(1);
    }
    if (pool->failed || !proximal_terms(&search->proximal, typical, terms)) {
        return NULL;
    }
    double *length = terms + base->columns;
    for (int i = 0; i < base->rows; i++) {
        bool of_factor = i >= base->rows - search->proximal.nearby->factor.columns;
        length[i] = of_factor ? length[i] / sqrt(column_length(&base->at, i)) : 0;
    }
    return length;
}

/* Frees the kept rows that depend on the others in the columns that can move. Among the flat
 * columns alone, that matters only if it leaves them a direction to move in. */
static mnqp_code free_dependent(tie_search *search, bool flat_only, memory_pool *scratch)
{
    const scaled_program *base = &search->base;
    csc_matrix moving;
    double *distance = POOL_ARRAY(scratch, double, base->rows);
    const double *length = noise_lengths(search, scratch);
    if (length == NULL || !moving_columns(search, flat_only, &moving, scratch) ||
        distance == NULL) {
        return error_memory(base->run->error);
    }
    bool known = false;
    TRY(rank_distances(&moving, search->kept, length, MOST_RANK_FLOPS, distance, &known,
                       base->run->error));
    search->ties->rank_known = search->ties->rank_known && known;
    double within = DEPENDENT_WITHIN * search->proximal.noise;
    int freedom = 0;
    for (int k = 0; k < base->items; k++) {
        freedom += k < base->columns ? column_length(&moving, k) > 0
                                     : -(distance[k - base->columns] > within);
    }
    for (int p = 0; known && (freedom > 0 || !flat_only) && p < csc_entries(&moving); p++) {
        search->kept[moving.index[p]] = distance[moving.index[p]] > within;
    }
    return MNQP_OK;
}

/* A free column's cost becomes (A'y - Qx)_j, over all rows for the problem and over the kept ones
 * for the program to be solved. A binding column's multiplier takes up its own part. */
static void move_cost(const tie_search *search, int j, bool any_cost)
{
    const scaled_program *base = &search->base;
    const wide *x = search->bends ? search->proximal.point : search->optimum,
               *y = x + base->columns;
    wide kept = wide_negate(column_dot_wide(&base->q, j, x)), freed = wide_of(0);
    double terms =
        fabs(base->cost[j]) + column_dot_size(&base->a, j, y) + column_dot_size(&base->q, j, x);
    for (int p = base->a.start[j]; p < base->a.start[j + 1]; p++) {
        wide *sum = search->kept[base->a.index[p]] ? &kept : &freed;
        *sum = wide_add_product(*sum, y[base->a.index[p]], wide_of(base->a.value[p]));
    }
    bool moves = any_cost && !search->binding[j] && !is_residual(search, j);
    double cost =
        moves ? moved_to(base->cost[j], wide_add(kept, freed).hi, terms / 2) : base->cost[j];
    double unit = scaled_equation_unit(base, j);
    search->problem->numbers.cost[j] = (search->problem->maximize ? -unit : unit) * cost + 0.0;
    search->ties->numbers.cost[j] =
        unit * (moves && freed.hi != 0 ? kept : wide_subtract(wide_of(cost), freed)).hi;
}

static void list_freed_rows(const tie_search *search)
{
    const scaled_program *base = &search->base;
    restored_ties *ties = search->ties;
    for (int i = 0, k = base->columns; i < base->rows; i++, k++) {
        if (search->binding[k] && !search->kept[i]) {
            ties->freed[ties->freed_count] = i;
            ties->side[ties->freed_count] = search->side[k];
            ties->multiplier[ties->freed_count++] =
                search->optimum[k].hi * scaled_unknown_unit(base, k);
            ties->numbers.row_lower[i] = -INFINITY;
            ties->numbers.row_upper[i] = INFINITY;
        }
    }
}

static mnqp_code move_costs_and_free_rows(tie_search *search)
{
    const scaled_program *base = &search->base;
    memcpy(search->kept, search->binding + base->columns, (size_t)base->rows * sizeof(bool));
    for (int flat_only = 0; flat_only <= 1; flat_only++) {
        memory_pool scratch = {0};
        mnqp_code code = free_dependent(search, flat_only, &scratch);
        pool_release(&scratch);
        TRY(code);
    }
    /* Where all costs are 0 they are tied as they stand. */
    bool any_cost = vector_largest(base->cost, base->columns) > 0 ||
                    memcmp(search->kept, search->binding + base->columns,
                           (size_t)base->rows * sizeof(bool)) != 0;
    for (int j = 0; j < base->columns; j++) {
        move_cost(search, j, any_cost);
    }
    list_freed_rows(search);
    return MNQP_OK;
}

static void keep_point(tie_search *search)
{
    const proximal_run *proximal = &search->proximal;
    for (int k = 0; k < search->base.items; k++) {
        search->point[k] = proximal->point[k];
        search->side[k] = (signed char)proximal_side(proximal, k);
        search->multiplier[k] = larger(-search->side[k] * proximal_multiplier(proximal, k), 0);
    }
}

static mnqp_code search_ties(tie_search *search)
{
    restored_ties *ties = search->ties;
    const program *numbers = &search->problem->numbers;
    explained_moves explained;
    TRY(proximal_settle(&search->proximal, true, &explained));
    bool no_objective =
        vector_largest(search->base.cost, numbers->columns) == 0 && csc_entries(&numbers->q) == 0;
    if (!explained.limits || !(explained.costs || no_objective)) {
        return MNQP_OK;
    }
    keep_point(search);
    if (no_objective) {
        /* Every feasible point is optimal, and no multiplier is real. */
        (void)bind_above(search, INFINITY);
        memcpy(search->optimum, search->point, (size_t)numbers->columns * sizeof(wide));
        ties->explained = true;
    } else {
        TRY(sort_multipliers(search, &ties->explained));
    }
    if (!ties->explained) {
        return MNQP_OK;
    }
    move_limits(search);
    return move_costs_and_free_rows(search);
}

static mnqp_code prepare(tie_search *search, const nearby_problem *nearby, const program *minimum,
                         solve_run *run)
{
    restored_ties *ties = search->ties;
    const scaled_program *base = &search->base;
    TRY(scaled_new(&search->base, minimum, (unit_source){0}, run));
    ties->units = (unit_source){.unit = POOL_COPY(&ties->pool, double, base->unit, base->items),
                                .objective_unit = base->objective_unit};
    ties->numbers.cost = POOL_COPY(&ties->pool, double, minimum->cost, base->columns);
    ties->numbers.row_lower = POOL_COPY(&ties->pool, double, minimum->row_lower, base->rows);
    ties->numbers.row_upper = POOL_COPY(&ties->pool, double, minimum->row_upper, base->rows);
    ties->freed = POOL_ARRAY(&ties->pool, int, base->rows);
    ties->multiplier = POOL_ARRAY(&ties->pool, double, base->rows);
    ties->side = POOL_ARRAY(&ties->pool, signed char, base->rows);
    search->point = POOL_ARRAY(&search->pool, wide, base->items);
    search->optimum = POOL_ARRAY(&search->pool, wide, base->items);
    search->side = POOL_ARRAY(&search->pool, signed char, base->items);
    search->multiplier = POOL_ARRAY(&search->pool, double, base->items);
    search->binding = POOL_ARRAY(&search->pool, bool, base->items);
    search->kept = POOL_ARRAY(&search->pool, bool, base->rows);
    return ties->pool.failed || search->pool.failed ? error_memory(run->error)
                                                    : proximal_new(&search->proximal, nearby, base);
}

mnqp_code ties_restore(const nearby_problem *nearby, const program *minimum, solve_run *run,
                       restored_ties *ties)
{
    *ties = (restored_ties){.numbers = *minimum, .rank_known = true};
    tie_search search = {.problem = nearby->problem, .ties = ties};
    mnqp_code code = prepare(&search, nearby, minimum, run);
    if (code == MNQP_OK) {
        code = search_ties(&search);
    }
    proximal_free(&search.proximal);
    scaled_free(&search.base);
    pool_release(&search.pool);
    return code;
}
