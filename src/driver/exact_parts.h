/* What the parts of the exact stage share. */
#ifndef DRIVER_EXACT_PARTS_H
#define DRIVER_EXACT_PARTS_H

#include "driver/exact.h"
#include "proof/exact/nearest.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    exact_work work;
    exact_model model;
    exact_proof proof;
    slack_origin *origin; /* NULL unless a slack has widened the problem */
    int indefinite;       /* a column that shows Q not to be semidefinite, or -1 */
    mnqp_result *answer;  /* NULL until it is proved */
} exact_search;

/* In operations: what a proof may take beside a certified answer, and what it may take if there is
 * no other. */
double budget_for_proof(const mnqp_problem *problem);
double budget_for_rescue(const mnqp_problem *problem);

/* Makes the model and tests its convexity. The work may be halted on return. */
void search_begin(exact_search *search, const mnqp_problem *problem, slack_origin *origin,
                  solve_run *run, double budget);
void search_end(exact_search *search);

/* Proves what a guide claims, from its active sets as they are, and sets the answer. */
bool search_derive(exact_search *search, const mnqp_result *guide);

/* Finds the true answer from a candidate of any status, by whatever repair it takes. */
bool search_prove(exact_search *search, const mnqp_result *candidate);

/* A copy of the candidate that shares its vectors, with the states that those only hint at. */
mnqp_result guide_from_candidate(exact_work *work, const mnqp_problem *problem,
                                 const mnqp_result *candidate);

/* These add to an optimal answer what they can prove. */
void search_count_optima(exact_search *search, bool wants_dimension);
void search_shorten_duals(exact_search *search);

/* Whether the answer stands when the last digits of the computed numbers change. `read` is the
 * problem as the numerical solve read it. */
bool search_survives_rounding(exact_search *search, const mnqp_problem *read);

/* Makes the answer that of run->result. */
mnqp_code search_adopt(exact_search *search, solve_run *run);

#endif
