/* The line search, and the scalar root that projects on the cone. Both find the zero of a rising,
 * piecewise linear function. */
#include "base/products.h"
#include "model/noise.h"
#include "shortest/newton_parts.h"

/* x = w / t needs t > 0, so a step may not shrink it by more than this. */
static const double LEAST_SHRINK = 1e-3;

/* The shares of the first slope that Armijo's rule asks for, and that the exact search may leave.
 */
static const double SUFFICIENT_FALL = 1e-4, FLAT_SLOPE = 1e-3;

/* A bracket is closed at this relative width, and a step beyond its inverse is endless. One end is
 * far the steeper if regula falsi would move by less than LOPSIDED. */
static const double CLOSED = 1e-12, LOPSIDED = 1e-2;

/* Sums are kept in lanes, so that the compiler may use vector registers. */
enum { LANES = 4 };

typedef struct {
    double first[LANES], second[LANES];
} lane_sums;

static double total_of(const double sum[LANES])
{
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

typedef void term_function(const newton_state *state, int item, double length, double t,
                           double *first, double *second);

static inline lane_sums sum_items(const newton_state *state, term_function *term, double length,
                                  double t)
{
    enum { BLOCK = 64 };
    lane_sums sums = {{0}, {0}};
    double first[BLOCK + LANES], second[BLOCK + LANES];
    for (int start = 0, items = state->scaled->items; start < items; start += BLOCK) {
        int count = items - start < BLOCK ? items - start : BLOCK;
        for (int k = 0; k < count; k++) {
            term(state, start + k, length, t, &first[k], &second[k]);
        }
        for (int k = count; k < count + LANES; k++) {
            first[k] = second[k] = 0;
        }
        for (int k = 0; k < count; k += LANES) {
            for (int lane = 0; lane < LANES; lane++) {
                sums.first[lane] += first[k + lane];
                sums.second[lane] += second[k + lane];
            }
        }
    }
    return sums;
}

/* b q and W b^2, for an item at its bound b. */
static inline void bound_terms(const newton_state *state, int item, double length, double t,
                               double *pull, double *stiffness)
{
    double q = state->q[item] + length * state->dq[item];
    double free = q * state->inverse_weight[item];
    double low = state->low[item], high = state->high[item];
    double bound = (free < t * low ? low : 0) + (free > t * high ? high : 0);
    *pull = bound * q;
    *stiffness = bound * bound * state->weight[item];
}

/* The derivative in t vanishes where t (gamma + sum W b^2) = rho - su + sum b q, summed over the
 * items that sit at a bound b. Newton's method on that equation is kept within a bracket. */
DISPATCHED double newton_best_t(const newton_state *state, double length, double su, double t)
{
    if (!state->plan->alternative) {
        return 1;
    }
    double below = 0;
    double above = INFINITY;
    for (int round = 0; round < 60; round++) {
        lane_sums held = sum_items(state, bound_terms, length, t);
        double next =
            (state->rho - su + total_of(held.first)) / (state->gamma + total_of(held.second));
        if (fabs(next - t) <= NOISE_COMPUTED * t || t < CLOSED * state->t) {
            return next > 0 ? next : t;
        }
        *(next > t ? &below : &above) = t;
        t = next > below && next < above ? next : below > 0 ? (below + above) / 2 : above / 16;
    }
    return t;
}

typedef struct {
    const newton_state *state;
    double su, sd, slope; /* s'u, s'du, and the derivative at length 0 */
    double t;
} search_line;

typedef struct {
    double rise, slope; /* g less its value at length 0, and the derivative */
} line_point;

static inline void change_terms(const newton_state *state, int item, double length, double t,
                                double *rise, double *slope)
{
    double q = state->q[item] + length * state->dq[item];
    double w = newton_projection(state, item, q, t), before = state->w[item];
    *rise = (w - before) * (q - state->weight[item] * (w + before) / 2);
    *slope = state->dq[item] * (w - before);
}

/* Both are summed as differences from length 0, which near the solution is what keeps them. */
DISPATCHED static line_point look_at(search_line *line, double length)
{
    const newton_state *state = line->state;
    double t = line->t = newton_best_t(state, length, line->su + length * line->sd, line->t);
    if (t < LEAST_SHRINK * state->t) {
        line->t = state->t;
        return (line_point){INFINITY, INFINITY};
    }
    double change = t - state->t;
    line_point point = {length * line->slope, line->slope - change * line->sd};
    point.rise +=
        change * (state->rho - line->su - length * line->sd - state->gamma * (t + state->t) / 2);
    lane_sums changes = sum_items(state, change_terms, length, t);
    point.rise += total_of(changes.first);
    point.slope += total_of(changes.second);
    return point;
}

static double armijo_length(search_line *line)
{
    double length = 1;
    for (int halvings = 0; halvings < 60; halvings++) {
        if (look_at(line, length).rise <= SUFFICIENT_FALL * length * line->slope) {
            return length;
        }
        length /= 2;
    }
    return 0;
}

/* Extrapolates until the derivative is positive, then closes in by regula falsi in its Illinois
 * form, with a bisection whenever one end is far the steeper. */
static double exact_length(search_line *line)
{
    double left = 0;
    double right = INFINITY;
    double left_slope = line->slope;
    double right_slope = INFINITY;
    double length = 1;
    int last_side = 0;
    for (int round = 0; round < 80; round++) {
        double slope = look_at(line, length).slope;
        if (fabs(slope) <= -FLAT_SLOPE * line->slope) {
            return length;
        }
        int side = slope < 0 ? -1 : 1;
        *(side < 0 ? &left : &right) = length;
        *(side < 0 ? &left_slope : &right_slope) = slope;
        *(side < 0 ? &right_slope : &left_slope) /= side == last_side ? 2 : 1;
        last_side = side;
        double share = left_slope / (left_slope - right_slope);
        if (right == INFINITY) {
            length *= clamp(line->slope / (line->slope - slope), 1.5, 100);
        } else if (share < LOPSIDED && (left > 0 || right_slope == INFINITY)) {
            length = left > 0 ? sqrt(left * right) : right / 8;
        } else {
            length = left + share * (right - left);
        }
        if (left > (1 - CLOSED) * right || left > 1 / CLOSED) {
            break;
        }
    }
    return left;
}

double newton_step_length(const newton_state *state, const double *du, bool armijo)
{
    int rows = state->scaled->rows;
    search_line line = {.state = state,
                        .sd = vector_dot(state->s, du, rows),
                        .slope = vector_dot(state->gradient, du, rows),
                        .t = state->t};
    for (int i = 0; i < rows; i++) {
        line.su += state->s[i] * state->u[i].hi;
    }
    if (!(line.slope < 0)) {
        return 0;
    }
    return armijo ? armijo_length(&line) : exact_length(&line);
}
