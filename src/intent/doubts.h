/* What a finished solve should say about numbers that may not be meant as they were taken. */
#ifndef INTENT_DOUBTS_H
#define INTENT_DOUBTS_H

#include "model/problem.h"
#include "model/run.h"

/* Warns if the run's point has reached a finite limit that an MPS file would take for none, and if
 * a caller's Q was symmetrised. */
mnqp_code doubts_warn(const mnqp_problem *problem, solve_run *run);

#endif
