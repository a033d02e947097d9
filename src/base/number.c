#include "base/number.h"

#include "base/dispatch.h"
#include "base/word.h"

#include <float.h>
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

static const uint64_t HIDDEN_BIT = UINT64_C(1) << (DBL_MANT_DIG - 1U);
static const double LOG10_OF_TWO = 0.30102999566398120;

static const double POWER_OF_TEN[EXACT_POWERS + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* high + low, where high is the sum rounded: about 32 digits. */
typedef struct {
    double high, low;
} double_pair;

static double_pair pair_of_sum(double large, double small)
{
    double sum = large + small;
    return (double_pair){sum, small - (sum - large)};
}

/* A fused multiply-add gives the error of a product, and the remainder of a quotient. */
static double_pair scale_by_ten(double_pair pair, int exponent)
{
    for (int rest = exponent; rest > 0; rest -= EXACT_POWERS) {
        double factor = POWER_OF_TEN[rest < EXACT_POWERS ? rest : EXACT_POWERS];
        double product = pair.high * factor;
        pair = pair_of_sum(product, fma(pair.high, factor, -product) + pair.low * factor);
    }
    for (int rest = -exponent; rest > 0; rest -= EXACT_POWERS) {
        double divisor = POWER_OF_TEN[rest < EXACT_POWERS ? rest : EXACT_POWERS];
        double inverse = 1 / divisor, quotient = pair.high * inverse;
        pair = pair_of_sum(quotient, (fma(-quotient, divisor, pair.high) + pair.low) * inverse);
    }
    return pair;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The reverse of eight_digits: splits into fours, then pairs, then digits. Each product divides all
 * the parts at once, by 100 or by 10. */
static void put_eight_digits(char *out, uint64_t number)
{
    uint64_t word = number / 10000 | (number % 10000) << 32U;
    uint64_t quotients = (word * 10486 >> 20U) & UINT64_C(0x0000007f0000007f);
    word = quotients | (word - 100 * quotients) << 16U;
    quotients = (word * 103 >> 10U) & UINT64_C(0x000f000f000f000f);
    word = (quotients | (word - 10 * quotients) << 8U) + EACH_BYTE('0');
    for (unsigned k = 0; k < WORD_BYTES; k++) {
        out[k] = (char)(word >> (8 * k) & 0xffU);
    }
}

/* Fills the end of `text`, and returns the first digit that counts. */
static const char *spell_digits(char text[INTEGER_SIZE], uint64_t number)
{
    char *first = text + INTEGER_SIZE;
    do {
        first -= WORD_BYTES;
        put_eight_digits(first, number % 100000000);
        number /= 100000000;
    } while (number > 0);
    uint64_t last_stays = UINT64_C(1) << 63U;
    return first + __builtin_ctzll(word_marks_between(word_at(first), '1', '9') | last_stays) / 8;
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
    const char *first = spell_digits(digits, number);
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

double number_of_decimal(decimal_parts number)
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

/* Joins neighbouring digits, then pairs, then fours. */
static uint64_t eight_digits(uint64_t word)
{
    word -= EACH_BYTE('0');
    word = (10 * word + (word >> 8U)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (100 * word + (word >> 16U)) & UINT64_C(0x0000ffff0000ffff);
    return (10000 * word + (word >> 32U)) & UINT32_MAX;
}

static inline ptrdiff_t take_digits(const char **first, const char *end, uint64_t *digits)
{
    const char *at = *first;
    uint64_t number = *digits;
    for (; end - at >= WORD_BYTES && word_marks_between(word_at(at), '0', '9') == EACH_BYTE(0x80);
         at += WORD_BYTES) {
        number = 100000000 * number + eight_digits(word_at(at));
    }
    for (; at < end && is_digit(*at); at++) {
        number = 10 * number + (uint64_t)(*at - '0');
    }
    ptrdiff_t count = at - *first;
    *first = at;
    *digits = number;
    return count;
}

DISPATCHED static bool parse(const char *at, const char *end, bool fortran, double *value)
{
    bool negative = take_sign(&at, end);
    const char *first = at;
    decimal_parts number = {0, 0};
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
        count <= WORD_DIGITS ? number_of_decimal(number) : long_value(first, at, number.exponent);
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
static decimal_parts printed_decimal(double size)
{
    char text[2 * NUMBER_SIZE] = "";
    (void)snprintf(text, sizeof text, "%.16e", size);
    decimal_parts number = {0, -16};
    const char *at = text;
    for (; *at != 'e' && *at != '\0'; at++) {
        number.digits = is_digit(*at) ? 10 * number.digits + (uint64_t)(*at - '0') : number.digits;
    }
    number.exponent += strtol(at + 1, NULL, 10);
    return number;
}

/* A double's seventeen digits, correctly rounded, which always identify it. */
typedef struct {
    decimal_parts number;
    double rest;  /* the double less that, in last places; NaN if it is not known */
    double reach; /* half the gap to the next double, likewise */
} full_decimal;

static full_decimal expand(double size)
{
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    uint64_t fraction = bits & (HIDDEN_BIT - 1);
    int power_of_two = (int)(bits / HIDDEN_BIT) - (DBL_MAX_EXP - 1);
    int shift = 16 - (int)floor(power_of_two * LOG10_OF_TWO); /* right, or one too many */
    if (abs(shift) > PAIR_POWERS) {
        return (full_decimal){printed_decimal(size), NAN, NAN};
    }
    double_pair scaled = scale_by_ten((double_pair){size, 0}, shift);
    if (scaled.high > 1e17 || (scaled.high == 1e17 && scaled.low >= 0)) {
        scaled = scale_by_ten((double_pair){size, 0}, --shift);
    }
    double last = rint(scaled.low); /* the high half is beyond 2^53, and so is whole */
    if (fabs(scaled.low - last) > 0.5 - TIE_MARGIN) {
        return (full_decimal){printed_decimal(size), NAN, NAN};
    }
    /* Below a power of two the gap is smaller. */
    return (full_decimal){{(uint64_t)((int64_t)scaled.high + (int64_t)last), -shift},
                          fraction == 0 ? NAN : scaled.low - last,
                          scaled.high / (double)(2 * (HIDDEN_BIT + fraction))};
}

/* Rounds away 1 or 2 places, and tells whether the result still has the value `size`. */
static inline bool can_shorten(const full_decimal *full, int places, double size,
                               decimal_parts *shorter)
{
    uint64_t unit = places == 1 ? 10 : 100, digits = full->number.digits;
    *shorter = (decimal_parts){(digits + unit / 2) / unit, full->number.exponent + places};
    double change = (double)((int64_t)(shorter->digits * unit) - (int64_t)digits);
    double excess = fabs(change - full->rest) - full->reach;
    return fabs(excess) > TIE_MARGIN ? excess < 0 : number_of_decimal(*shorter) == size;
}

/* A decimal of 15, 16 or 17 digits, whichever first has the value `size` > 0. */
DISPATCHED static decimal_parts short_decimal(double size)
{
    if (size < 1e15 && size == (double)(int64_t)size) {
        return (decimal_parts){(uint64_t)size, 0};
    }
    full_decimal full = expand(size);
    decimal_parts shorter;
    return can_shorten(&full, 2, size, &shorter) || can_shorten(&full, 1, size, &shorter)
               ? shorter
               : full.number;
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

static char *put_decimal(char *out, decimal_parts number)
{
    char text[INTEGER_SIZE];
    const char *digits = spell_digits(text, number.digits);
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

static void drop_zeros(decimal_parts *number, uint64_t unit, int places)
{
    if (number->digits % unit == 0) {
        number->digits /= unit;
        number->exponent += places;
    }
}

decimal_parts number_decimal(double value)
{
    if (value == 0) {
        return (decimal_parts){0, 0};
    }
    decimal_parts number = short_decimal(fabs(value));
    if (number.digits % 10 == 0) {
        drop_zeros(&number, 10, 1);
        drop_zeros(&number, 100000000, 8);
        drop_zeros(&number, 10000, 4);
        drop_zeros(&number, 100, 2);
        drop_zeros(&number, 10, 1);
    }
    return number;
}

number_places number_measure(double value)
{
    decimal_parts number = number_decimal(value);
    number_places places = {0};
    for (uint64_t rest = number.digits; rest > 0; rest /= 10) {
        places.digits++;
    }
    places.first = value == 0 ? 0 : (int)number.exponent + places.digits - 1;
    return places;
}

/* The digit that counts 10^place, for rising places. */
static int take_place(decimal_parts *number, int64_t place)
{
    int digit = place < number->exponent ? 0 : (int)(number->digits % 10);
    number->digits /= place < number->exponent ? 1 : 10;
    return digit;
}

/* As on paper. A larger double has the larger decimal, so no borrow is left over. */
double number_add_decimals(double a, double b)
{
    double sum = a + b;
    bool whole = a == rint(a) && b == rint(b) && fabs(a) + fabs(b) < (double)HIDDEN_BIT;
    if (whole || a == 0 || b == 0 || sum == 0 || !isfinite(a) || !isfinite(b)) {
        return sum;
    }
    decimal_parts large = number_decimal(fmax(fabs(a), fabs(b)));
    decimal_parts small = number_decimal(fmin(fabs(a), fabs(b)));
    int64_t last = large.exponent < small.exponent ? large.exponent : small.exponent;
    char text[DECIDING_DIGITS], *end = text + sizeof text, *first = end;
    int sign = (a < 0) == (b < 0) ? 1 : -1, carry = 0;
    for (int64_t place = last; large.digits > 0 || carry > 0; place++) {
        int column = take_place(&large, place) + sign * take_place(&small, place) + carry + 10;
        *--first = (char)('0' + column % 10);
        carry = column / 10 - 1;
    }
    return copysign(long_value(first, end, last), sum);
}

double number_power_of_ten(int exponent)
{
    return number_of_decimal((decimal_parts){1, exponent});
}
