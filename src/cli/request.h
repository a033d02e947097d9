/* What the command line asks for. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "cli/exit_code.h"
#include "mnqp.h"

/* Bits, so that a flag can name the commands that take it. */
typedef enum {
    SOLVE = 1,
    COMPARE = 2,
    CHECK = 4,
    CONVERT = 8,
    GENERATE = 16,
    INFO = 32
} command_id;

typedef enum {
    FLAG_METHOD,
    FLAG_METHODS,
    FLAG_ENGINE,
    FLAG_TOLERANCE,
    FLAG_TIME_LIMIT,
    FLAG_RELAX,
    FLAG_DIGITS,
    FLAG_PROOF,
    FLAG_PROOF_FILE,
    FLAG_NEAR,
    FLAG_WEIGHTS,
    FLAG_SCENARIOS,
    FLAG_AN_RHO,
    FLAG_AN_DELTA,
    FLAG_AN_LINE_SEARCH,
    FLAG_TR_WEIGHTS,
    FLAG_SENSE,
    FLAG_CONSTANT_SIGN,
    FLAG_RANGES,
    FLAG_RANGES_OF,
    FLAG_SLACK,
    FLAG_DUALS,
    FLAG_CONFLICT,
    FLAG_ROWS,
    FLAG_PART,
    FLAG_SEED,
    FLAG_ANSWER,
    FLAG_FORMAT,
    FLAG_OUTPUT,
    FLAG_OUTPUT_DIR,
    FLAG_RESUME,
    FLAG_PLOT,
    FLAG_JOBS,
    FLAG_THREADS,
    FLAG_KERNELS,
    FLAG_VERBOSE,
    FLAG_QUIET,
    FLAG_HELP,
    FLAG_COUNT
} flag_id;

typedef struct cli_request cli_request;

typedef struct {
    command_id id;
    const char *name, *operands, *summary;
    int least_operands, most_operands;
    exit_code (*run)(const cli_request *request);
} cli_command;

struct cli_request {
    const cli_command *command;
    const char *flag[FLAG_COUNT]; /* NULL if absent; "true" for a flag that takes no value */
    const char **operands;
    char **parameters; /* generate's other flags, as "name=value"; NULL after the last */
    int operand_count, jobs, threads;
    int part, parts;       /* of the scenarios; from 1 */
    mnqp_options *options; /* with the solver's flags and the log set */
};

/* Parses the NULL-terminated words after the command's name. Says what is wrong, if anything.
 * The request must be freed either way. */
exit_code request_parse(cli_request *request, const cli_command *command, char *const words[]);
void request_free(cli_request *request);

void request_print_help(const cli_command *command);

/* Says what is wrong and where help is, and returns CODE_USAGE. */
exit_code request_refuse(const cli_request *request, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A whole number from `least` to `most`, in decimal digits alone. Left as it is if absent. */
exit_code request_integer(const cli_request *request, flag_id flag, uint64_t least, uint64_t most,
                          uint64_t *value);

exit_code command_solve(const cli_request *request);
exit_code command_compare(const cli_request *request);
exit_code command_check(const cli_request *request);
exit_code command_convert(const cli_request *request);
exit_code command_generate(const cli_request *request);
exit_code command_info(const cli_request *request);

#endif
