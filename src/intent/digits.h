/* What numbers show of the precision with which they were written. */
#ifndef INTENT_DIGITS_H
#define INTENT_DIGITS_H

/* The significant digits to which the values seem to have been rounded: the most that any of them
 * shows, or SINGLE_DIGITS if all are single-precision values. 0 if nothing shows a rounding coarser
 * than a double's: they are short, whole, or as long as a double. A sample of a long list decides.
 */
int digits_shown(const double values[], int count);

/* The same, but whole numbers count as rounded if they end in zeros, as 1.23457e+08 does. This is
 * for data that cannot be right as they stand. */
int digits_possible(const double values[], int count);

#endif
