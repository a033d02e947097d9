/* The two triangles of a symmetric matrix. */
#ifndef READ_YAML_SYMMETRY_H
#define READ_YAML_SYMMETRY_H

#include "read/yaml/axis.h"

/* For a whole matrix; `node` is its list of rows, or names its file. */
mnqp_code symmetry_check(const yaml_reader *reader, const doc_node *node, const matrix_rule *rule,
                         const triplet_list *entries);

/* For the items of `entries:`, in the order of `list`. If they give each pair once, the mirror
 * images are added. They may instead give both triangles in full. */
mnqp_code symmetry_complete(const yaml_reader *reader, const doc_node *list,
                            const matrix_rule *rule, triplet_list *entries);

#endif
