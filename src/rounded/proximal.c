#include "rounded/proximal.h"

#include "base/products.h"
#include "model/noise.h"
#include "proof/numerical/nearby.h"

#include <float.h>

enum { MOST_ROUNDS = 60, WARM_ROUNDS = 6 };

/* M and D are a strength times the terms. It starts midway between the noise and the data, in
 * orders of magnitude, and falls by WEAKENING to no less than WEAKEST of the noise. */
static const double WEAKENING = 1e-2;
static const double WEAKEST = 1e-4;

/* Moves that keep more than this share of their size from one round to the next have settled. */
static const double SETTLED = 0.3;

/* In scaled units, where typical terms are 1: the range of the terms that M and D follow. */
static const double LEAST_TERMS = 1e-6;
static const double FLOOR_TERMS = 1e-4;

static int posed_item(const proximal_run *proximal, int item)
{
    return item < proximal->base->columns ? item : item + proximal->base->rows;
}

static bool pose(proximal_run *proximal)
{
    const scaled_program *base = proximal->base;
    program *numbers = &proximal->numbers;
    triplet_list a = {0}, q = {0};
    triplets_add_matrix(&a, &base->a, 0);
    triplets_add_matrix(&q, &base->q, 0);
    for (int k = 0; k < base->items; k++) {
        if (k >= base->columns) {
            triplets_add(&a, k - base->columns, k, 1);
        }
        if (k >= base->columns || scaled_curvature(base, k) == 0) {
            triplets_add(&q, k, k, 1); /* a place for the entry of M or D^-1 */
        }
    }
    bool built = program_new(numbers, base->rows, base->items, &proximal->pool) &&
                 csc_from_triplets(&numbers->a, base->rows, base->items, &a, &proximal->pool) &&
                 csc_from_triplets(&numbers->q, base->items, base->items, &q, &proximal->pool);
    triplets_free(&a);
    triplets_free(&q);
    return built;
}

mnqp_code proximal_new(proximal_run *proximal, const nearby_problem *nearby,
                       const scaled_program *base)
{
    *proximal =
        (proximal_run){.nearby = nearby, .base = base, .noise = noise_of_digits(nearby->digits)};
    proximal->point = POOL_ARRAY(&proximal->pool, wide, base->items);
    proximal->centre = POOL_ARRAY(&proximal->pool, double, base->items);
    proximal->terms = POOL_ARRAY(&proximal->pool, double, base->items);
    if (proximal->pool.failed || !pose(proximal)) {
        return error_memory(base->run->error);
    }
    TRY(ladder_new(&proximal->ladder, &proximal->numbers, (unit_source){.is_scaled = true},
                   ENGINE_IPM, base->run));
    TRY(scaled_analyse(&proximal->ladder.scaled));
    proximal->ladder.ipm_stage = "nearby";
    for (int k = 0; k < base->items; k++) {
        proximal_bound(proximal, k, base->lower[k], base->upper[k]);
        proximal->centre[k] = k < base->columns ? nearby->problem->near[k] / base->unit[k] : 0;
        proximal->terms[k] = 1;
    }
    return MNQP_OK;
}

void proximal_free(proximal_run *proximal)
{
    ladder_free(&proximal->ladder);
    pool_release(&proximal->pool);
}

void proximal_bound(proximal_run *proximal, int item, double lower, double upper)
{
    proximal->ladder.scaled.lower[posed_item(proximal, item)] = lower;
    proximal->ladder.scaled.upper[posed_item(proximal, item)] = upper;
}

bound_side proximal_side(const proximal_run *proximal, int item)
{
    return (bound_side)proximal->ladder.point.side[posed_item(proximal, item)];
}

double proximal_multiplier(const proximal_run *proximal, int item)
{
    return polish_multiplier(&proximal->ladder.point, posed_item(proximal, item));
}

/* The costs' side or the limits'. */
typedef struct {
    int first, end; /* its items */
    double strength;
    double largest; /* move */
    bool explained, finished;
} move_side;

static double entry_of(const proximal_run *proximal, const move_side *side, int item)
{
    bool held = item < proximal->base->columns && !proximal_moves_cost(proximal->base, item);
    return held ? 0 : side->strength * larger(proximal->terms[item], LEAST_TERMS);
}

static void set_objective(proximal_run *proximal, const move_side *side)
{
    const scaled_program *base = proximal->base;
    scaled_program *posed = &proximal->ladder.scaled;
    for (int k = side->first; k < side->end; k++) {
        double entry = entry_of(proximal, side, k);
        bool is_column = k < base->columns;
        posed->cost[k] =
            is_column ? base->cost[k] - entry * proximal->centre[k] : proximal->centre[k];
        for (int p = posed->q.start[k]; p < posed->q.start[k + 1]; p++) {
            if (posed->q.index[p] == k) {
                posed->q.value[p] = is_column ? scaled_curvature(base, k) + entry : 1 / entry;
            }
        }
    }
}

static mnqp_code solve_round(proximal_run *proximal)
{
    optimum_ladder *ladder = &proximal->ladder;
    TRY(ladder_solve_again(ladder, proximal->solved, WARM_ROUNDS));
    proximal->solved = polish_is_solved(&ladder->point);
    for (int k = 0; proximal->solved && k < proximal->base->items; k++) {
        wide value = ladder->point.state.solution[posed_item(proximal, k)];
        proximal->point[k] = fabs(value.hi) > NOISE_OF_ZERO ? value : wide_of(0);
    }
    return MNQP_OK;
}

/* The terms are the certificate's, so that it will allow what is taken here. Its floors are in the
 * user's units, where they can be far too generous, so they are capped in the scaled ones. */
bool proximal_terms(const proximal_run *proximal, const wide *point, double *terms)
{
    const scaled_program *base = proximal->base;
    memory_pool pool = {0};
    double *unscaled = POOL_ARRAY(&pool, double, base->items);
    double *floor = POOL_ARRAY(&pool, double, base->items);
    for (int k = 0; unscaled != NULL && k < base->items; k++) {
        unscaled[k] = point[k].hi * scaled_unknown_unit(base, k);
    }
    bool measured =
        !pool.failed && nearby_terms(proximal->nearby->problem, proximal->nearby->factor.columns,
                                     unscaled, unscaled + base->columns, terms, floor);
    for (int k = 0; measured && k < base->items; k++) {
        double unit = scaled_equation_unit(base, k);
        bool no_gradient = k < base->columns && floor[k] == 0; /* and so no cost to tilt */
        terms[k] = no_gradient ? 1 : terms[k] / unit + smaller(floor[k] / unit, FLOOR_TERMS);
    }
    pool_release(&pool);
    return measured;
}

static void judge_moves(const proximal_run *proximal, const double *move, bool persist,
                        move_side *side)
{
    double before = side->largest;
    double share = 0;
    side->largest = 0;
    for (int k = side->first; k < side->end; k++) {
        side->largest = larger(side->largest, move[k]);
        share = move[k] > NOISE_OF_ZERO ? larger(share, move[k] / proximal->terms[k]) : share;
    }
    bool settled = side->largest > SETTLED * before;
    bool can_weaken = persist && side->strength > WEAKEST * proximal->noise;
    double roundings = side->first > 0 ? 2 : 1; /* an active limit is as large as its terms again */
    side->explained = share <= roundings * MOVE_TAKEN * proximal->noise;
    side->finished = share <= DBL_EPSILON / 8 || (settled && (side->explained || !can_weaken));
    if (settled && !side->finished) {
        side->strength *= WEAKENING;
        side->largest = INFINITY;
    }
}

static mnqp_code finish_round(proximal_run *proximal, bool persist, move_side sides[2])
{
    const scaled_program *base = proximal->base;
    memory_pool scratch = {0};
    double *move = POOL_ARRAY(&scratch, double, base->items);
    for (int k = 0; move != NULL && k < base->items; k++) {
        double step = wide_subtract(proximal->point[k], wide_of(proximal->centre[k])).hi;
        move[k] = entry_of(proximal, &sides[k >= base->columns], k) * fabs(step);
        proximal->centre[k] = proximal->point[k].hi;
    }
    bool measured = move != NULL && proximal_terms(proximal, proximal->point, proximal->terms);
    if (measured) {
        judge_moves(proximal, move, persist, &sides[0]);
        judge_moves(proximal, move, persist, &sides[1]);
        RUN_LOG(base->run, "  nearby: costs move by %.1e, limits by %.1e",
                vector_largest(move, base->columns),
                vector_largest(move + base->columns, base->rows));
    }
    pool_release(&scratch);
    return measured ? MNQP_OK : error_memory(base->run->error);
}

mnqp_code proximal_settle(proximal_run *proximal, bool persist, explained_moves *explained)
{
    const scaled_program *base = proximal->base;
    double strength = sqrt(proximal->noise);
    move_side sides[2] = {
        {.end = base->columns, .strength = strength, .largest = INFINITY},
        {.first = base->columns, .end = base->items, .strength = strength, .largest = INFINITY}};
    *explained = (explained_moves){false, false};
    for (int round = 0; round < MOST_ROUNDS && !(sides[0].finished && sides[1].finished); round++) {
        set_objective(proximal, &sides[0]);
        set_objective(proximal, &sides[1]);
        TRY(solve_round(proximal));
        if (!proximal->solved) {
            return MNQP_OK;
        }
        TRY(finish_round(proximal, persist, sides));
    }
    *explained = (explained_moves){sides[0].explained, sides[1].explained};
    return MNQP_OK;
}
