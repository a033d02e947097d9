/* One table of flags drives both the parser and --help. getopt_long would not do: generate takes
 * flags that only the library knows, and abbreviations would break as flags are added. */
#include "cli/request.h"

#include "cli/console.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    SOLVERS = SOLVE | COMPARE,
    READERS = SOLVERS | CONVERT | INFO,
    WRITERS = READERS | GENERATE,
    EVERY_COMMAND = WRITERS | CHECK,
    MOST_JOBS = 512,
    MOST_THREADS = 1024
};

typedef struct {
    flag_id id;
    unsigned commands;
    const char *name;
    const char *value; /* its placeholder; NULL if the flag takes none */
    const char *help;
    char letter;
    bool for_library; /* mnqp_options_set knows it by this name */
} flag_entry;

static const flag_entry FLAGS[] = {
    {FLAG_METHOD, SOLVE, "method", "NAME", "to the shortest optimum: auto, an, tr, ms or kqq", 0,
     true},
    {FLAG_METHODS, COMPARE, "methods", "LIST", "default an,tr,ms and, for an LP, kqq", 0, false},
    {FLAG_ENGINE, SOLVERS, "engine", "NAME",
     "to a first optimum: auto, glpk, ipm, parametric or bundle", 0, true},
    {FLAG_TOLERANCE, SOLVERS, "tolerance", "T", "bound on the relative residuals (1e-9)", 0, true},
    {FLAG_TOLERANCE, CHECK, "tolerance", "T", "in place of the one that the answer records", 0,
     true},
    {FLAG_TIME_LIMIT, SOLVERS, "time-limit", "S", "seconds for each solve", 0, true},
    {FLAG_RELAX, READERS, "relax", NULL, "treat integer variables as continuous", 0, true},
    {FLAG_SENSE, READERS, "sense", "NAME", "min or max, whatever an MPS file states", 0, true},
    {FLAG_CONSTANT_SIGN, READERS, "constant-sign", "SIGN",
     "an MPS objective's RHS is minus (usual) or plus its constant", 0, true},
    {FLAG_DIGITS, SOLVERS, "digits", "N", "significant digits of the data, exact or auto", 0, true},
    {FLAG_PROOF, SOLVE, "proof", "KIND", "exact (in rationals), numerical, or auto", 0, true},
    {FLAG_PROOF_FILE, SOLVE, "proof-file", "FILE", "prove exactly, and write the fractions here", 0,
     false},
    {FLAG_NEAR, SOLVERS, "near", "FILE", "seek the optimum nearest to this JSON, sol or CSV answer",
     0, false},
    {FLAG_WEIGHTS, SOLVERS, "weights", "FILE", "weights of that distance, in the same formats", 0,
     false},
    {FLAG_RANGES, SOLVE, "ranges", NULL, "each variable's least and greatest value over the optima",
     0, true},
    {FLAG_RANGES_OF, SOLVE, "ranges-of", "LIST", "the same for these variables only", 0, true},
    {FLAG_SLACK, SOLVE, "slack", "F", "of an LP: admit objectives within this fraction of the best",
     0, true},
    {FLAG_DUALS, SOLVE, "duals", "RULE", "any optimal duals (the default), or the shortest", 0,
     true},
    {FLAG_CONFLICT, SOLVE, "conflict", NULL, "if infeasible, a minimal set of limits that clash", 0,
     true},
    {FLAG_SCENARIOS, SOLVE, "scenarios", "FILE",
     "solve each of a table: scenario,change,name,value", 0, false},
    {FLAG_SCENARIOS, CHECK, "scenarios", "FILE", "the answers must be those to this table", 0,
     false},
    {FLAG_PART, SOLVE, "part", "K/N", "only the Kth of N equal parts of the scenarios", 0, false},
    {FLAG_AN_RHO, SOLVERS, "an-rho", "R", "AN's constant rho (1)", 0, true},
    {FLAG_AN_DELTA, SOLVERS, "an-delta", "D", "AN's fixed delta (it falls with the gradient)", 0,
     true},
    {FLAG_AN_LINE_SEARCH, SOLVERS, "an-line-search", "RULE", "exact (the default) or armijo", 0,
     true},
    {FLAG_TR_WEIGHTS, SOLVERS, "tr-weights", "LIST", "TR's falling weights, or one fixed weight", 0,
     true},
    {FLAG_SEED, GENERATE, "seed", "N", "of the random numbers (1)", 0, false},
    {FLAG_ANSWER, GENERATE, "answer", "FILE", "write the known answer: .json, .csv, or else sol", 0,
     false},
    {FLAG_FORMAT, SOLVE, "format", "NAME", "text, json, csv or sol (from -o's suffix, or text)", 0,
     false},
    {FLAG_FORMAT, COMPARE | INFO, "format", "NAME", "text, json or csv (from -o's suffix, or text)",
     0, false},
    {FLAG_FORMAT, CONVERT | GENERATE, "format", "NAME",
     "qps, mps, lp or yaml (from the output's suffix)", 0, false},
    {FLAG_ROWS, SOLVE, "rows", NULL, "add the rows' values and duals to csv and sol", 0, true},
    {FLAG_OUTPUT, WRITERS, "output", "FILE", "write here, replacing the file atomically", 'o',
     false},
    {FLAG_OUTPUT_DIR, SOLVE, "output-dir", "DIR",
     "write one answer for each problem or scenario, as JSON", 0, false},
    {FLAG_RESUME, SOLVE, "resume", NULL, "skip what is finished and unchanged in --output-dir", 0,
     false},
    {FLAG_PLOT, COMPARE, "plot", "FILE.svg", "draw convergence, or a profile of several problems",
     0, false},
    {FLAG_PLOT, SOLVE, "plot", "FILE.svg", "draw the ranges, or the scenarios", 0, false},
    {FLAG_JOBS, SOLVERS, "jobs", "N", "problems solved at once (1)", 0, false},
    {FLAG_THREADS, SOLVERS, "threads", "N", "threads for each solve (1)", 0, false},
    {FLAG_KERNELS, SOLVERS, "kernels", "NAME", "auto, portable, avx2 or avx512", 0, true},
    {FLAG_VERBOSE, SOLVERS, "verbose", NULL, "log iterations to standard error", 'v', false},
    {FLAG_QUIET, EVERY_COMMAND, "quiet", NULL, "no warnings and no progress line", 'q', false},
    {FLAG_HELP, EVERY_COMMAND, "help", NULL, "show this help", 'h', false},
    {FLAG_COUNT, 0, NULL, NULL, NULL, 0, false}};

void request_print_help(const cli_command *command)
{
    printf("Usage: mnqp %s %s [OPTION...]\n%s.\n\n", command->name, command->operands,
           command->summary);
    for (const flag_entry *entry = FLAGS; entry->name != NULL; entry++) {
        if ((entry->commands & command->id) != 0) {
            int width = entry->letter != 0 ? printf("  -%c, ", entry->letter) : printf("  ");
            width += printf("--%s %s", entry->name, entry->value != NULL ? entry->value : "");
            printf("%*s%s\n", 25 - width, "", entry->help);
        }
    }
    if (command->id != GENERATE) {
        puts("\nThe file - is standard input.");
        return;
    }
    puts("\nFamilies; give a parameter as --NAME VALUE:");
    const char *description = NULL;
    const char *family = NULL;
    for (int i = 0; (family = mnqp_generate_family(i, &description)) != NULL; i++) {
        printf("  %-10s %s\n", family, description);
    }
}

exit_code request_refuse(const cli_request *request, const char *format, ...)
{
    char cause[MNQP_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    console_say("%s (see mnqp %s --help)", cause, request->command->name);
    return CODE_USAGE;
}

exit_code request_integer(const cli_request *request, flag_id flag, uint64_t least, uint64_t most,
                          uint64_t *value)
{
    const char *text = request->flag[flag];
    if (text == NULL) {
        return CODE_SUCCESS;
    }
    errno = 0;
    *value = strtoull(text, NULL, 10);
    if (errno == 0 && text[strspn(text, "0123456789")] == '\0' && *value >= least &&
        *value <= most) {
        return CODE_SUCCESS;
    }
    const flag_entry *entry = FLAGS;
    while (entry->id != flag) {
        entry++;
    }
    return request_refuse(request,
                          "--%s needs a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                          entry->name, least, most, text);
}

/* The flag that the first `length` bytes of the word spell, or NULL. */
static const flag_entry *find_flag(command_id command, const char *word, size_t length)
{
    for (const flag_entry *entry = FLAGS; entry->name != NULL; entry++) {
        bool spelt = word[1] == '-' ? strlen(entry->name) == length - 2 &&
                                          strncmp(entry->name, word + 2, length - 2) == 0
                                    : length == 2 && entry->letter == word[1];
        if (spelt && (entry->commands & command) != 0) {
            return entry;
        }
    }
    return NULL;
}

static bool is_long_flag(const char *word)
{
    return strncmp(word, "--", 2) == 0;
}

/* "--name value" or "--name=value"; a bare "--name" turns a switch on. */
static exit_code take_parameter(cli_request *request, char *const words[], int *position)
{
    const char *name = words[*position] + 2;
    const char *value = NULL;
    if (strchr(name, '=') == NULL) {
        const char *next = words[*position + 1];
        bool bare = next == NULL || is_long_flag(next) ||
                    (next[0] == '-' && find_flag(GENERATE, next, strlen(next)) != NULL);
        value = bare ? "1" : words[++*position];
    }
    size_t size = strlen(name) + (value != NULL ? strlen(value) : 0) + 2;
    char **slot = request->parameters;
    while (*slot != NULL) {
        slot++;
    }
    *slot = malloc(size);
    if (*slot == NULL) {
        return console_out_of_memory();
    }
    snprintf(*slot, size, "%s%s%s", name, value != NULL ? "=" : "", value != NULL ? value : "");
    return CODE_SUCCESS;
}

static exit_code take_flag(cli_request *request, char *const words[], int *position)
{
    const char *word = words[*position];
    size_t length = strcspn(word, "=");
    const flag_entry *entry = find_flag(request->command->id, word, length);
    if (entry == NULL) {
        return request->command->id == GENERATE && is_long_flag(word)
                   ? take_parameter(request, words, position)
                   : request_refuse(request, "unknown option '%s'", word);
    }
    const char *value = word[length] == '=' ? word + length + 1 : NULL;
    if (entry->value == NULL) {
        if (value != NULL) {
            return request_refuse(request, "--%s takes no value", entry->name);
        }
        value = "true";
    } else if (value == NULL && words[*position + 1] != NULL &&
               !is_long_flag(words[*position + 1])) {
        value = words[++*position];
    }
    if (value == NULL || value[0] == '\0') {
        return request_refuse(request, "--%s needs a value", entry->name);
    }
    if (entry->id == FLAG_RANGES_OF && request->flag[entry->id] != NULL) {
        return request_refuse(request, "give --ranges-of once, with commas between the names");
    }
    request->flag[entry->id] = value;

    mnqp_error error;
    if (entry->for_library &&
        mnqp_options_set(request->options, entry->name, value, &error) != MNQP_OK) {
        return request_refuse(request, "%s", error.message);
    }
    return CODE_SUCCESS;
}

static int count_standard_inputs(const cli_request *request)
{
    int inputs = request->command->id == CONVERT ? 1 : request->operand_count;
    int count = 0;
    for (int i = 0; i < inputs; i++) {
        count += strcmp(request->operands[i], "-") == 0;
    }
    for (flag_id flag = FLAG_NEAR; flag <= FLAG_SCENARIOS; flag++) {
        count += request->flag[flag] != NULL && strcmp(request->flag[flag], "-") == 0;
    }
    return count;
}

static exit_code check_combination(const cli_request *request)
{
    const cli_command *command = request->command;
    if (request->operand_count < command->least_operands ||
        request->operand_count > command->most_operands) {
        return request_refuse(request, "usage: mnqp %s %s", command->name, command->operands);
    }
    if (count_standard_inputs(request) > 1) {
        return request_refuse(request, "standard input can be read only once");
    }
    if (request->flag[FLAG_VERBOSE] != NULL && request->flag[FLAG_QUIET] != NULL) {
        return request_refuse(request, "-v and -q exclude each other");
    }
    if (request->flag[FLAG_OUTPUT] != NULL && request->flag[FLAG_OUTPUT_DIR] != NULL) {
        return request_refuse(request, "-o and --output-dir exclude each other");
    }
    if (request->flag[FLAG_RANGES] != NULL && request->flag[FLAG_RANGES_OF] != NULL) {
        return request_refuse(request, "--ranges and --ranges-of exclude each other");
    }
    if (request->flag[FLAG_PART] != NULL && request->flag[FLAG_SCENARIOS] == NULL) {
        return request_refuse(request, "--part needs --scenarios");
    }
    if (request->flag[FLAG_RESUME] != NULL && request->flag[FLAG_OUTPUT_DIR] == NULL) {
        return request_refuse(request, "--resume needs --output-dir");
    }
    return CODE_SUCCESS;
}

/* A number from 1 to a million, and where it ends; 0 if there is none. */
static int take_count(const char **text)
{
    size_t digits = strspn(*text, "0123456789");
    long count = digits > 0 && digits < 8 ? strtol(*text, NULL, 10) : 0;
    *text += digits;
    return count <= 1000000 ? (int)count : 0;
}

static exit_code settle_part(cli_request *request)
{
    const char *text = request->flag[FLAG_PART] != NULL ? request->flag[FLAG_PART] : "1/1";
    request->part = take_count(&text);
    if (*text == '/') {
        text++;
        request->parts = take_count(&text);
    }
    return *text == '\0' && request->part >= 1 && request->part <= request->parts
               ? CODE_SUCCESS
               : request_refuse(request, "--part needs K/N with K from 1 to N, not '%s'",
                                request->flag[FLAG_PART]);
}

/* A comparison is of the methods' own points, which an exact proof would replace. */
static exit_code settle_proof(cli_request *request)
{
    const char **proof = &request->flag[FLAG_PROOF];
    const char *digits = request->flag[FLAG_DIGITS];
    if (request->flag[FLAG_PROOF_FILE] != NULL && *proof != NULL &&
        strcmp(*proof, "numerical") == 0) {
        return request_refuse(request, "--proof-file and --proof numerical exclude each other");
    }
    *proof = request->flag[FLAG_PROOF_FILE] != NULL ? "exact"
             : request->command->id == COMPARE      ? "numerical"
             : *proof == NULL                       ? "auto"
                                                    : *proof;
    if (strcmp(*proof, "exact") == 0 && digits != NULL && strcmp(digits, "exact") != 0 &&
        strcmp(digits, "auto") != 0) {
        return request_refuse(request, "an exact proof and --digits %s exclude each other", digits);
    }
    (void)mnqp_options_set(request->options, "proof", *proof, NULL); /* a word that it knows */
    return CODE_SUCCESS;
}

static exit_code settle(cli_request *request)
{
    uint64_t jobs = 1;
    uint64_t threads = 1;
    if (check_combination(request) != CODE_SUCCESS || settle_part(request) != CODE_SUCCESS ||
        settle_proof(request) != CODE_SUCCESS ||
        request_integer(request, FLAG_JOBS, 1, MOST_JOBS, &jobs) != CODE_SUCCESS ||
        request_integer(request, FLAG_THREADS, 1, MOST_THREADS, &threads) != CODE_SUCCESS) {
        return CODE_USAGE;
    }
    request->jobs = (int)jobs;
    request->threads = (int)threads;

    bool verbose = request->flag[FLAG_VERBOSE] != NULL;
    if (request->flag[FLAG_QUIET] == NULL) {
        mnqp_options_set_log(request->options, console_log,
                             verbose ? MNQP_LOG_ITERATION : MNQP_LOG_WARNING, NULL);
        console_allow_progress(!verbose && isatty(STDERR_FILENO));
    }
    return CODE_SUCCESS;
}

exit_code request_parse(cli_request *request, const cli_command *command, char *const words[])
{
    size_t count = 0;
    while (words[count] != NULL) {
        count++;
    }
    *request = (cli_request){.command = command,
                             .operands = calloc(count + 1, sizeof *request->operands),
                             .parameters = calloc(count + 1, sizeof *request->parameters),
                             .options = mnqp_options_new()};
    if (request->operands == NULL || request->parameters == NULL || request->options == NULL) {
        return console_out_of_memory();
    }

    bool flags_ended = false;
    for (int position = 0; words[position] != NULL; position++) {
        const char *word = words[position];
        if (flags_ended || word[0] != '-' || word[1] == '\0') {
            request->operands[request->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
        } else {
            exit_code code = take_flag(request, words, &position);
            if (code != CODE_SUCCESS || request->flag[FLAG_HELP] != NULL) {
                return code;
            }
        }
    }
    return settle(request);
}

void request_free(cli_request *request)
{
    for (char **slot = request->parameters; slot != NULL && *slot != NULL; slot++) {
        free(*slot);
    }
    free(request->parameters);
    free(request->operands);
    mnqp_options_free(request->options);
}
