/* Sodini's (1988) level-parametric method.
 *
 * Let z(xi) be the least objective on the level l'x = xi of the feasible set. The method follows
 * the minimisers from a vertex to the level where the slope z' is 0. They are also the minimisers
 * of objective - slope l'x, so the slope serves as the parameter: it rises to 0, and for a fixed
 * set of binding constraints
 *
 *     (x, multipliers) = target + slope * rate.
 *
 * At a vertex the rate of x is 0 and only the multipliers move, which is the paper's search among
 * feasible bases. The target is optimal once it is feasible and its multipliers have their signs.
 */
#include "engines/parametric/parametric.h"
#include "base/products.h"
#include "base/random.h"
#include "engines/glpk/glpk.h"
#include "engines/parametric/parametric_face.h"

#include <math.h>
#include <string.h>

enum { NO_CONSTRAINT = -1, SHOWN_ENTRIES = 8, ENTRY_SIZE = 24 };

/* Relative sizes below which a violation, or a difference of slopes, is rounding noise. */
static const double noise = 1e-12;

/* A multiplier whose rate is below this share of the largest is not known to move. */
static const double least_rate_share = 1e-6;

typedef struct {
    binding_face face;
    solve_run *run;
    double *pull, *level; /* -c and l, whitened */
    double slope;
    face_point target, rate;
    double *point;
    bool *implied; /* constraints that depend on the present members */
} level_path;

/* Where the binding set next changes: a constraint joins at `side`, or leaves `position`. */
typedef struct {
    int constraint, position;
    bound_side side;
    double slope;
} breakpoint;

static int constraint_count(const level_path *path)
{
    return path->face.numbers->columns + path->face.numbers->rows;
}

static void solve_on_face(level_path *path)
{
    binding_minimise(&path->face, path->pull, false, &path->target);
    binding_minimise(&path->face, path->level, true, &path->rate);
}

/* ---- The start ---- */

/* Equalities go first, so that none is left out as dependent on an inequality. */
static void bind_start(level_path *path, const optimum_guess *start)
{
    binding_face *face = &path->face;
    face->factor.count = 0;
    memset(face->side, SIDE_NONE, (size_t)constraint_count(path) * sizeof *face->side);
    memset(path->implied, 0, (size_t)constraint_count(path) * sizeof *path->implied);
    for (int k = 0; k < constraint_count(path) && !run_must_stop(path->run); k++) {
        if (binding_is_equality(face, k)) {
            (void)binding_add(face, k, SIDE_LOWER);
        }
    }
    for (int k = 0; k < constraint_count(path) && !run_must_stop(path->run); k++) {
        if (start->side[k] != SIDE_NONE && !binding_is_equality(face, k)) {
            (void)binding_add(face, k, start->side[k]);
        }
    }
}

/* The paper's level, l = c, serves if the start is a vertex and the only minimiser of c'x. Then
 * every multiplier grows as the slope falls, and the path begins where all are >= 0. */
static bool start_with_cost_level(level_path *path)
{
    const binding_face *face = &path->face;
    int n = face->numbers->columns;
    if (face->factor.count < n) {
        return false;
    }
    for (int j = 0; j < n; j++) {
        path->level[j] = -path->pull[j];
    }
    solve_on_face(path);
    double least_rate = least_rate_share * vector_largest(path->rate.multiplier, n);
    path->slope = 0;
    for (int k = 0; k < n; k++) {
        if (binding_is_equality(face, face->member[k])) {
            continue;
        }
        if (-path->rate.multiplier[k] <= least_rate) {
            return false;
        }
        path->slope = fmin(path->slope, -path->target.multiplier[k] / path->rate.multiplier[k]);
    }
    return true;
}

/* Any feasible x is the minimiser at slope -1 for l = V m - (Qx + c), where V holds the members'
 * normals and m > 0 become their multipliers. Unequal entries of m make ties unlikely. */
static void start_with_own_level(level_path *path, const double x[])
{
    binding_face *face = &path->face;
    int n = face->numbers->columns;
    int count = face->factor.count;
    memcpy(path->level, x, (size_t)n * sizeof *x);
    dense_triangle_multiply(n, face->root, path->level);
    for (int j = 0; j < n; j++) {
        path->level[j] = path->pull[j] - path->level[j];
    }
    double size = dense_norm(n, path->level);
    random_stream stream = {0};
    double *combination = path->point; /* R m, since V = BR */
    memset(combination, 0, (size_t)count * sizeof *combination);
    for (int k = 0; k < count; k++) {
        double multiplier = size * (1 + random_uniform(&stream));
        for (int i = 0; i <= k; i++) {
            combination[i] += face->factor.triangle[dense_at(n, i, k)] * multiplier;
        }
    }
    dense_add_product(n, count, face->factor.basis, DENSE_PLAIN, 1, combination, path->level);
    path->slope = -1;
}

/* ---- The path ---- */

/* `margin` is negative at the target and changes at `rate`; it is 0 at the breakpoint. Among ties
 * the least constraint goes first, which keeps a degenerate point from cycling. */
static void offer(const level_path *path, breakpoint *first, breakpoint candidate, double margin,
                  double rate)
{
    candidate.slope = rate < 0 ? fmax(path->slope, -margin / rate) : path->slope;
    bool tied = fabs(candidate.slope - first->slope) <= noise * fabs(first->slope);
    if (first->constraint == NO_CONSTRAINT ||
        (tied ? candidate.constraint < first->constraint : candidate.slope < first->slope)) {
        *first = candidate;
    }
}

static void offer_leaving(const level_path *path, breakpoint *first)
{
    const binding_face *face = &path->face;
    double allowance = noise * dense_norm(face->numbers->columns, path->pull) +
                       noise * vector_largest(path->target.multiplier, face->factor.count);
    for (int k = 0; k < face->factor.count; k++) {
        double multiplier = path->target.multiplier[k];
        if (multiplier < -allowance && !binding_is_equality(face, face->member[k])) {
            breakpoint leaving = {.constraint = face->member[k], .position = k, .side = SIDE_NONE};
            offer(path, first, leaving, multiplier, path->rate.multiplier[k]);
        }
    }
}

static void offer_joining(const level_path *path, breakpoint *first)
{
    const binding_face *face = &path->face;
    double allowance = noise * vector_largest(path->target.x, face->numbers->columns);
    for (int k = 0; k < constraint_count(path); k++) {
        if (face->side[k] != SIDE_NONE || path->implied[k]) {
            continue;
        }
        double activity = binding_activity(face, k, path->target.x);
        bound_side side = activity < binding_bound(face, k, SIDE_LOWER) ? SIDE_LOWER : SIDE_UPPER;
        double inward = side == SIDE_LOWER ? 1 : -1;
        double margin = inward * (activity - binding_bound(face, k, side));
        if (margin < 0 && margin < -allowance * binding_size(face, k)) {
            offer(path, first, (breakpoint){.constraint = k, .side = side}, margin,
                  inward * binding_activity(face, k, path->rate.x));
        }
    }
}

static void locate_point(level_path *path)
{
    for (int j = 0; j < path->face.numbers->columns; j++) {
        path->point[j] = path->target.x[j] + (path->slope * path->rate.x[j]);
    }
}

static void log_point(const level_path *path, const breakpoint *next)
{
    int n = path->face.numbers->columns;
    double negligible = noise * vector_largest(path->point, n);
    char shown[(SHOWN_ENTRIES * ENTRY_SIZE) + 1] = "";
    for (int j = 0; j < n && j < SHOWN_ENTRIES; j++) {
        double entry = fabs(path->point[j]) > negligible ? path->point[j] : 0;
        (void)snprintf(shown + strlen(shown), ENTRY_SIZE, "%s%.6g", j > 0 ? ", " : "", entry);
    }
    char event[2 * ENTRY_SIZE] = "optimal";
    if (next->constraint != NO_CONSTRAINT) {
        bool is_row = next->constraint >= n;
        (void)snprintf(event, sizeof event, "%s %d %s", is_row ? "row" : "bound",
                       next->constraint + 1 - (is_row ? n : 0),
                       next->side == SIDE_NONE ? "leaves" : "binds");
    }
    RUN_LOG(path->run, "parametric  slope %-12.6g  x = (%s%s)  %s", path->slope, shown,
            n > SHOWN_ENTRIES ? ", ..." : "", event);
}

/* A constraint that depends on the members is constant along the path, so only rounding, or the
 * simplex method's tolerance, can have violated it. */
static void pass_breakpoint(level_path *path, const breakpoint *next)
{
    if (next->side == SIDE_NONE) {
        binding_drop(&path->face, next->position);
        memset(path->implied, 0, (size_t)constraint_count(path) * sizeof *path->implied);
    } else if (!binding_add(&path->face, next->constraint, next->side)) {
        path->implied[next->constraint] = true;
    }
}

/* A binding set holds on one interval of slopes, so only a standing slope can mean a cycle. */
static guess_claim follow_path(level_path *path)
{
    double patience = 100 + (5.0 * constraint_count(path));
    for (int standing = 0;;) {
        breakpoint next = {.constraint = NO_CONSTRAINT};
        solve_on_face(path);
        offer_leaving(path, &next);
        offer_joining(path, &next);
        standing = next.slope > path->slope * (1 - noise) ? 0 : standing + 1;
        path->slope = next.slope;
        locate_point(path);
        run_count_iterations(path->run, 1, fabs(path->slope));
        if (run_is_verbose(path->run)) {
            log_point(path, &next);
        }
        if (next.constraint == NO_CONSTRAINT) {
            return GUESS_OPTIMAL;
        }
        if (standing > patience || run_must_stop(path->run)) {
            return GUESS_FAILED;
        }
        pass_breakpoint(path, &next);
    }
}

static void store_guess(const level_path *path, optimum_guess *guess)
{
    const binding_face *face = &path->face;
    int n = face->numbers->columns;
    memcpy(guess->x, path->point, (size_t)n * sizeof *guess->x);
    memset(guess->y, 0, (size_t)face->numbers->rows * sizeof *guess->y);
    for (int k = 0; k < constraint_count(path); k++) {
        guess->side[k] = (signed char)(binding_is_equality(face, k) ? SIDE_LOWER : face->side[k]);
    }
    for (int k = 0; k < face->factor.count; k++) {
        int constraint = face->member[k];
        if (constraint >= n) {
            guess->y[constraint - n] = face->scale[k] * path->target.multiplier[k];
        } else {
            guess->x[constraint] = binding_bound(face, constraint, face->side[constraint]);
        }
    }
}

/* Follows the path from the basic solution of a linear program on the same feasible set. */
static mnqp_code solve_from(level_path *path, const program *linear, optimum_guess *guess)
{
    TRY(run_begin_stage(path->run, "vertex", false));
    TRY(glpk_find_vertex(linear, guess, path->run));
    if (guess->claim != GUESS_OPTIMAL && guess->claim != GUESS_INFEASIBLE) {
        guess->claim = GUESS_FAILED;
        return MNQP_OK;
    }
    TRY(run_begin_stage(path->run, "parametric", false));
    if (guess->claim == GUESS_INFEASIBLE) {
        return MNQP_OK;
    }
    run_count_factorization(path->run);
    bind_start(path, guess);
    if (path->run->stopped) {
        guess->claim = GUESS_FAILED;
        return MNQP_OK;
    }
    if (!start_with_cost_level(path)) {
        start_with_own_level(path, guess->x);
    }
    guess->claim = follow_path(path);
    store_guess(path, guess);
    return MNQP_OK;
}

/* Step 0 takes the vertex that minimises c'x. There may be none, or its basis may be too near to
 * singular for the path to leave it; the first feasible basis then serves instead. */
static mnqp_code solve_in_pool(const program *numbers, optimum_guess *guess, solve_run *run,
                               memory_pool *pool)
{
    level_path path = {.run = run};
    TRY(binding_new(&path.face, numbers, pool, run->error));
    program feasibility = *numbers;
    feasibility.cost = POOL_ARRAY(pool, double, numbers->columns);
    POOL_VECTORS(pool, numbers->columns, &path.pull, &path.level, &path.point, &path.target.x,
                 &path.target.multiplier, &path.rate.x, &path.rate.multiplier);
    path.implied = POOL_ARRAY(pool, bool, constraint_count(&path));
    if (pool->failed) {
        return error_memory(run->error);
    }
    for (int j = 0; j < numbers->columns; j++) {
        path.pull[j] = -numbers->cost[j];
    }
    binding_whiten(&path.face, path.pull);
    TRY(solve_from(&path, numbers, guess));
    if (guess->claim != GUESS_FAILED || run->stopped) {
        return MNQP_OK;
    }
    return solve_from(&path, &feasibility, guess);
}

mnqp_code parametric_solve(const program *numbers, optimum_guess *guess, solve_run *run)
{
    memory_pool pool = {0};
    mnqp_code code = solve_in_pool(numbers, guess, run, &pool);
    pool_release(&pool);
    return code;
}
