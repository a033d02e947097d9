/* The data of a fit, and their reading from one table whose columns the problem names. */
#ifndef READ_YAML_OBSERVATIONS_H
#define READ_YAML_OBSERVATIONS_H

#include "read/yaml/axis.h"

/* Start it zeroed, and free the matrix and the pool after a failure too. */
typedef struct {
    memory_pool pool;
    int rows;
    triplet_list matrix;
    double *target, *weights;
} observations;

/* So many rows, each with a weight of 1. */
mnqp_code observations_start(yaml_reader *reader, const doc_node *node, int rows,
                             observations *fit);

/* The last two may be NULL. */
typedef struct {
    const doc_node *table, *target, *regressors, *weights;
} observation_keys;

/* Adds a variable for each regressor. */
mnqp_code observations_read(yaml_reader *reader, const observation_keys *keys, observations *fit,
                            axis *variables);

#endif
