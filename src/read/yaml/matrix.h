/* A matrix is a list of rows, or one of diagonal, entries, factor and file. */
#ifndef READ_YAML_MATRIX_H
#define READ_YAML_MATRIX_H

#include "read/yaml/axis.h"

/* Fills an empty list, each position at most once. A NULL node gives no entries. */
mnqp_code matrix_read(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                      triplet_list *entries);

/* The same as compressed columns, of the matrix or of its transpose. */
mnqp_code matrix_read_csc(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                          bool transposed, csc_matrix *matrix, memory_pool *pool);

/* Appends the matrix to a larger one, with its corner at the given row and column. */
mnqp_code matrix_read_block(yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                            int row, int column, triplet_list *whole);

/* Adds scale x'Mx / 2 to the draft's objective, where x is the given part of its columns. */
mnqp_code matrix_read_quadratic(yaml_reader *reader, const doc_node *node, const char *what,
                                const axis *variables, double scale);

/* Notes what the matrix shows of its own size. `node` may be NULL. */
mnqp_code matrix_extent(yaml_reader *reader, const doc_node *node, const char *what, extent *rows,
                        extent *columns);

/* For a value that may be a vector or a matrix over the given columns. */
mnqp_code matrix_is_meant(yaml_reader *reader, const doc_node *node, const char *what,
                          const axis *columns, bool *is_matrix);

#endif
