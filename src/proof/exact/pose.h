/* The programs that the claims are about. They share arrays with the program that they come from.
 * Each function returns false if the work is halted. */
#ifndef PROOF_EXACT_POSE_H
#define PROOF_EXACT_POSE_H

#include "proof/exact/program.h"

/* The norm over the points that share Qx with an optimum, and keep active what has a multiplier
 * there. Those are all the optima. If Q couples any columns, each column has a further row, its
 * entry of Qx, whose multiplier is v. Every multiplier must have a finite bound. */
bool pose_face(exact_work *work, const exact_model *model, const exact_point *optimum,
               exact_program *face, memory_pool *pool);

/* The directions that meet no bound and no curvature, with the rows of the face. */
bool pose_rays(exact_work *work, const exact_program *qp, exact_program *rays, memory_pool *pool);

/* The same constraints with no objective. */
bool pose_feasibility(exact_work *work, const exact_program *qp, exact_program *posed,
                      memory_pool *pool);

/* The same with every finite bound at 0, so that its multipliers are those with A'y + z = 0. */
bool pose_cancellation(exact_work *work, const exact_program *qp, exact_program *posed,
                       memory_pool *pool);

/* The length of the user's row duals, over all optimal duals. Its columns are y, and its rows are
 * A'y, which `gradient` receives with z added. */
bool pose_duals(exact_work *work, const exact_model *model, const exact_point *optimum,
                exact_program *duals, rational gradient[], memory_pool *pool);

#endif
