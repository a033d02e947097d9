/* The numerical verdict. It multiplies the original data with a candidate, and trusts nothing else.
 */
#ifndef PROOF_NUMERICAL_JUDGE_H
#define PROOF_NUMERICAL_JUDGE_H

#include "base/error.h"
#include "proof/numerical/candidate.h"

typedef enum {
    FAULT_NONE,
    FAULT_PRIMAL,     /* x misses a limit */
    FAULT_DUAL,       /* a column's equation fails */
    FAULT_SIGN,       /* a multiplier has the wrong sign */
    FAULT_DOUBT,      /* the proof leans on a multiplier that is no larger than its error */
    FAULT_MINIMALITY, /* there may be a shorter optimum */
    FAULT_ERROR,      /* rounding moves x too far */
    FAULT_RAY
} fault_kind;

typedef struct {
    fault_kind fault;
    const char *what;
    int item; /* the constraint that fails; -1 if it is no single one */

    double x_error;        /* estimated, over max(1, |x|) */
    int small_multipliers; /* that hold a constraint, but are below the tolerance of their terms */

    /* By item, in the candidate's pool, once x has been found optimal. */
    bool *held; /* the same in all optima: by a multiplier above its error, or a curvature of its
                   own */
    unsigned char *touches; /* the limits that x is on, to within its error */
} judgement;

/* Always false, which is what a test that fails returns. */
static inline bool judge_reject(judgement *found, fault_kind fault, int item, const char *what)
{
    found->fault = fault;
    found->item = item;
    found->what = what;
    return false;
}

/* Judges the claim. It writes to the candidate only what the active sets impose. */
mnqp_code judge_claim(candidate *claimed, const judged_data *data, double tolerance,
                      judgement *found, mnqp_error *error);

/* ---- Errors ---- */

/* Replaces residuals, by item, with the change of the unknowns that removes them. */
typedef mnqp_code equation_solver(void *context, double *vector);

/* Adds to the candidate's errors the response of these equations, just measured, to their rounding
 * and their residuals. */
mnqp_code judge_errors(candidate *claimed, const equations *system, equation_solver *solve,
                       void *context, mnqp_error *error);

/* ---- What v and w must meet ---- */

typedef struct {
    wide *linear;
    double *allowed;
} leaning_goal;

/* For minimality. False when out of memory. */
bool judge_minimality_goal(const candidate *claimed, const judged_data *data, double tolerance,
                           leaning_goal *goal, memory_pool *pool);

/* For uniqueness: `sign` times a random objective in the columns that are not auxiliary. A column's
 * `unit` may be any positive number; one of its natural size makes the goal easier to meet. */
bool judge_uniqueness_goal(const judged_data *data, const double *unit, double sign,
                           leaning_goal *goal, memory_pool *pool);

/* ---- Uniqueness, of a claim that holds ---- */

/* Whether the candidate's ray leads to other optima. */
mnqp_code judge_many(candidate *claimed, const judged_data *data, const judgement *found,
                     const double *unit, bool *many, mnqp_error *error);

/* Whether `leaning` shows that no optimum is better than x for the goal's objective. If that holds
 * for a random objective and for its negative, there is no other. */
mnqp_code judge_leaning(const judged_data *data, const judgement *found, const leaning_goal *goal,
                        const wide *leaning, bool *holds, mnqp_error *error);

#endif
