/* The operations of products.h on long vectors, shared out among a team. Each sum is taken in the
 * same order whichever threads do its parts. */
#ifndef LINALG_KKT_SHARED_VECTORS_H
#define LINALG_KKT_SHARED_VECTORS_H

#include "base/team.h"

double shared_dot(thread_team *team, const double *a, const double *b, int count);
double shared_norm(thread_team *team, const double *a, int count);
void shared_add_multiple(thread_team *team, double *target, double factor, const double *source,
                         int count);
void shared_scale(thread_team *team, double *target, double factor, int count);

/* quotient = a / b, entry by entry. */
void shared_divide(thread_team *team, double *quotient, const double *a, const double *b,
                   int count);

#endif
