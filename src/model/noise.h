/* The one model of noise: every decision of the form "this is zero but for rounding".
 *
 * All are relative. "Terms" are the sum of the magnitudes of what an equation adds up. Numbers that
 * only steer a method, and so decide its speed but not its answer, are named beside that method. */
#ifndef MODEL_NOISE_H
#define MODEL_NOISE_H

#include <math.h>

/* What refinement in double-double leaves of an exact zero, beside the other entries of its vector.
 */
#define NOISE_OF_ZERO 1e-20

/* ---- The size of a gradient ---- */

/* A cost this many times the other terms of its column is a penalty that only holds its own
 * variable at a bound. Multipliers count for no more than this many times the largest gradient
 * either. */
#define PENALTY_RATIO 1e3

/* What a column says of the size of the whole gradient, given the terms of its Qx + c and those of
 * its Qx and A'y. A penalty is left out, or it would hide the other costs. */
static inline double gradient_share(double gradient_terms, double other_terms)
{
    double cap = PENALTY_RATIO * other_terms;
    return gradient_terms < cap ? gradient_terms : cap;
}

/* ---- Data that are known to so many significant digits ---- */

enum {
    FEWEST_DIGITS = 3,            /* with fewer, rounding would explain anything */
    FEWEST_TELLING_DIGITS = 6,    /* 0.5 and 0.125 say nothing of their precision */
    SINGLE_DIGITS = 7,            /* of a few operations in single precision */
    FEWEST_SUGGESTED_DIGITS = 10, /* a note suggests no coarser reading of a ray */
    MOST_ROUNDED_DIGITS = 15,     /* more digits are those of a double, and are read exactly */
    MOST_DIGITS = 17
};

/* What a few dozen operations in double leave in a computed number. */
#define NOISE_COMPUTED 1e-14

/* Half a unit in the last digit, for a leading digit of 1. */
static inline double noise_of_digits(int digits)
{
    return fmax(5 * pow(10, -digits), NOISE_COMPUTED);
}

/* The asymmetry of a product or an inverse that was computed in double, against the diagonal. */
#define NOISE_ASYMMETRY 1e-12

/* The nearby problem, in units of noise_of_digits. The solver moves a cost or a limit by at most
 * MOVE_TAKEN of its terms, and a block of Q by one of its length. The certificate measures at
 * another point and with other rounding errors, so it allows MOVE_ALLOWED of each. */
#define MOVE_TAKEN 1.5
#define MOVE_ALLOWED 4.0

/* An equation whose terms all vanish is measured against this share of the largest there are. */
#define MOVE_FLOOR 1e-3

/* One multiplier can gather the rounding of this many columns. */
#define MULTIPLIER_GATHERS 100.0

/* A row of unit length is dependent within this distance of the span of the others. */
#define DEPENDENT_WITHIN 3.0

/* The most that the rounding of A may change A'w in the proof, relative to x. Beyond it the proof
 * shows only where rounding happens to cut the optimal set. */
#define PROOF_ROUNDING 0.1

/* Optima closer than this count as one. */
#define APART_ROUNDED 30.0

/* Eigenvalues that stand this far above all smaller ones are no part of the same noise. */
#define SPECTRAL_GAP 100.0

/* With exact data a row is dependent within NOISE_COMPUTED and independent beyond this; between the
 * two, no rank is claimed. */
#define CLEARLY_INDEPENDENT 1e-8

/* ---- Dust: what a computed matrix holds where it should have zeros ---- */

/* An entry of A is dust below NOISE_COMPUTED of its row. So that a variable with a tiny unit, or a
 * coefficient beside a huge one, is never taken for dust, it must also be below this both in itself
 * and beside its column's other entries. */
#define DUST_BELOW 1e-8

/* ---- Limits that only stand for infinity ---- */

/* A scaled limit from this size cannot be told from infinity by a method that adds it to numbers of
 * size 1. The certificate still holds the answer to it. */
#define LIMIT_UNREACHABLE 1e20

/* ---- Questions about a finished answer ---- */

/* A constraint that holds no multiplier is active within this share of its size. Rounding the data
 * opens a degenerate one by 1e-16 times the condition of the others. */
#define ACTIVE_WITHIN 1e-11

/* The end of a range that the simplex method finds is a bound, zero or x itself within this share
 * of the terms that it came from. */
#define RANGE_NOISE 1e-12

#endif
