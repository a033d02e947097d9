/* The choice of units for a program. */
#ifndef PREPARE_UNITS_H
#define PREPARE_UNITS_H

#include "prepare/scale.h"

/* Sets `unit` and `objective_unit` from data that are not yet scaled. False when out of memory. */
bool units_choose(scaled_program *scaled);

#endif
