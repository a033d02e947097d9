/* The model of an .nl file as a problem. asl.h redefines printf, exit and many short names, so only
 * this folder's two sources see it. */
#ifndef AMPL_MODEL_H
#define AMPL_MODEL_H

#include <mnqp.h>

struct ASL;

/* Reads STUB.nl. ASL ends the program if it cannot parse the file; a model that mnqp cannot solve
 * is an error. The caller releases *problem in either case. */
mnqp_code model_read(struct ASL *asl, const char *stub, bool relax, mnqp_problem **problem,
                     mnqp_error *error);

/* How many variables got the weight 1 because the suffix, which others have, reads 0. */
int model_unweighted(struct ASL *asl);

/* Returns the suffix rc with the answer. */
void model_put_reduced_costs(struct ASL *asl, const double values[]);

#endif
