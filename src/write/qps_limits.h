/* What a QPS file can hold exactly. */
#ifndef WRITE_QPS_LIMITS_H
#define WRITE_QPS_LIMITS_H

#include "model/problem.h"

typedef struct {
    char type;    /* E, L or G; 0 if no spelling gives the row's limits exactly */
    double rhs;   /* infinite for a free row */
    double range; /* 0 for none */
} qps_row;

qps_row qps_spell_row(double lower, double upper);

/* Refuses a model whose numbers, norm or title a reader would not get back. */
mnqp_code qps_check_model(const mnqp_problem *problem, mnqp_error *error);

#endif
