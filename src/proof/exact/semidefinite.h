/* Whether the objective is convex, in rationals. */
#ifndef PROOF_EXACT_SEMIDEFINITE_H
#define PROOF_EXACT_SEMIDEFINITE_H

#include "proof/exact/program.h"

/* -1 if Q without the fixed columns is positive semidefinite, and otherwise a column that takes
 * part in a negative curvature. It means nothing if the work is halted. */
int find_negative_curvature(exact_work *work, const exact_model *model);

#endif
