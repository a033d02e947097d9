/* Entries that a file states more than once. */
#ifndef READ_REPEATS_H
#define READ_REPEATS_H

#include "base/csc.h"

/* Moves the sum of the entries of each position to the first of them, and leaves zeros in the
 * others. They are added as the decimals that the file has. False when out of memory. */
bool repeats_add_up(triplet_list *list, int rows, int columns);

#endif
