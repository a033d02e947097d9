/* The forms of a YAML problem, and the parts that several of them have. */
#ifndef READ_YAML_FORMS_H
#define READ_YAML_FORMS_H

#include "read/yaml/axis.h"

/* Every form's keys begin with these, which problem.c reads. */
enum { KEY_FORMAT, KEY_FORM, KEY_NAME, KEY_NORM, KEY_DIGITS, COMMON_KEYS, MOST_KEYS = 24 };
#define COMMON_KEY_WORDS "format", "form", "name", "norm", "digits"

typedef struct {
    const char *const *keys; /* ends with NULL */
    /* A problem that is returned with an error is still the caller's to free. */
    mnqp_code (*read)(yaml_reader *reader, const doc_node *const values[], mnqp_problem **problem);
} yaml_form;

extern const yaml_form GENERAL_FORM, BLOCKS_FORM, PORTFOLIO_FORM, BUNDLE_FORM, LEAST_SQUARES_FORM;

/* An error, at the top of the document, if the value is absent. */
mnqp_code part_require(const yaml_reader *reader, const doc_node *value, const char *form,
                       const char *key);

/* Each gives the draft its columns: from `variables:`, a count or a list of names, or as x1, x2,
 * and so on. Errors are reported at the node. */
mnqp_code part_variables(yaml_reader *reader, const doc_node *node, axis *variables);
mnqp_code part_numbered_variables(yaml_reader *reader, const doc_node *node, int count,
                                  axis *variables);

/* For a form that finds the names itself. */
mnqp_code part_add_variable(yaml_reader *reader, const doc_node *node, const char *name);

/* These accept a NULL node. */
mnqp_code part_bounds(yaml_reader *reader, const doc_node *node, const axis *variables);
mnqp_code part_regularize(yaml_reader *reader, const doc_node *node);
mnqp_code part_constraints(yaml_reader *reader, const doc_node *node, const axis *variables);
mnqp_code part_norm(yaml_reader *reader, const doc_node *node, mnqp_problem *problem);

#endif
