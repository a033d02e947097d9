/* The line search, and the scalar root that projects on the cone. Both find the zero of a rising,
 * piecewise linear function. */
#include "linalg/products.h"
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
        double numerator = state->rho - su;
        double stiffness = state->gamma;
        for (int k = 0; k < state->scaled->items; k++) {
            double q = state->q[k] + length * state->dq[k];
            double free = q * state->inverse_weight[k];
            double low = state->low[k];
            double high = state->high[k];
            double bound = free < t * low ? low : free > t * high ? high : 0;
            numerator += bound * q;
            stiffness += bound * bound * state->weight[k];
        }
        double next = numerator / stiffness;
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

/* Both are summed as differences from length 0, which near the solution is what keeps them. */
static line_point look_at(search_line *line, double length)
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
    for (int k = 0; k < state->scaled->items; k++) {
        double q = state->q[k] + length * state->dq[k];
        double w = clamp(q * state->inverse_weight[k], t * state->low[k], t * state->high[k]);
        point.slope += state->dq[k] * (w - state->w[k]);
        point.rise += (w - state->w[k]) * (q - state->weight[k] * (w + state->w[k]) / 2);
    }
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
