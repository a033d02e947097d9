/* Every number that can change a numerical verdict, besides the user's tolerance.
 *
 * "Terms" are the sum of the magnitudes of what one equation adds up. u = 1.1e-16 is the rounding
 * of a double. Numbers that only steer a method are named beside that method. */
#ifndef PROOF_NUMERICAL_MARGINS_H
#define PROOF_NUMERICAL_MARGINS_H

/* ---- What an equation may miss by, as a share of its own terms ---- */

/* Written numbers have no rounding, so only that of double-double is left: u^2 for each operation,
 * in sums of up to 10^8 terms whose errors add at random. */
#define WRITTEN_ROUNDING 1e-28

/* A computed cost or entry has been through a few operations, each adding up to u. Costs that
 * differ by no more are tied, as 0.1 + 0.2 is with 0.3. */
#define COST_ROUNDING 1e-15

/* A computed limit is a sum of dozens of products, or was printed to 15 digits, which is 45 u. */
#define LIMIT_ROUNDING 1e-14

/* ---- Errors ---- */

/* The error of a number is taken as this many times the larger of its responses to two random
 * roundings. Both fall that far short of its typical size once in a thousand times. */
#define ERROR_MARGIN 30.0

/* What `optimal` promises: x is within this share of max(1, |x|) of the true answer. */
#define PROMISED_ERROR 1e-6

/* ---- Curvature, on a unit diagonal ---- */

/* Forming Q and factorising it each err by a few u in an entry, and so by that times the order in
 * an eigenvalue. This is for each unit of the order, which counts as at least ten, and as no more
 * than the 10^4 from which errors no longer add up. */
#define CURVATURE_ROUNDING 1e-15

/* ---- The printed numbers ---- */

/* A printed zero may carry the rounding of the largest entry of its vector, times a condition of
 * 100. At the default tolerance that is this share of the entry. On data that are read exactly it
 * can only reject: the claim itself is judged with no floor. */
#define PRINTED_FLOOR 1e-5

#endif
