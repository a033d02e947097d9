/* The point of the optimal face that is nearest to a centre, by one of the methods. */
#ifndef SHORTEST_PROJECT_H
#define SHORTEST_PROJECT_H

#include "engines/ladder.h"
#include "shortest/face.h"

typedef struct {
    method_choice method;
    bool unreduced;    /* as in optimal_face */
    const char *stage; /* records the work under this name in place of the method's; or NULL */

    /* For TR and KQQ: their last point, in the units of the whole program's scaled items, with the
     * multipliers of the norm. The projection only takes that active set to its limit. */
    const optimum_guess *hint;
} projection_plan;

/* Minimises the objective that face_aim set. `solved->point` is polished on success, and holds the
 * best point otherwise. ladder_free(solved) is due in any case. */
mnqp_code project_on_face(const optimal_face *face, const projection_plan *plan,
                          optimum_ladder *solved);

/* Column j of the solution in the face's own units, within its bounds. */
wide projection_value(const optimum_ladder *solved, int column);

#endif
