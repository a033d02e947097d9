/* Names that differ only as two typings of one name do. */
#ifndef READ_TABLE_LIKENESS_H
#define READ_TABLE_LIKENESS_H

#include "base/names.h"

/* Finds two names that are the same but for case, accents, the width of letters or a last full
 * stop. Both are -1 if there are none. False when out of memory. */
bool likeness_find(const name_table *names, int *first, int *second);

#endif
