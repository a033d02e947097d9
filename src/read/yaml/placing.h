/* Where the rows or the columns of a table lie on an axis. */
#ifndef READ_YAML_PLACING_H
#define READ_YAML_PLACING_H

#include "read/yaml/files.h"

/* By the axis's names if both have names; else by the labels of the first table that had any on
 * this axis; else in order. Unless `complete`, names may cover a part of the axis. */
mnqp_code placing_find(yaml_reader *reader, const loaded_file *file, const char *what, bool of_rows,
                       const axis *along, bool complete, int positions[]);

void placing_free(struct placed_side *placed);

#endif
