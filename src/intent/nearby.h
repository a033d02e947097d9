/* Makes the problem that a record of model/nearby.h describes. */
#ifndef INTENT_NEARBY_H
#define INTENT_NEARBY_H

#include "model/nearby.h"

/* Makes nearby->problem from the other fields, with nothing moved yet, and takes a copy of the
 * factor. False when out of memory. */
bool nearby_build(nearby_problem *nearby, const mnqp_problem *stated);

/* The same, given the stated numbers less their dust if that is removed. */
bool nearby_build_from(nearby_problem *nearby, const mnqp_problem *stated, const program *swept);

/* Marks the columns that have an entry in F. NULL when out of memory. */
bool *nearby_factored_columns(const nearby_problem *nearby, int columns, memory_pool *pool);

#endif
