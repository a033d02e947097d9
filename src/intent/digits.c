#include "intent/digits.h"

#include "base/number.h"
#include "model/noise.h"

#include <float.h>

/* A rounded number ends in a zero one time in ten, so a few hundred show every digit. */
enum { SAMPLES = 256 };

typedef struct {
    int digits;        /* the most of any value */
    int halved_digits; /* the same for half of each, since Q is often twice a printed matrix */
    bool single, whole;
    double largest;
} digit_survey;

/* Whether printing the nearest single-precision value to these digits could give the value. */
static bool could_be_single(double size, number_places places)
{
    double last_digit = number_power_of_ten(places.first + 1 - places.digits);
    return size < FLT_MAX && fabs(size - (float)size) <= last_digit / 2 + DBL_EPSILON * size;
}

static void survey_value(digit_survey *survey, double size)
{
    number_places places = number_measure(size);
    int digits = places.digits;
    int halved = number_measure(size / 2).digits;
    survey->digits = digits > survey->digits ? digits : survey->digits;
    survey->halved_digits = halved > survey->halved_digits ? halved : survey->halved_digits;
    survey->single = survey->single && could_be_single(size, places);
    survey->whole = survey->whole && size == rint(size);
    survey->largest = size > survey->largest ? size : survey->largest;
}

int digits_possible(const double values[], int count)
{
    digit_survey survey = {.single = true, .whole = true};
    int stride = (count / SAMPLES) | 1; /* odd, so that it seldom follows a matrix's pattern */
    for (int k = 0; k < count; k += k < count - stride ? stride : count - k) {
        if (values[k] != 0 && isfinite(values[k]) && (k == 0 || values[k] != values[k - stride])) {
            survey_value(&survey, fabs(values[k]));
        }
        if (survey.halved_digits > MOST_ROUNDED_DIGITS && survey.digits > MOST_ROUNDED_DIGITS &&
            !survey.single) {
            return 0;
        }
    }
    bool counted = survey.whole && survey.largest < number_power_of_ten(survey.digits);
    if (counted || survey.digits < FEWEST_TELLING_DIGITS) {
        return 0;
    }
    if (survey.single && survey.digits > SINGLE_DIGITS) {
        return SINGLE_DIGITS;
    }
    bool doubled =
        survey.halved_digits < survey.digits && survey.halved_digits >= FEWEST_TELLING_DIGITS;
    int digits = doubled ? survey.halved_digits : survey.digits;
    return digits <= MOST_ROUNDED_DIGITS ? digits : 0;
}

/* From 2^53 on every double is whole, which then shows nothing. */
int digits_shown(const double values[], int count)
{
    int k = 0;
    while (k < count && values[k] == rint(values[k]) && fabs(values[k]) < 0x1p53) {
        k++;
    }
    return k == count ? 0 : digits_possible(values, count);
}
