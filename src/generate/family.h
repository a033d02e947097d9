/* What the families of seeded problems have in common. */
#ifndef GENERATE_FAMILY_H
#define GENERATE_FAMILY_H

#include "base/error.h"
#include "base/random.h"
#include "model/problem.h"

/* A problem in the making. mnqp_generate releases whatever a failed family leaves in it. */
typedef struct {
    random_stream stream;
    mnqp_error *error;
    mnqp_problem *problem;
    triplet_list a, q;
    double *known; /* from malloc; NULL if the answer is not known */
    memory_pool scratch;
} problem_draft;

enum { MOST_PARAMETERS = 4 };

typedef struct {
    const char *name; /* NULL after the last */
    double fallback, least, most;
    bool fractional;
} family_parameter;

typedef struct {
    const char *name, *description;
    family_parameter parameters[MOST_PARAMETERS + 1];
    mnqp_code (*build)(problem_draft *draft, const double values[]);
} problem_family;

extern const problem_family figure1_family, figure2_family, transport_family, portfolio_family,
    bundle_family;

/* Allocates the problem, with its first `nonnegative` columns bounded below by 0. */
mnqp_code draft_begin(problem_draft *draft, int rows, int columns, int nonnegative);

/* Turns the triplets into the problem's matrices. */
mnqp_code draft_assemble(problem_draft *draft);

/* Makes the known answer 0. */
mnqp_code draft_know_zero(problem_draft *draft);

/* The shares of the inequalities and bounds that get each kind of multiplier. */
typedef struct {
    double priced_rows, priced_columns; /* y or z: active at every optimum */
    double binding_rows;                /* of the other rows, w: active at the shortest optimum */
    double price_centre, pull_centre;   /* the mean of y, and of w, on equalities */
} planting;

/* Gives an assembled problem the costs and row bounds under which a random point is the shortest
 * optimum, and makes that the known answer. The sides of a row that are finite stay so; a column is
 * free or non-negative. */
mnqp_code draft_plant(problem_draft *draft, const planting *plan);

#endif
