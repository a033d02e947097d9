/* Shares the subtrees of an elimination tree out among threads. */
#ifndef LINALG_FACTOR_SUBTREES_H
#define LINALG_FACTOR_SUBTREES_H

#include "base/team.h"
#include "linalg/order/elimination.h"

/* Sets part[k] below `parts` for the columns of whole subtrees, with about equal work in each part,
 * and to `parts` for the trunk above them. False if memory is short. */
bool subtrees_share(const elimination_tree *tree, int parts, int part[]);

#endif
