/* The ways to factorise. */
#ifndef LINALG_FACTOR_KIND_H
#define LINALG_FACTOR_KIND_H

typedef enum {
    FACTOR_DOUBLE,  /* LDL' that repairs the pivots which rounding has spoilt */
    FACTOR_CHOLMOD, /* CHOLMOD's Cholesky where all but a few columns are eliminated, else the above
                     */
    FACTOR_WIDE     /* LDL' and its solves in double-double */
} factor_kind;

#endif
