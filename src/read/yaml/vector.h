/* A vector is a list, a map by name, one number for all, or a file. */
#ifndef READ_YAML_VECTOR_H
#define READ_YAML_VECTOR_H

#include "read/yaml/axis.h"

typedef struct {
    const char *what;
    number_kind kind;
    bool complete; /* a map or a file must name every position */
} vector_rule;

/* Overwrites the positions that the vector gives; they lie `stride` bytes apart. A NULL node gives
 * none. */
mnqp_code vector_read(yaml_reader *reader, const doc_node *node, vector_rule rule,
                      const axis *along, double *values, size_t stride);

/* Appends the entries that are not zero, as a row of a matrix. */
mnqp_code vector_read_row(yaml_reader *reader, const doc_node *node, const char *what,
                          const axis *along, int row, triplet_list *matrix);

/* Notes what the vector shows of its own length. `node` may be NULL. */
mnqp_code vector_extent(yaml_reader *reader, const doc_node *node, const char *what,
                        extent *length);

#endif
