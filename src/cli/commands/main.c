#include "cli/console.h"
#include "cli/heap.h"
#include "cli/output.h"
#include "cli/process.h"

#include <string.h>

static const cli_command COMMANDS[] = {
    {SOLVE, "solve", "FILE...", "Find the certified minimum-norm optimum of each problem", 1,
     INT_MAX, command_solve},
    {COMPARE, "compare", "FILE...", "Run the methods side by side", 1, INT_MAX, command_compare},
    {CHECK, "check", "PROBLEM ANSWER.json", "Verify a stored answer", 2, 2, command_check},
    {CONVERT, "convert", "FILE [OUTPUT]", "Convert exactly between QPS/MPS, LP and YAML", 1, 2,
     command_convert},
    {GENERATE, "generate", "FAMILY", "Write a seeded test problem", 1, 1, command_generate},
    {INFO, "info", "FILE...", "Show sizes, coefficient ranges and convexity", 1, INT_MAX,
     command_info}};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

static void print_help(FILE *stream)
{
    fputs("Usage: mnqp COMMAND [OPTION...]\n"
          "Among the optima of a convex quadratic or linear program, find the shortest.\n\n",
          stream);
    for (int i = 0; i < COMMAND_COUNT; i++) {
        int width = fprintf(stream, "  %s %s", COMMANDS[i].name, COMMANDS[i].operands);
        fprintf(stream, "%*s%s\n", 29 - width, "", COMMANDS[i].summary);
    }
    fputs("\nProblems are QPS, MPS, LP or YAML, plain or compressed; - is standard input.\n"
          "Exit status: 0 optimal, 1 error, 2 wrong usage, 3 infeasible, 4 unbounded,\n"
          "5 no certified answer.\n\n"
          "See mnqp COMMAND --help, mnqp --version and man mnqp.\n",
          stream);
}

static exit_code finish_printing(void)
{
    output_file output;
    return output_open(&output, NULL) && output_commit(&output) ? CODE_SUCCESS : CODE_ERROR;
}

static exit_code run(const cli_command *command, char *const words[])
{
    cli_request request;
    exit_code code = request_parse(&request, command, words);
    if (code == CODE_SUCCESS && request.flag[FLAG_HELP] != NULL) {
        request_print_help(command);
        code = finish_printing();
    } else if (code == CODE_SUCCESS) {
        code = command->run(&request);
    }
    request_free(&request);
    return code;
}

static exit_code dispatch(const char *name, char *const words[])
{
    for (int i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(name, COMMANDS[i].name) == 0) {
            return run(&COMMANDS[i], words);
        }
    }
    if (strcmp(name, "--version") == 0) {
        printf("mnqp %s\n", mnqp_version());
        return finish_printing();
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0) {
        print_help(stdout);
        return finish_printing();
    }
    console_say("unknown command '%s' (see mnqp --help)", name);
    return CODE_USAGE;
}

int main(int count, char *words[])
{
    process_start();
    heap_prefer_huge_pages();
    output_enlarge_buffer();
    if (count < 2) {
        print_help(stderr);
        return CODE_USAGE;
    }
    return (int)dispatch(words[1], words + 2);
}
