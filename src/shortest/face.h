/* The optimal face.
 *
 * Given any optimal multipliers, the optima are the feasible points with Qx = Qx* that keep active
 * every constraint whose multiplier is not zero. Those equations are the system that the polish
 * left factorised, so one random vector of its null space shows which columns can move at all. The
 * face is a program in those columns alone. */
#ifndef SHORTEST_FACE_H
#define SHORTEST_FACE_H

#include "active/polish.h"

/* In the scaled units of the optimum's program. */
typedef struct {
    memory_pool pool;
    polished_point *optimum;

    /* Keeps every column that may move, and Q's own rows. The projection's multipliers are then the
     * whole proof, which matters where rounding lets a "still" column move a little after all. */
    bool unreduced;

    double *direction; /* that null vector, for every column of the whole program */

    /* No columns if the optimum is the only one. Q and the cost are set by face_aim. The first
     * `kept_rows` rows are rows of A; the others say that Qx stays the same. */
    program numbers;
    int kept_rows;

    /* For each column and kept row, the item of the whole program. For a further row, the column of
     * Q that it is, or -1 if it comes from a factor. */
    int *origin;
    double *start;    /* x* */
    double *row_size; /* of the terms that each row's sides were computed from */
} optimal_face;

/* `optimum` is solved and has no active inequality with a zero multiplier. face_free is due in any
 * case. */
mnqp_code face_new(optimal_face *face, polished_point *optimum, bool unreduced);
void face_free(optimal_face *face);

/* Whether the column is free and is not held by curvature of its own. */
bool face_may_move(const polished_point *optimum, int column);

/* Sets the objective to sum weight (x - centre)^2 / 2; the arrays are by the face's columns. */
void face_aim(optimal_face *face, const double *weight, const double *centre);

/* Sets face->direction, to zero if the null space is. Entries that are only noise become zero. */
mnqp_code face_probe(optimal_face *face);

/* Sets it if x* shows that no inequality narrows the face, and the rank is cheap to find. */
mnqp_code face_dimension(const optimal_face *face, double *dimension);

/* Appends the rows that keep Qx the same to `entries`, counting them in numbers.rows. `place` gives
 * the face's column for each column of the whole program, or -1. */
mnqp_code face_add_curvature_rows(optimal_face *face, const int *place, triplet_list *entries,
                                  memory_pool *scratch);

#endif
