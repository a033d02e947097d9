#include "base/products.h"
#include "model/noise.h"
#include "shortest/newton_parts.h"

#include <string.h>

/* Floors, relative to gamma, that keep t and the measures of error finite. */
static const double LEAST_STIFFNESS = 1e-3, LEAST_SQUARES = 1e-12;

/* delta is this share of the gradient, and no less than the factor can resolve in each precision.
 * An item whose entry of D would fall by more than HELD_FROM is held. */
static const double DELTA_SHARE = 1e-7, LEAST_DELTA[2] = {1e-14, 1e-20}, HELD_FROM = 1e12;

/* The smoothing grows after a short step and shrinks after a long one, within a range. */
static const double FIRST_SMOOTHING = 0.1, SMOOTHING_PACE = 0.4, SHORTEST_STEP = 1e-3;
static const double LEAST_SMOOTHING = 1e-8, MOST_SMOOTHING = 100;

/* The centres move once the gradient is below RECENTRE_AT of their shift. A shift that keeps
 * SLOW_SHIFT of the last one weakens the proximal terms. */
static const double RECENTRE_AT = 0.3, SLOW_SHIFT = 0.05, WEAKENING = 0.2, LEAST_WEIGHT = 1e-10;

/* The polish is tried at this error, and again after each fall by POLISH_FALL. An impatient run
 * wants a fall by WANTED_FALL for each step. Below GRADIENT_NOISE a step would be one into
 * rounding.
 */
static const double FIRST_POLISH = 1e-3, POLISH_FALL = 1e-2, WANTED_FALL = 0.1,
                    GRADIENT_NOISE = 1e-13;
enum { FIRST_ROUNDS = 3, MOST_STALLS = 3 };

/* Sweeps settle the slacks' kinks however sharp they are, so the proximal terms can start weaker.
 */
static const double WEIGHT_WITH_SWEEPS = 1e-2;

/* The most sweeps at the start, where they cost about as much as a step, and after each step. */
enum { FIRST_SWEEPS = 16, LATER_SWEEPS = 4 };

/* Below this gradient, what sweeps add by rounding can undo a step on nearly dependent rows. */
static const double SWEEP_ABOVE = 1e-7;

static bool allocate(newton_state *state)
{
    const scaled_program *scaled = state->scaled;
    POOL_VECTORS(&state->pool, scaled->items, &state->weight, &state->inverse_weight,
                 &state->centre, &state->proximal_unit, &state->low, &state->high, &state->q,
                 &state->w, &state->dq, &state->diagonal, &state->step, &state->border,
                 &state->freedom, &state->held_at);
    POOL_VECTORS(&state->pool, scaled->rows, &state->s, &state->gradient, &state->row_norm);
    state->u = POOL_ARRAY(&state->pool, wide, scaled->rows);
    return !state->pool.failed;
}

/* Rows are normalised in the metric of the weights, and a proximal weight of 1 makes an item count
 * as much as the rest of its rows. A row of weightless columns takes the typical weight. */
static void choose_proximal_units(newton_state *state, double typical_weight)
{
    const scaled_program *scaled = state->scaled;
    double *row_unit = state->proximal_unit + scaled->columns;
    for (int i = 0; i < scaled->rows; i++) {
        double norm = column_squares(&scaled->at, i, state->inverse_weight);
        state->row_norm[i] = norm > 0 ? norm : 1 / typical_weight;
        row_unit[i] = 1 / state->row_norm[i];
    }
    for (int j = 0; j < scaled->columns; j++) {
        if (state->weight[j] == 0) {
            double unit = column_squares(&scaled->a, j, row_unit);
            state->proximal_unit[j] = unit > 0 ? unit : typical_weight;
        }
    }
}

static void set_up(newton_state *state, const optimum_guess *guess)
{
    const scaled_program *scaled = state->scaled;
    double logarithms = 0;
    int weighted = 0;
    for (int j = 0; j < scaled->columns; j++) {
        double weight = state->weight[j] = scaled_curvature(scaled, j);
        state->centre[j] = guess->x[j];
        if (weight > 0) {
            state->inverse_weight[j] = 1 / weight;
            state->centre[j] = state->plan->alternative ? -scaled->cost[j] / weight : 0;
            state->gamma +=
                weight * (guess->x[j] - state->centre[j]) * (guess->x[j] - state->centre[j]);
            logarithms += logb(weight);
            weighted++;
        }
    }
    choose_proximal_units(state, exp2(logarithms / larger(weighted, 1)));
    for (int i = 0, k = scaled->columns; i < scaled->rows; i++, k++) {
        state->centre[k] =
            clamp(column_dot(&scaled->at, i, guess->x), scaled->lower[k], scaled->upper[k]);
        state->u[i] = wide_of(guess->y[i]);
    }
    /* gamma = |x*|^2 is what dividing the data by |x*| would do: it keeps t near rho / 2. */
    state->gamma = state->gamma > 0 ? state->gamma : 1;
    state->rho = scaled->run->options->an_rho * state->gamma;
    state->sweeps = state->plan->alternative && scaled->run->options->an_delta == 0;
    state->slack_weight = state->plan->slack_weight * (state->sweeps ? WEIGHT_WITH_SWEEPS : 1);
    state->t = 1;
    state->smoothing = FIRST_SMOOTHING;
}

/* q, w and the gradient at u, and t too unless it is `known`. */
DISPATCHED static void evaluate(newton_state *state, bool known)
{
    const scaled_program *scaled = state->scaled;
    double su = 0;
    for (int j = 0; j < scaled->columns; j++) {
        double cost = state->plan->alternative ? 0 : scaled->cost[j];
        state->q[j] = wide_subtract(column_dot_wide(&scaled->a, j, state->u), wide_of(cost)).hi;
    }
    for (int i = 0; i < scaled->rows; i++) {
        state->q[scaled->columns + i] = -state->u[i].hi;
        su += state->s[i] * state->u[i].hi;
    }
    double t = state->t = known ? state->t : newton_best_t(state, 0, su, state->t);
    for (int k = 0; k < scaled->items; k++) {
        state->w[k] = newton_projection(state, k, state->q[k], t);
    }
    for (int i = 0; i < scaled->rows; i++) {
        state->gradient[i] =
            column_dot(&scaled->at, i, state->w) - state->w[scaled->columns + i] - t * state->s[i];
    }
}

/* Brings the weights, the box and s up to date with the centres. The multipliers u / t are kept,
 * and t becomes what it would be if they were the solution's. */
DISPATCHED static void recentre(newton_state *state)
{
    const scaled_program *scaled = state->scaled;
    for (int k = 0; k < scaled->items; k++) {
        if (state->proximal_unit[k] > 0) {
            state->weight[k] = state->slack_weight * state->proximal_unit[k];
            state->inverse_weight[k] = 1 / state->weight[k];
        }
        state->low[k] = scaled->lower[k] - state->centre[k];
        state->high[k] = scaled->upper[k] - state->centre[k];
    }
    for (int i = 0; i < scaled->rows; i++) {
        state->s[i] =
            state->centre[scaled->columns + i] - column_dot(&scaled->at, i, state->centre);
    }
    evaluate(state, true);
    if (state->plan->alternative) {
        double squares = 0;
        double defect = 0;
        for (int k = 0; k < scaled->items; k++) {
            squares += state->weight[k] * state->w[k] * state->w[k];
        }
        for (int i = 0; i < scaled->rows; i++) {
            defect += state->u[i].hi * state->gradient[i];
        }
        double stiffness = state->gamma + (squares - defect) / (state->t * state->t);
        double t = state->rho / larger(stiffness, LEAST_STIFFNESS * state->gamma);
        for (int i = 0; i < scaled->rows; i++) {
            state->u[i] = wide_scale(state->u[i], t / state->t);
        }
        state->t = t;
        evaluate(state, false);
    }
}

static void sweep(newton_state *state, int most)
{
    if (state->sweeps) {
        newton_sweep(state, most);
        evaluate(state, false);
    }
}

/* Where the item would be without its bounds, less where it is, in the units of w. */
static double overshoot(const newton_state *state, int item)
{
    return state->q[item] * state->inverse_weight[item] - state->w[item];
}

/* The lengths of the gradient and of the proximal part of w, each over that of w. */
typedef struct {
    double infeasibility, centre_shift;
    double gradient; /* its own length */
} newton_errors;

static newton_errors measure(const newton_state *state)
{
    const scaled_program *scaled = state->scaled;
    double own = LEAST_SQUARES * state->gamma * state->t * state->t;
    double proximal = 0;
    double gradient = 0;
    for (int k = 0; k < scaled->items; k++) {
        double square = state->weight[k] * state->w[k] * state->w[k];
        *(state->proximal_unit[k] > 0 ? &proximal : &own) += square;
    }
    for (int i = 0; i < scaled->rows; i++) {
        gradient += state->gradient[i] * state->gradient[i] / state->row_norm[i];
    }
    own += proximal + gradient;
    return (newton_errors){sqrt(gradient / own), sqrt(proximal / own), sqrt(gradient)};
}

/* S D S' + delta I on normalised rows, where D is 1 / W on the free items. On an item at a bound
 * the generalised Hessian has 0, and a step that knows nothing of such items is soon cut short by
 * them. So D falls off with the distance at which the item would come free, measured by the
 * gradient; at the solution that is 0 again. A fixed delta gives the paper's matrix. */
static mnqp_code factorize(newton_state *state, const newton_errors *errors)
{
    const scaled_program *scaled = state->scaled;
    double delta = state->plan->alternative ? scaled->run->options->an_delta : 0;
    double reach = delta > 0 ? 0 : state->smoothing * errors->gradient / sqrt(scaled->rows);
    if (delta == 0) {
        delta = clamp(DELTA_SHARE * errors->infeasibility,
                      LEAST_DELTA[state->plan->kind == FACTOR_WIDE], 1);
    }
    for (int k = 0; k < scaled->items; k++) {
        double distance = fabs(overshoot(state, k)) * sqrt(state->weight[k]);
        double stiffening = distance > 0 ? distance * distance / (reach * reach) : 0;
        stiffening =
            stiffening < HELD_FROM && state->low[k] < state->high[k] ? stiffening : INFINITY;
        state->freedom[k] = 1 / (1 + stiffening);
        if (k < scaled->columns) {
            state->diagonal[k] = state->weight[k] * (stiffening + (state->proximal_unit[k] > 0));
        } else {
            state->diagonal[k] = delta * state->row_norm[k - scaled->columns] +
                                 state->freedom[k] * state->inverse_weight[k];
        }
    }
    return kkt_factor(scaled->kkt, state->diagonal, state->plan->kind);
}

/* The Hessian of AN has the further term S3 S3', where S3 = (s - S_B b) / sqrt(gamma + |b|^2) for
 * the items B at bounds b. It is dense, so it is applied by the Sherman-Morrison formula. */
static mnqp_code apply_border(newton_state *state)
{
    const scaled_program *scaled = state->scaled;
    double *bound = state->held_at;
    double stiffness = state->gamma;
    for (int k = 0; k < scaled->items; k++) {
        bound[k] = (1 - state->freedom[k]) * state->w[k] / state->t;
        stiffness += state->weight[k] * bound[k] * bound[k];
    }
    double *border = bound + scaled->columns;
    double *solved = state->border + scaled->columns;
    memset(state->border, 0, (size_t)scaled->columns * sizeof *state->border);
    for (int i = 0; i < scaled->rows; i++) {
        solved[i] = border[i] += state->s[i] - column_dot(&scaled->at, i, bound);
    }
    TRY(kkt_solve(scaled->kkt, state->border));
    double *du = state->step + scaled->columns;
    double share = vector_dot(border, du, scaled->rows) /
                   (stiffness + vector_dot(border, solved, scaled->rows));
    vector_add_multiple(du, -share, solved, scaled->rows);
    return MNQP_OK;
}

static mnqp_code take_step(newton_state *state, const newton_errors *errors, double *length)
{
    const scaled_program *scaled = state->scaled;
    TRY(factorize(state, errors));
    for (int k = 0; k < scaled->items; k++) {
        state->step[k] = k < scaled->columns ? 0 : -state->gradient[k - scaled->columns];
    }
    TRY(kkt_solve(scaled->kkt, state->step));
    if (state->plan->alternative) {
        TRY(apply_border(state));
    }
    const double *du = state->step + scaled->columns;
    for (int k = 0; k < scaled->items; k++) {
        state->dq[k] = k < scaled->columns ? column_dot(&scaled->a, k, du) : -state->step[k];
    }
    bool armijo = state->plan->alternative && scaled->run->options->an_armijo;
    *length = newton_step_length(state, du, armijo);
    state->smoothing =
        clamp(state->smoothing * SMOOTHING_PACE / sqrt(larger(*length, SHORTEST_STEP)),
              LEAST_SMOOTHING, MOST_SMOOTHING);
    if (*length > 0) {
        for (int i = 0; i < scaled->rows; i++) {
            state->u[i] = wide_add(state->u[i], wide_of(*length * du[i]));
        }
        evaluate(state, false);
    }
    if (errors->infeasibility > SWEEP_ABOVE) {
        sweep(state, LATER_SWEEPS);
    }
    return MNQP_OK;
}

static void make_guess(const newton_state *state, optimum_guess *guess)
{
    const scaled_program *scaled = state->scaled;
    for (int k = 0; k < scaled->items; k++) {
        double beyond = overshoot(state, k);
        guess->side[k] = (signed char)(beyond < 0   ? SIDE_LOWER
                                       : beyond > 0 ? SIDE_UPPER
                                                    : SIDE_NONE);
        if (k < scaled->columns) {
            guess->x[k] = state->centre[k] + state->w[k] / state->t;
        } else {
            guess->y[k - scaled->columns] = state->u[k - scaled->columns].hi / state->t;
        }
    }
    guess->claim = GUESS_OPTIMAL;
}

/* The proximal terms are weakened whenever the centres are slow to come to rest. */
static void move_centres(newton_state *state, double centre_shift, double *last_shift)
{
    for (int k = 0; k < state->scaled->items; k++) {
        if (state->proximal_unit[k] > 0) {
            state->centre[k] += state->w[k] / state->t;
        }
    }
    if (centre_shift > SLOW_SHIFT * *last_shift) {
        state->slack_weight = larger(state->slack_weight * WEAKENING, LEAST_WEIGHT);
    }
    *last_shift = centre_shift;
    recentre(state);
}

static mnqp_code iterate(newton_state *state, optimum_guess *guess, polished_point *point)
{
    solve_run *run = state->scaled->run;
    double polish_at = FIRST_POLISH;
    double wanted = 1;
    double last_shift = 0;
    int rounds = FIRST_ROUNDS;
    int stalls = 0;
    int steps = 0;
    RUN_LOG(run, "  step  gradient    shift   length  slack weight");
    while (steps < state->plan->most_steps && stalls < MOST_STALLS && !run_must_stop(run)) {
        newton_errors errors = measure(state);
        double error = larger(errors.infeasibility, errors.centre_shift);
        if (error <= polish_at) {
            make_guess(state, guess);
            TRY(polish_guess(point, guess, state->plan->kind, rounds));
            rounds = rounds < LAST_ROUNDS / 2 ? 2 * rounds : LAST_ROUNDS;
            if (polish_is_solved(point) || error < NOISE_COMPUTED) {
                return MNQP_OK;
            }
            polish_at = POLISH_FALL * error;
        }
        if (state->plan->impatient && steps > 0 && error > wanted) {
            break;
        }
        if (errors.infeasibility < RECENTRE_AT * errors.centre_shift) {
            move_centres(state, errors.centre_shift, &last_shift);
            errors = measure(state);
        }
        if (errors.infeasibility < GRADIENT_NOISE) {
            polish_at = 1;
            stalls++;
            continue;
        }
        double length = 0;
        TRY(take_step(state, &errors, &length));
        stalls = length > 0 ? 0 : stalls + 1;
        steps++;
        wanted *= WANTED_FALL;
        run_count_iterations(run, 1, error);
        RUN_LOG(run, "  %4d   %7.1e  %7.1e  %7.1e  %7.1e", steps, errors.infeasibility,
                errors.centre_shift, length, state->slack_weight);
    }
    make_guess(state, guess);
    return MNQP_OK;
}

mnqp_code newton_solve(const newton_plan *plan, optimum_guess *guess, polished_point *point)
{
    newton_state state = {.scaled = point->scaled, .plan = plan};
    point->outcome = POLISH_NOT_RUN;
    mnqp_code code = allocate(&state) ? MNQP_OK : error_memory(point->scaled->run->error);
    if (code == MNQP_OK) {
        set_up(&state, guess);
        recentre(&state);
        sweep(&state, FIRST_SWEEPS);
        code = iterate(&state, guess, point);
    }
    pool_release(&state.pool);
    return code;
}
