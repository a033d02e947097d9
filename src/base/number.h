/* Numbers as text, the same in every locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NUMBER_SIZE = 32 };

/* True if the whole text is [sign] digits [. digits] [e [sign] digits], with a digit on at least
 * one side of the point. Blanks, hexadecimal, inf and nan are refused. The value is correctly
 * rounded, so one that is too large becomes an infinity. */
bool number_parse(const char *text, size_t length, double *value);

/* The same, where D or d may stand for the e. */
bool number_parse_fortran(const char *text, size_t length, double *value);

/* True if the text begins with so many hexadecimal digits, at most eight. */
bool number_parse_hex(const char *text, int digits, uint32_t *value);

/* Writes a short text that number_parse turns into the same bits, and returns `buffer`. A finite
 * value gives valid JSON (3, -0, 0.25, 1.5e-07); the others give inf, -inf and nan. */
const char *number_format(double value, char buffer[NUMBER_SIZE]);

/* The same text with no NUL, in fewer than NUMBER_SIZE bytes. Returns its end. */
char *number_put(char *out, double value);

typedef struct {
    int digits; /* the significant ones; 0 for zero */
    int first;  /* the power of ten that the first of them counts */
} number_places;

/* Of that text, for a finite value. */
number_places number_measure(double value);

/* Correctly rounded. */
double number_power_of_ten(int exponent);

#endif
