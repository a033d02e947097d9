/* The choice of units for a program. */
#ifndef SCALE_SCALE_PARTS_H
#define SCALE_SCALE_PARTS_H

#include "scale/scale.h"

/* Sets `unit` and `objective_unit` from data that are not yet scaled. False when out of memory. */
bool units_choose(scaled_program *scaled);

/* The same for a program whose A is balanced already, and whose Q is diagonal. */
void units_inherit(scaled_program *scaled, double value_size);

#endif
