/* A proof in plain text, with its problem, as mnqp-answer(5) describes it. */
#ifndef PROOF_EXACT_FILE_H
#define PROOF_EXACT_FILE_H

#include "proof/exact/derive.h"

/* An optimum must have its face. A proof that claims nothing stands for crossed bounds. Failures
 * stay in the stream's error flag, and in the work's state. */
void proof_write(exact_proof *proof, FILE *stream);

#endif
