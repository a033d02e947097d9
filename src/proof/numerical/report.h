/* What the certificate finds. */
#ifndef PROOF_NUMERICAL_REPORT_H
#define PROOF_NUMERICAL_REPORT_H

typedef enum {
    CONDITION_PRIMAL,
    CONDITION_DUAL,
    CONDITION_COMPLEMENTARITY,
    CONDITION_MINIMALITY,
    CONDITIONS
} certified_condition;

/* The largest relative violation of one condition. An item is a column, or columns + a row. */
typedef struct {
    double residual;
    const char *what;
    int item; /* -1 if it is no single one */
} worst_violation;

typedef struct {
    worst_violation worst[CONDITIONS];
    double objective, objective_size, norm; /* of x, if there is one */
    double ray_margin;     /* of a ray: what it gains, over the terms of that sum */
    int small_multipliers; /* constraints held on the face by a multiplier below the tolerance */
} certificate_report;

#endif
