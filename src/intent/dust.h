/* Dust is what a computed model holds where it should have zeros. There are three kinds:
 *
 *   an entry of A below the rounding of its row, as noise.h defines it;
 *   an entry of Q below the rounding of its two diagonal entries;
 *   the amount by which a row with no free variable misses a limit, if that is below the rounding
 * of the other limits. */
#ifndef INTENT_DUST_H
#define INTENT_DUST_H

#include "model/problem.h"

/* Gives `numbers` new arrays in `pool` wherever there is dust to remove; the old ones are left as
 * they are. Returns how many numbers changed, or -1 when out of memory. */
int dust_remove(program *numbers, memory_pool *pool);

#endif
