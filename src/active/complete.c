#include "active/complete.h"

#include "base/products.h"

#include <string.h>

typedef struct {
    memory_pool pool;
    const sharpener *tool;
    const judged_data *data;
    candidate *claimed;
} completion;

static mnqp_code run_sharpen(completion *work, equations *system, signed char *side)
{
    return equations_prepare(system, &work->pool)
               ? sharpen(work->tool, system, side)
               : error_memory(work->tool->point->scaled->run->error);
}

static mnqp_code finish(completion *work, mnqp_code code)
{
    pool_release(&work->pool);
    return code;
}

static mnqp_code sharpen_ray(completion *work, const unsigned char *cone)
{
    const judged_data *data = work->data;
    signed char *side = POOL_ARRAY(&work->pool, signed char, data->items);
    TRY(side == NULL || cone == NULL ? error_memory(work->tool->point->scaled->run->error)
                                     : MNQP_OK);
    for (int k = 0; k < data->items; k++) {
        side[k] = (signed char)(cone[k] == (AT_LOWER | AT_UPPER) ? SIDE_LOWER : SIDE_NONE);
    }
    equations ray = candidate_ray(work->claimed, data, side, cone);
    return run_sharpen(work, &ray, side);
}

mnqp_code complete_direction(const sharpener *tool, const judged_data *data,
                             const unsigned char *limits, candidate *claimed)
{
    completion work = {.tool = tool, .data = data, .claimed = claimed};
    unsigned char *cone = POOL_ARRAY(&work.pool, unsigned char, data->items);
    for (int k = 0; cone != NULL && k < data->items; k++) {
        unsigned rests = claimed->rests[k] == SIDE_NONE    ? 0
                         : claimed->rests[k] == SIDE_LOWER ? AT_LOWER
                                                           : AT_UPPER;
        cone[k] = (unsigned char)(claimed->holds[k] != SIDE_NONE ? AT_LOWER | AT_UPPER
                                  : limits != NULL               ? limits[k]
                                                                 : rests);
    }
    return finish(&work, sharpen_ray(&work, cone));
}

/* A multiplier of the norm that is 0 could be corrected to the wrong sign, so it stays 0. */
static mnqp_code sharpen_leaning(completion *work, const leaning_goal *goal,
                                 const signed char *rests)
{
    const judged_data *data = work->data;
    const candidate *claimed = work->claimed;
    signed char *side = POOL_COPY(&work->pool, signed char, rests, data->items);
    equations system = candidate_leaning(data, goal->linear, goal->allowed, side, claimed->leaning);
    TRY(equations_prepare(&system, &work->pool)
            ? MNQP_OK
            : error_memory(work->tool->point->scaled->run->error));
    equations_measure(&system);
    for (int k = 0; k < data->items; k++) {
        double least = k < data->columns ? goal->allowed[k] : 0;
        if (claimed->holds[k] == SIDE_NONE &&
            -side[k] * equations_multiplier(&system, k) <= least) {
            side[k] = SIDE_NONE;
        }
    }
    return equations_first_failure(&system) >= 0 ? sharpen(work->tool, &system, NULL) : MNQP_OK;
}

mnqp_code complete_leaning(const sharpener *tool, const judged_data *data, const leaning_goal *goal,
                           const signed char *rests, candidate *claimed)
{
    completion work = {.tool = tool, .data = data, .claimed = claimed};
    return finish(&work, sharpen_leaning(&work, goal, rests));
}

static bool holds_as_measured(const equations *system)
{
    return equations_first_failure(system) < 0;
}

static bool has_norm_limits(const completion *work)
{
    return memcmp(work->claimed->holds, work->claimed->rests, (size_t)work->data->items) != 0;
}

static mnqp_code complete_way_out(completion *work)
{
    return wide_largest(work->claimed->ray, work->data->columns) > 0
               ? complete_direction(work->tool, work->data, NULL, work->claimed)
               : MNQP_OK;
}

/* All that needs the system of `holds` comes first, so that most candidates cost one more
 * factorisation or none. */
static mnqp_code complete_linear(completion *work)
{
    equations dual = candidate_dual(work->claimed, work->data);
    equations primal = candidate_primal(work->claimed, work->data);
    TRY(run_sharpen(work, &dual, NULL));
    TRY(sharpen_errors(work->tool, &dual, work->claimed));
    TRY(complete_way_out(work));
    primal.image = dual.image;
    primal.terms = dual.terms;
    TRY(sharpen(work->tool, &primal, work->claimed->rests));
    return sharpen_errors(work->tool, &primal, work->claimed);
}

/* With curvature, x and y depend on each other, and Qx must stay what it is while x takes up the
 * limits of the norm. */
static mnqp_code complete_curved(completion *work)
{
    equations both = candidate_dual(work->claimed, work->data);
    both.of_rows = true;
    TRY(run_sharpen(work, &both, NULL));
    TRY(sharpen_errors(work->tool, &both, work->claimed));
    equations dual = both;
    dual.of_rows = false;
    bool is_done = holds_as_measured(&both) && !has_norm_limits(work);
    TRY(holds_as_measured(&dual) ? MNQP_OK : sharpen(work->tool, &dual, NULL));
    TRY(complete_way_out(work));
    if (is_done) {
        return MNQP_OK;
    }
    both.side = work->claimed->rests;
    TRY(sharpen(work->tool, &both, work->claimed->rests));
    both.of_columns = false;
    TRY(has_norm_limits(work) ? sharpen_errors(work->tool, &both, work->claimed) : MNQP_OK);
    return holds_as_measured(&dual) ? MNQP_OK : sharpen(work->tool, &dual, NULL);
}

static mnqp_code complete_point(completion *work)
{
    return csc_entries(work->data->q) > 0 ? complete_curved(work) : complete_linear(work);
}

static mnqp_code complete_shortness(completion *work, double tolerance)
{
    leaning_goal goal;
    return judge_minimality_goal(work->claimed, work->data, tolerance, &goal, &work->pool)
               ? sharpen_leaning(work, &goal, work->claimed->rests)
               : error_memory(work->tool->point->scaled->run->error);
}

mnqp_code complete_minimality(const sharpener *tool, const judged_data *data, double tolerance,
                              candidate *claimed)
{
    completion work = {.tool = tool, .data = data, .claimed = claimed};
    return finish(&work, complete_shortness(&work, tolerance));
}

mnqp_code complete_optimum(const sharpener *tool, const judged_data *data, candidate *claimed)
{
    completion work = {.tool = tool, .data = data, .claimed = claimed};
    return finish(&work, complete_point(&work));
}

/* A z below this share of its terms is what doubles leave of a zero. */
static const double NO_MULTIPLIER = 1e-12;

/* A limit has no multiplier if its own is noise, or selects a limit that is absent. */
static bool release_farkas(const equations *dual, signed char *holds)
{
    bool changed = false;
    for (int k = 0; k < dual->data->items; k++) {
        double multiplier = equations_multiplier(dual, k);
        bool is_noise =
            k < dual->data->columns && fabs(multiplier) <= NO_MULTIPLIER * dual->terms[k];
        if (holds[k] != SIDE_NONE && multiplier != 0 &&
            (is_noise || isinf(equations_limit(dual, k, side_of_multiplier(multiplier)).hi))) {
            holds[k] = SIDE_NONE;
            changed = true;
        }
    }
    return changed;
}

static mnqp_code complete_farkas(completion *work)
{
    enum { MOST_ROUNDS = 4 };
    equations dual = candidate_dual(work->claimed, work->data);
    TRY(equations_prepare(&dual, &work->pool)
            ? MNQP_OK
            : error_memory(work->tool->point->scaled->run->error));
    equations_measure(&dual);
    for (int round = 0;
         round < MOST_ROUNDS && (release_farkas(&dual, work->claimed->holds) || round == 0);
         round++) {
        TRY(sharpen(work->tool, &dual, NULL));
    }
    return MNQP_OK;
}

typedef enum { PART_OPTIMUM, PART_FARKAS, PART_POINT, PART_RAY } claim_part;

static mnqp_code complete_part(completion *work, claim_part part, double tolerance)
{
    equations primal = candidate_primal(work->claimed, work->data);
    if (part == PART_OPTIMUM && !work->data->written && csc_entries(work->data->q) > 0) {
        TRY(sharpen_look_for_slow_modes(work->tool->point,
                                        candidate_dual(work->claimed, work->data)));
    }
    TRY(part == PART_OPTIMUM ? complete_point(work) : MNQP_OK);
    return part == PART_OPTIMUM  ? complete_shortness(work, tolerance)
           : part == PART_FARKAS ? complete_farkas(work)
           : part == PART_POINT  ? run_sharpen(work, &primal, work->claimed->rests)
                                 : sharpen_ray(work, recession_cone(work->data, &work->pool));
}

/* Q has no part in Farkas multipliers or in a feasible point. The whole system, if it has been
 * analysed, is not for them either. */
static mnqp_code with_own_system(const scaled_program *scaled, completion work, bool thorough,
                                 claim_part part, double tolerance)
{
    scaled_program own = *scaled;
    polished_point point;
    sharpener tool = {&point, thorough};
    work.tool = &tool;
    if ((part == PART_FARKAS || part == PART_POINT) && csc_entries(&scaled->q) > 0) {
        own.kkt = NULL;
        TRY(csc_new(&own.q, own.columns, own.columns, 0, &work.pool)
                ? MNQP_OK
                : finish(&work, error_memory(scaled->run->error)));
    }
    mnqp_code code = polish_new(&point, &own);
    if (code == MNQP_OK) {
        polish_adopt(&point, work.claimed->holds,
                     part == PART_RAY ? work.claimed->ray : work.claimed->point);
        code = complete_part(&work, part, tolerance);
    }
    polish_free(&point);
    return finish(&work, code);
}

mnqp_code complete_alone(const scaled_program *scaled, const judged_data *data, double tolerance,
                         bool thorough, candidate *claimed)
{
    completion work = {.data = data, .claimed = claimed};
    if (claimed->claim == MNQP_UNBOUNDED) {
        TRY(with_own_system(scaled, work, thorough, PART_POINT, tolerance));
    }
    claim_part part = claimed->claim == MNQP_UNBOUNDED    ? PART_RAY
                      : claimed->claim == MNQP_INFEASIBLE ? PART_FARKAS
                                                          : PART_OPTIMUM;
    return with_own_system(scaled, work, thorough, part, tolerance);
}
