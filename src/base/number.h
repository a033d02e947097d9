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

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int64_t exponent;
} decimal_parts;

/* The decimal that the size of a finite value stands for: that of its text. The digits are fewer
 * than 18 and end in no zero; for zero, both parts are 0. */
decimal_parts number_decimal(double value);

/* The sum of the two decimals, correctly rounded: 0.1 and 0.2 give 0.3. */
double number_add_decimals(double a, double b);

/* Both are correctly rounded. */
double number_of_decimal(decimal_parts number);
double number_power_of_ten(int exponent);

#endif
