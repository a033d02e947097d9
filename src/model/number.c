#include "model/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_POWERS = 22,     /* 10^22 is the last power of ten that a double holds */
    DECIDING_DIGITS = 768, /* no midpoint between two doubles has more digits */
    WORD_DIGITS = 19,      /* so many always fit in 64 bits */
    INTEGER_SIZE = 24,
    PAIR_POWERS = 200 /* within 10^-200 and 10^200, neither half of a pair leaves the range */
};

/* Scaling a pair errs by under 10^-29 of its value, or 10^-12 of a last place. A result that is
 * nearer than this to a tie is left to the C library. */
static const double TIE_MARGIN = 1e-9;

static const double LOG10_OF_TWO = 0.30102999566398120;

static const double POWER_OF_TEN[EXACT_POWERS + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int64_t exponent;
} decimal;

/* high + low, where high is the sum rounded: about 32 digits. */
typedef struct {
    double high, low;
} double_pair;

static double_pair pair_of_sum(double large, double small)
{
    double sum = large + small;
    return (double_pair){sum, small - (sum - large)};
}

/* The error of a product, and the remainder of a quotient, are exact in a fused multiply-add. */
static double_pair scale_by_ten(double_pair pair, int exponent)
{
    for (int rest = exponent; rest > 0; rest -= EXACT_POWERS) {
        double factor = POWER_OF_TEN[rest < EXACT_POWERS ? rest : EXACT_POWERS];
        double product = pair.high * factor;
        pair = pair_of_sum(product, fma(pair.high, factor, -product) + pair.low * factor);
    }
    for (int rest = -exponent; rest > 0; rest -= EXACT_POWERS) {
        double divisor = POWER_OF_TEN[rest < EXACT_POWERS ? rest : EXACT_POWERS];
        double quotient = pair.high / divisor;
        pair = pair_of_sum(quotient, (fma(-quotient, divisor, pair.high) + pair.low) / divisor);
    }
    return pair;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Writes backwards from `end`, and returns the first digit. Two at a time, since each division
 * waits for the one before. */
static char *put_digits_before(char *end, uint64_t number)
{
    for (; number >= 100; number /= 100) {
        unsigned two = (unsigned)(number % 100);
        *--end = (char)('0' + two % 10);
        *--end = (char)('0' + two / 10);
    }
    *--end = (char)('0' + number % 10);
    if (number >= 10) {
        *--end = (char)('0' + number / 10);
    }
    return end;
}

static char *put_text(char *out, const char *text, int count)
{
    memcpy(out, text, (size_t)count);
    return out + count;
}

/* Returns the end of what was written. */
static char *put_integer(char *out, uint64_t number)
{
    char digits[INTEGER_SIZE];
    const char *first = put_digits_before(digits + INTEGER_SIZE, number);
    return put_text(out, first, (int)(digits + INTEGER_SIZE - first));
}

/* Appends the exponent to the digits from `text` to `end`, and converts. Without a decimal point,
 * strtod does not depend on the locale. */
static double convert_digits(char *text, char *end, int64_t exponent)
{
    *end++ = 'e';
    *end++ = exponent < 0 ? '-' : '+';
    *put_integer(end, (uint64_t)(exponent < 0 ? -exponent : exponent)) = '\0';
    return strtod(text, NULL);
}

static double decimal_value(decimal number)
{
    /* Both operands are exact, so one operation rounds correctly (Clinger 1990). */
    if (number.digits <= UINT64_C(1) << 53U && number.exponent >= -EXACT_POWERS &&
        number.exponent <= EXACT_POWERS) {
        return number.exponent < 0 ? (double)number.digits / POWER_OF_TEN[-number.exponent]
                                   : (double)number.digits * POWER_OF_TEN[number.exponent];
    }
    if (llabs(number.exponent) <= PAIR_POWERS) {
        uint64_t low_bits = number.digits & UINT32_MAX;
        double_pair exact = pair_of_sum((double)(number.digits - low_bits), (double)low_bits);
        double_pair value = scale_by_ten(exact, (int)number.exponent);
        if (value.high + value.low * (1 + TIE_MARGIN) == value.high) {
            return value.high;
        }
    }
    char text[2 * INTEGER_SIZE];
    return convert_digits(text, put_integer(text, number.digits), number.exponent);
}

/* For a significand of any length, whose last digit has the weight 10^exponent. */
static double long_value(const char *at, const char *end, int64_t exponent)
{
    char text[DECIDING_DIGITS + 1 + INTEGER_SIZE];
    int count = 0;
    bool more = false;
    for (; at < end; at++) {
        if (*at == '.' || (*at == '0' && count == 0)) {
            continue;
        }
        if (count < DECIDING_DIGITS) {
            text[count++] = *at;
        } else {
            more = more || *at != '0';
            exponent++;
        }
    }
    text[count++] = more ? '1' : '0';
    return convert_digits(text, text + count, exponent - 1);
}

/* Passes a sign, if there is one; true for a minus. */
static bool take_sign(const char **at, const char *end)
{
    return *at < end && (**at == '-' || **at == '+') && *(*at)++ == '-';
}

static bool parse_exponent(const char *at, const char *end, int64_t *exponent)
{
    bool negative = take_sign(&at, end);
    const char *first = at;
    int64_t size = 0;
    for (; at < end && is_digit(*at); at++) {
        size = size > INT64_MAX / 100 ? size : 10 * size + (*at - '0');
    }
    *exponent += negative ? -size : size;
    return at > first && at == end;
}

static ptrdiff_t take_digits(const char **at, const char *end, uint64_t *digits)
{
    const char *first = *at;
    for (; *at < end && is_digit(**at); (*at)++) {
        *digits = 10 * *digits + (uint64_t)(**at - '0');
    }
    return *at - first;
}

static bool parse(const char *at, const char *end, bool fortran, double *value)
{
    bool negative = take_sign(&at, end);
    const char *first = at;
    decimal number = {0, 0};
    ptrdiff_t count = take_digits(&at, end, &number.digits);
    if (at < end && *at == '.') {
        at++;
        number.exponent = -take_digits(&at, end, &number.digits);
        count -= number.exponent;
    }
    if (count == 0) {
        return false;
    }
    if (at < end) {
        bool marked = *at == 'e' || *at == 'E' || (fortran && (*at == 'd' || *at == 'D'));
        if (!marked || !parse_exponent(at + 1, end, &number.exponent)) {
            return false;
        }
    }
    for (const char *zero = first; count > WORD_DIGITS && (*zero == '0' || *zero == '.'); zero++) {
        count -= *zero == '0';
    }
    double size =
        count <= WORD_DIGITS ? decimal_value(number) : long_value(first, at, number.exponent);
    *value = negative ? -size : size;
    return true;
}

bool number_parse(const char *text, size_t length, double *value)
{
    return parse(text, text + length, false, value);
}

bool number_parse_fortran(const char *text, size_t length, double *value)
{
    return parse(text, text + length, true, value);
}

bool number_parse_hex(const char *text, int digits, uint32_t *value)
{
    static const char DIGITS[] = "0123456789abcdef0123456789ABCDEF";
    *value = 0;
    for (int k = 0; k < digits; k++) {
        const char *digit = memchr(DIGITS, text[k], sizeof DIGITS - 1);
        if (digit == NULL) {
            return false;
        }
        *value = 16 * *value + (uint32_t)(digit - DIGITS) % 16;
    }
    return true;
}

/* Whatever stands for the point is passed. */
static decimal printed_decimal(double size)
{
    char text[2 * NUMBER_SIZE] = "";
    (void)snprintf(text, sizeof text, "%.16e", size);
    decimal number = {0, -16};
    const char *at = text;
    for (; *at != 'e' && *at != '\0'; at++) {
        number.digits = is_digit(*at) ? 10 * number.digits + (uint64_t)(*at - '0') : number.digits;
    }
    number.exponent += strtol(at + 1, NULL, 10);
    return number;
}

/* Seventeen digits, correctly rounded, which always identify a double. */
static decimal full_decimal(double size)
{
    int shift = 16 - (int)floor(ilogb(size) * LOG10_OF_TWO); /* right, or one too many */
    if (abs(shift) > PAIR_POWERS) {
        return printed_decimal(size);
    }
    double_pair scaled = scale_by_ten((double_pair){size, 0}, shift);
    if (scaled.high > 1e17 || (scaled.high == 1e17 && scaled.low >= 0)) {
        scaled = scale_by_ten(scaled, -1);
        shift--;
    }
    double last = rint(scaled.low); /* the high half is beyond 2^53, and so is whole */
    if (fabs(scaled.low - last) > 0.5 - TIE_MARGIN) {
        return printed_decimal(size);
    }
    return (decimal){(uint64_t)((int64_t)scaled.high + (int64_t)last), -shift};
}

/* A decimal of 15, 16 or 17 digits, whichever first has the value `size` > 0. */
static decimal short_decimal(double size)
{
    if (size < 1e15 && size == (double)(int64_t)size) {
        return (decimal){(uint64_t)size, 0};
    }
    decimal full = full_decimal(size);
    decimal fifteen = {(full.digits + 50) / 100, full.exponent + 2};
    if (decimal_value(fifteen) == size) {
        return fifteen;
    }
    decimal sixteen = {(full.digits + 5) / 10, full.exponent + 1};
    return decimal_value(sixteen) == size ? sixteen : full;
}

/* Writes the digits with the point after `point` of them, padding with zeros on either side. */
static char *put_positional(char *out, const char *digits, int count, int point)
{
    if (point <= 0) {
        return put_text(put_text(out, "0.000", 2 - point), digits, count);
    }
    if (count <= point) {
        return put_text(put_text(out, digits, count), "000000000000000", point - count);
    }
    out = put_text(out, digits, point);
    *out++ = '.';
    return put_text(out, digits + point, count - point);
}

static char *put_decimal(char *out, decimal number)
{
    char text[INTEGER_SIZE];
    const char *digits = put_digits_before(text + INTEGER_SIZE, number.digits);
    int count = (int)(text + INTEGER_SIZE - digits);
    int power = count - 1 + (int)number.exponent;
    while (count > 1 && digits[count - 1] == '0') {
        count--;
    }
    if (power >= -4 && power < 16) {
        return put_positional(out, digits, count, power + 1);
    }
    out = put_positional(out, digits, count, 1);
    *out++ = 'e';
    *out++ = power < 0 ? '-' : '+';
    if (abs(power) < 10) {
        *out++ = '0';
    }
    return put_integer(out, (uint64_t)abs(power));
}

char *number_put(char *out, double value)
{
    if (signbit(value) && !isnan(value)) {
        *out++ = '-';
    }
    if (!isfinite(value)) {
        return put_text(out, isnan(value) ? "nan" : "inf", 3);
    }
    return value == 0 ? put_text(out, "0", 1) : put_decimal(out, short_decimal(fabs(value)));
}

const char *number_format(double value, char buffer[NUMBER_SIZE])
{
    *number_put(buffer, value) = '\0';
    return buffer;
}

int number_digits(double value)
{
    int count = 0;
    for (uint64_t rest = value == 0 ? 0 : short_decimal(fabs(value)).digits; rest > 0; rest /= 10) {
        count += count > 0 || rest % 10 != 0;
    }
    return count;
}
