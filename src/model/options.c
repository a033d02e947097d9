#include "model/options.h"

#include "base/dispatch.h"
#include "base/number.h"
#include "model/noise.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const mnqp_options DEFAULTS = {
    .tolerance = 1e-9, .time_limit = INFINITY, .threads = 1, .an_rho = 1};

static const char *const METHODS[] = {"auto", "an", "tr", "ms", "kqq", NULL};
static const char *const ENGINES[] = {"auto", "glpk", "ipm", "parametric", "bundle", NULL};
static const char *const KERNELS[] = {"auto", "portable", "avx2", "avx512", NULL};
static const char *const PROOFS[] = {"auto", "exact", "numerical", NULL};
static const char *const TRUTHS[] = {"false", "true", NULL};
static const char *const SEARCHES[] = {"exact", "armijo", NULL};
static const char *const DUALS[] = {"any", "shortest", NULL};
static const char *const SENSES[] = {"auto", "min", "max", NULL};
static const char *const SIGNS[] = {"auto", "minus", "plus", NULL};

const mnqp_options *options_or_defaults(const mnqp_options *options)
{
    return options == NULL ? &DEFAULTS : options;
}

static kernel_choice newest_kernels(void)
{
    return processor_runs_avx512_variant() ? KERNELS_AVX512
           : processor_runs_avx2_variant() ? KERNELS_AVX2
                                           : KERNELS_PORTABLE;
}

kernel_choice options_kernels(const mnqp_options *options)
{
    return options->kernels != KERNELS_AUTO ? options->kernels : newest_kernels();
}

const char *options_method_name(method_choice method)
{
    return METHODS[method];
}

const char *options_engine_name(engine_choice engine)
{
    return ENGINES[engine];
}

const char *options_sense_name(sense_choice sense)
{
    return SENSES[sense];
}

const char *options_sign_name(sign_choice sign)
{
    return SIGNS[sign];
}

mnqp_options *mnqp_options_new(void)
{
    mnqp_options *options = malloc(sizeof *options);
    if (options != NULL) {
        *options = DEFAULTS;
    }
    return options;
}

void mnqp_options_free(mnqp_options *options)
{
    if (options != NULL) {
        free(options->range_names);
    }
    free(options);
}

/* The position of the word in the list, or -1. */
static int choose(const char *const words[], const char *word)
{
    for (int k = 0; words[k] != NULL; k++) {
        if (strcmp(words[k], word) == 0) {
            return k;
        }
    }
    return -1;
}

static bool parse_finite(const char *text, double *value)
{
    return number_parse(text, strlen(text), value) && isfinite(*value);
}

static bool set_method(mnqp_options *options, const char *text)
{
    int choice = choose(METHODS, text);
    options->method = (method_choice)choice;
    return choice >= 0;
}

static bool set_engine(mnqp_options *options, const char *text)
{
    int choice = choose(ENGINES, text);
    options->engine = (engine_choice)choice;
    return choice >= 0;
}

static bool set_kernels(mnqp_options *options, const char *text)
{
    int choice = choose(KERNELS, text);
    options->kernels = (kernel_choice)choice;
    return choice >= 0 && options->kernels <= newest_kernels();
}

static bool set_proof(mnqp_options *options, const char *text)
{
    int choice = choose(PROOFS, text);
    options->proof = (proof_choice)choice;
    return choice >= 0;
}

static bool set_tolerance(mnqp_options *options, const char *text)
{
    return parse_finite(text, &options->tolerance) && options->tolerance > 0 &&
           options->tolerance < 1;
}

static bool set_time_limit(mnqp_options *options, const char *text)
{
    options->time_limit = INFINITY;
    return strcmp(text, "inf") == 0 ||
           (parse_finite(text, &options->time_limit) && options->time_limit >= 0);
}

static bool set_threads(mnqp_options *options, const char *text)
{
    double number = 0;
    bool valid = parse_finite(text, &number) && number == rint(number) && number >= 1 &&
                 number <= MOST_THREADS;
    options->threads = valid ? (int)number : 1;
    return valid;
}

/* `words` are those for off and on. */
static bool parse_switch(const char *const words[], const char *text, bool *value)
{
    int choice = choose(words, text);
    *value = choice == 1;
    return choice >= 0;
}

static bool set_relax(mnqp_options *options, const char *text)
{
    return parse_switch(TRUTHS, text, &options->relax);
}

static bool set_ranges(mnqp_options *options, const char *text)
{
    options->range_names = NULL;
    return parse_switch(TRUTHS, text, &options->ranges);
}

/* The names stay NULL when out of memory. */
static bool set_ranges_of(mnqp_options *options, const char *text)
{
    options->ranges = true;
    options->range_names = text[0] != '\0' ? strdup(text) : NULL;
    return text[0] != '\0';
}

static bool set_slack(mnqp_options *options, const char *text)
{
    return parse_finite(text, &options->slack) && options->slack >= 0;
}

static bool set_duals(mnqp_options *options, const char *text)
{
    return parse_switch(DUALS, text, &options->shortest_duals);
}

static bool set_rows(mnqp_options *options, const char *text)
{
    return parse_switch(TRUTHS, text, &options->rows);
}

static bool set_conflict(mnqp_options *options, const char *text)
{
    return parse_switch(TRUTHS, text, &options->conflict);
}

bool options_parse_digits(const char *text, int *digits)
{
    double number = 0;
    if (parse_finite(text, &number) && number == rint(number) && number >= FEWEST_DIGITS &&
        number <= MOST_DIGITS) {
        *digits = (int)number;
        return true;
    }
    *digits = strcmp(text, "exact") == 0 ? DIGITS_EXACT : DIGITS_AUTO;
    return *digits == DIGITS_EXACT || strcmp(text, "auto") == 0;
}

static bool set_digits(mnqp_options *options, const char *text)
{
    return options_parse_digits(text, &options->digits);
}

static bool set_an_rho(mnqp_options *options, const char *text)
{
    return parse_finite(text, &options->an_rho) && options->an_rho > 0;
}

static bool set_an_delta(mnqp_options *options, const char *text)
{
    return parse_finite(text, &options->an_delta) && options->an_delta >= 0;
}

static bool set_an_line_search(mnqp_options *options, const char *text)
{
    return parse_switch(SEARCHES, text, &options->an_armijo);
}

static bool set_sense(mnqp_options *options, const char *text)
{
    static const char *const IN_FULL[] = {"auto", "minimize", "maximize", NULL};
    int choice = choose(SENSES, text);
    choice = choice < 0 ? choose(IN_FULL, text) : choice;
    options->sense = (sense_choice)choice;
    return choice >= 0;
}

static bool set_constant_sign(mnqp_options *options, const char *text)
{
    int choice = choose(SIGNS, text);
    options->constant_sign = (sign_choice)choice;
    return choice >= 0;
}

static bool set_tr_weights(mnqp_options *options, const char *text)
{
    double previous = INFINITY;
    for (int count = 0; count < MOST_TR_WEIGHTS; count++) {
        size_t length = strcspn(text, ",");
        double weight = 0;
        if (!number_parse(text, length, &weight) || weight <= 0 || weight >= previous) {
            return false;
        }
        options->tr_weights[count] = previous = weight;
        if (text[length] == '\0') {
            options->tr_weight_count = count + 1;
            return true;
        }
        text += length + 1;
    }
    return false;
}

static const struct {
    const char *name, *expected;
    bool (*set)(mnqp_options *options, const char *text);
} SETTINGS[] = {
    {"method", "auto, an, tr, ms or kqq", set_method},
    {"engine", "auto, glpk, ipm, parametric or bundle", set_engine},
    {"tolerance", "a number above 0 and below 1", set_tolerance},
    {"time-limit", "a number of seconds, 0 or more", set_time_limit},
    {"threads", "a whole number from 1 to 1024", set_threads},
    {"kernels", "auto, portable, or avx2 or avx512 if this processor has it", set_kernels},
    {"relax", "true or false", set_relax},
    {"digits", DIGITS_EXPECTED, set_digits},
    {"proof", "auto, exact or numerical", set_proof},
    {"an-rho", "a number above 0", set_an_rho},
    {"an-delta", "a number, 0 or more", set_an_delta},
    {"an-line-search", "exact or armijo", set_an_line_search},
    {"tr-weights", "up to 64 falling numbers above 0, separated by commas", set_tr_weights},
    {"sense", "auto, min or max", set_sense},
    {"constant-sign", "auto, minus or plus", set_constant_sign},
    {"ranges", "true or false", set_ranges},
    {"ranges-of", "names of variables, separated by commas", set_ranges_of},
    {"slack", "a fraction of the best objective, 0 or more, such as 0.05", set_slack},
    {"duals", "any or shortest", set_duals},
    {"conflict", "true or false", set_conflict},
    {"rows", "true or false", set_rows},
};

mnqp_code mnqp_options_set(mnqp_options *options, const char *name, const char *value,
                           mnqp_error *error)
{
    if (options == NULL || name == NULL || value == NULL) {
        return error_set(error, MNQP_ERROR_USAGE, "an option needs its object, name and value");
    }
    for (size_t k = 0; k < sizeof SETTINGS / sizeof *SETTINGS; k++) {
        if (strcmp(SETTINGS[k].name, name) == 0) {
            mnqp_options changed = *options; /* a refused value changes nothing */
            if (!SETTINGS[k].set(&changed, value)) {
                return error_set(error, MNQP_ERROR_USAGE, "%s must be %s, not '%s'", name,
                                 SETTINGS[k].expected, value);
            }
            if (SETTINGS[k].set == set_ranges_of && changed.range_names == NULL) {
                return error_memory(error);
            }
            if (changed.range_names != options->range_names) {
                free(options->range_names);
            }
            *options = changed;
            return MNQP_OK;
        }
    }
    return error_set(error, MNQP_ERROR_USAGE, "unknown option '%s'", name);
}

void mnqp_options_set_log(mnqp_options *options, mnqp_log_function *log, mnqp_log_level most,
                          void *context)
{
    options->log = log;
    options->log_most = most;
    options->log_context = context;
}

void mnqp_options_set_progress(mnqp_options *options, mnqp_progress_function *progress,
                               void *context)
{
    options->progress = progress;
    options->progress_context = context;
}

void options_log(const mnqp_options *options, mnqp_log_level level, const char *format, ...)
{
    if (options == NULL || options->log == NULL || level > options->log_most) {
        return;
    }
    char line[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    options->log(options->log_context, level, line);
}
