/* Which of its limits an item lies on. An item is a column, or the number of columns plus a row. */
#ifndef MODEL_SIDE_H
#define MODEL_SIDE_H

typedef enum { SIDE_LOWER = -1, SIDE_NONE = 0, SIDE_UPPER = 1 } bound_side;

/* A set of an item's limits. */
enum { AT_LOWER = 1U, AT_UPPER = 2U };

/* The one that a multiplier of a minimum selects. */
static inline signed char side_of_multiplier(double multiplier)
{
    return (signed char)((multiplier < 0) - (multiplier > 0));
}

#endif
