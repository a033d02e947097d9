/* What else the user could try. Each suggestion has been tried. */
#ifndef DRIVER_ADVICE_H
#define DRIVER_ADVICE_H

#include "model/run.h"

/* Adds a note to run->result if a coarser reading of the data certifies another status. That is
 * looked for where there is no answer, or a ray that only the last digits support. */
mnqp_code advise_digits(const mnqp_problem *problem, solve_run *run);

/* Warns if dust that was taken as zero decides the status or x. */
mnqp_code advise_on_dust(const mnqp_problem *problem, solve_run *run);

#endif
