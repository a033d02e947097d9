/* What the methods, and the reading of rounded data, take for zero. The verdict on data that are
 * read exactly has its own numbers, in proof/numerical/margins.h.
 *
 * All are relative. "Terms" are the sum of the magnitudes of what an equation adds up. */
#ifndef MODEL_NOISE_H
#define MODEL_NOISE_H

#include <math.h>

/* ---- Data that are read exactly: decimals that were rounded once, to doubles ---- */

/* The rounding of one number, with a margin for that of its neighbour in a product. */
#define NOISE_ONCE 2e-16

/* The contradiction among equations that this explains. It decides what is a tie. */
#define NOISE_TIE 3e-16

/* The same among equations that are consistent by construction, from sides that were computed. */
#define NOISE_DERIVED 2e-15

/* What a few dozen operations in double leave in a number. It bounds the residual of any one
 * equation, the contradiction among rows that is put down to rounding, and the remainder of a ray.
 */
#define NOISE_COMPUTED 1e-14

/* What double-double leaves of a sum, relative to its terms, and of a difference of long sums. */
#define NOISE_WIDE 1e-30
#define NOISE_WIDE_SUMS 1e-28

/* What refinement leaves of a true zero, beside the other entries of its vector. */
#define NOISE_OF_ZERO 1e-20

/* The asymmetry of a product or an inverse that was computed in double, against the diagonal. */
#define NOISE_ASYMMETRY 1e-12

/* ---- Floors: what an equation is measured against when its own terms all vanish ---- */

/* A share of the largest gradient for a column, and of the largest value for a row. */
#define FLOOR_OF_TERMS 1e-5

/* In scaled units, where typical numbers are 1: the least gradient or value, and the least length
 * of x, that anything is measured against. */
#define FLOOR_OF_SIZE 1e-6
#define FLOOR_OF_LENGTH 1e-3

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

/* ---- Multipliers ---- */

/* A multiplier is in doubt below this many times its own noise, and the noise that reaches it
 * through the inverse of the system is then estimated, with this margin on each random trial. */
#define MULTIPLIER_DOUBTED 1e7
#define PROPAGATION_MARGIN 30.0

/* Those estimates are generous; a multiplier below this share of one is never real. */
#define MULTIPLIER_SURELY_NOISE 0.01

/* One that is within its noise is real if the equations contradict each other by this without it.
 */
#define CLEAR_CONTRADICTION (6 * NOISE_TIE)

/* With x left where it was, releasing a zero multiplier leaves no larger residual than this. */
#define RELEASE_RESIDUAL (100 * NOISE_COMPUTED)

/* An unknown is uncertain by this many times the largest residual of its kind of equation. */
#define RESIDUAL_MARGIN 4.0

/* ---- The face and the shortest point ---- */

/* A random vector has so small a part in a null space with about this probability. */
#define NULL_VECTOR_VANISHED 1e-8

/* With unrounded data a row is dependent within NOISE_COMPUTED and independent beyond this; between
 * the two, no rank is claimed. */
#define CLEARLY_INDEPENDENT 1e-8

/* ---- Curvature, on a unit diagonal ---- */

#define CURVATURE_FORGIVEN 2e-5 /* what data printed to five or six digits can cause */

/* Where a pivoted Cholesky factorisation of that order stops. */
static inline double noise_of_pivots(int order)
{
    return 1e-13 + 1e-15 * order;
}

/* ---- Data that are known to so many significant digits ---- */

enum {
    FEWEST_DIGITS = 3,            /* with fewer, rounding would explain anything */
    FEWEST_NEIGHBOUR_DIGITS = 5,  /* which explain CURVATURE_FORGIVEN */
    FEWEST_TELLING_DIGITS = 6,    /* 0.5 and 0.125 say nothing of their precision */
    SINGLE_DIGITS = 7,            /* of a few operations in single precision */
    FEWEST_SUGGESTED_DIGITS = 10, /* a note suggests no coarser reading of a ray */
    MOST_ROUNDED_DIGITS = 15,     /* more digits are those of a double, and are read exactly */
    MOST_DIGITS = 17
};

/* Half a unit in the last digit, for a leading digit of 1. */
static inline double noise_of_digits(int digits)
{
    return fmax(5 * pow(10, -digits), NOISE_COMPUTED);
}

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

/* What `optimal` promises of x under stated digits: it may lose four of them. */
#define ROUNDED_ERROR 2e3

/* Eigenvalues that stand this far above all smaller ones are no part of the same noise. */
#define SPECTRAL_GAP 100.0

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

/* The end of a range that the simplex method finds is a bound, zero or x itself within this share
 * of the terms that it came from. */
#define RANGE_NOISE 1e-12

/* At a vertex this many times longer than x, the simplex method has lost the digits that matter, so
 * it is not shown the limits that lie further off. Nor does a direction count as endless for a
 * column that moves this many times less than the others. */
#define RANGE_REACH 1e7

#endif
