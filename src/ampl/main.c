/* mnqp-ampl: the protocol by which AMPL, Pyomo and JuMP call a solver. */
#include "ampl/model.h"

#include <stdarg.h>

#include <getstub.h>

/* cblas.h brings complex.h, whose I breaks asl.h. */
void openblas_set_num_threads(int threads);
#ifdef HAVE_GOMP
void omp_set_max_active_levels(int levels);
#endif

/* The values of solve_result_num. Pyomo calls those from 100 optimal, so an answer without a
 * certificate has to count as a failure. */
enum {
    SOLVED = 0,
    INFEASIBLE = 200,
    UNBOUNDED = 300,
    LIMIT = 400,
    UNCERTIFIED = 500,
    REFUSED = 510
};

enum { REPORT_SIZE = 8 * MNQP_MESSAGE_SIZE, VALUE_SIZE = 64 };

static mnqp_options *options;
static int relax, verbose;

/* The text that the modeller sees. A blank line would end it in the .sol file. */
static char report[REPORT_SIZE], warnings[REPORT_SIZE];

static void append(char text[REPORT_SIZE], const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, REPORT_SIZE - used, format, arguments);
    va_end(arguments);
}

static void take_log_line(void *context, mnqp_log_level level, const char *line)
{
    (void)context;
    if (level == MNQP_LOG_WARNING) {
        append(warnings, "\nwarning: %s", line);
    } else {
        printf("%s\n", line);
    }
}

/* Hands a value to the library under the name in word->info, and returns the text after it. */
static char *set_option(Option_Info *info, keyword *word, char *text)
{
    size_t length = strcspn(text, " \t\n");
    char value[VALUE_SIZE];
    mnqp_error error = {.message = "the value is too long"};
    (void)snprintf(value, sizeof value, "%.*s", (int)length, text);
    if (length >= sizeof value || mnqp_options_set(options, word->info, value, &error) != MNQP_OK) {
        fprintf(Stderr, "mnqp-ampl: %s: %s\n", word->name, error.message);
        badopt_ASL(info);
    }
    return text + length;
}

/* In alphabetical order, for ASL's search. */
static keyword keywords[] = {
    KW("digits", set_option, "digits", "to which the data are known: N, exact or auto"),
    KW("duals", set_option, "duals", "any or shortest"),
    KW("engine", set_option, "engine", "auto, glpk, ipm or parametric"),
    KW("method", set_option, "method", "auto, an, tr, ms or kqq"),
    KW("outlev", I_val, &verbose, "1 prints the iterations"),
    KW("proof", set_option, "proof", "auto, exact or numerical"),
    KW("relax", I_val, &relax, "1 treats integer variables as continuous"),
    KW("slack", set_option, "slack", "the fraction of an LP's objective that may be given up"),
    KW("time_limit", set_option, "time-limit", "in seconds"),
    KW("tolerance", set_option, "tolerance", "of the certificate"),
    KW("version", Ver_val, NULL, "prints the version"),
    KW("wantsol", WS_val, NULL, WS_desc_ASL + 5),
};

static int describe(const mnqp_result *result)
{
    static const int CODES[] = {[MNQP_OPTIMAL] = SOLVED,
                                [MNQP_INFEASIBLE] = INFEASIBLE,
                                [MNQP_UNBOUNDED] = UNBOUNDED,
                                [MNQP_INACCURATE] = UNCERTIFIED,
                                [MNQP_LIMIT] = LIMIT};
    static const char *const UNIQUE[] = {
        [MNQP_UNDECIDED] = "undecided", [MNQP_UNIQUE] = "yes", [MNQP_MANY] = "no"};
    mnqp_status status = mnqp_result_status(result);
    append(report, "%s", mnqp_status_name(status));
    if (status == MNQP_OPTIMAL) {
        append(report, "; objective %.10g; norm %.10g; unique %s",
               mnqp_result_figure(result, MNQP_OBJECTIVE), mnqp_result_figure(result, MNQP_NORM),
               UNIQUE[mnqp_result_uniqueness(result)]);
    }
    if (mnqp_result_proof(result) != MNQP_PROOF_NONE) {
        append(report, "; proof %s", mnqp_proof_name(mnqp_result_proof(result)));
    }
    for (int k = 0; mnqp_result_note(result, k) != NULL; k++) {
        append(report, "\nnote: %s", mnqp_result_note(result, k));
    }
    return CODES[status];
}

/* NULL, with the cause in the report, if the model is refused. */
static mnqp_result *solve(ASL *asl, const char *stub)
{
    mnqp_problem *problem = NULL;
    mnqp_result *result = NULL;
    mnqp_error error;
    mnqp_options_set_log(options, take_log_line, verbose ? MNQP_LOG_ITERATION : MNQP_LOG_WARNING,
                         NULL);
    if (model_read(asl, stub, relax != 0, &problem, &error) != MNQP_OK ||
        mnqp_solve(problem, options, &result, &error) != MNQP_OK) {
        append(report, "error: %s", error.message);
    } else if (model_unweighted(asl) > 0) {
        append(warnings,
               "\nwarning: the suffix weight is 0 or unset on %d of the variables, which get 1; "
               "the suffix auxiliary leaves a variable out of the norm",
               model_unweighted(asl));
    }
    mnqp_problem_free(problem);
    return result;
}

/* ASL only reads what it is given, but does not say so. */
static double *vector_of(const mnqp_result *result, mnqp_vector which)
{
    return result == NULL ? NULL : (double *)mnqp_result_vector(result, which);
}

static void answer(ASL *asl, const char *stub, Option_Info *info)
{
    append(report, "%s: ", info->bsname);
    mnqp_result *result = solve(asl, stub);
    solve_result_num = result == NULL ? REFUSED : describe(result);
    append(report, "%s", warnings);
    if (vector_of(result, MNQP_COLUMN_DUALS) != NULL) {
        model_put_reduced_costs(asl, vector_of(result, MNQP_COLUMN_DUALS));
    }
    write_sol(report, vector_of(result, MNQP_X), vector_of(result, MNQP_ROW_DUALS), info);
    mnqp_result_free(result);
}

/* One thread is usually fastest, and makes the answer repeatable. */
static void use_one_thread(void)
{
    openblas_set_num_threads(1);
#ifdef HAVE_GOMP
    omp_set_max_active_levels(0);
#endif
}

/* The exit status is 0 whenever a .sol file is written: Pyomo reads none after a failure. */
int main(int count, char **arguments)
{
    (void)count;
    Option_Info info = {.sname = "mnqp-ampl",
                        .bsname = "mnqp " PACKAGE_VERSION,
                        .opname = "mnqp_options",
                        .keywds = keywords,
                        .n_keywds = sizeof keywords / sizeof *keywords,
                        .flags = ASL_OI_keep_underscores,
                        .version = "mnqp-ampl " PACKAGE_VERSION};
    options = mnqp_options_new();
    if (options == NULL) {
        fputs("mnqp-ampl: out of memory\n", stderr);
        return EXIT_FAILURE;
    }
    use_one_thread();
    ASL *asl = ASL_alloc(ASL_read_fg);
    const char *stub = getstops(arguments, &info);
    answer(asl, stub, &info);
    bool failed = solve_result_num == REFUSED && !amplflag && (info.wantsol & 1) == 0;
    ASL_free(&asl);
    mnqp_options_free(options);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
