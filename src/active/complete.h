/* From a candidate's active sets and rough vectors to all that the judge asks of it. */
#ifndef ACTIVE_COMPLETE_H
#define ACTIVE_COMPLETE_H

#include "active/sharpen.h"

/* For the claim `optimal`: x, y and their errors, and then v and w, which seldom need it. The
 * tool's program is the one that the data are for. */
mnqp_code complete_optimum(const sharpener *tool, const judged_data *data, candidate *claimed);
mnqp_code complete_minimality(const sharpener *tool, const judged_data *data, double tolerance,
                              candidate *claimed);

/* Sharpens the candidate's ray as a way to other optima, which must not cross these limits. */
mnqp_code complete_direction(const sharpener *tool, const judged_data *data,
                             const unsigned char *limits, candidate *claimed);

/* Sharpens the candidate's v and w, with multipliers on `rests`. */
mnqp_code complete_leaning(const sharpener *tool, const judged_data *data, const leaning_goal *goal,
                           const signed char *rests, candidate *claimed);

/* For any claim, with systems of its own. `scaled` is the program that the data are for. */
mnqp_code complete_alone(const scaled_program *scaled, const judged_data *data, double tolerance,
                         bool thorough, candidate *claimed);

#endif
