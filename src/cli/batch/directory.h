/* The names of the answers in --output-dir. */
#ifndef CLI_BATCH_DIRECTORY_H
#define CLI_BATCH_DIRECTORY_H

#include "cli/request.h"

/* Creates the directory and gives a path for each operand, then NULL; or says why not and gives
 * NULL. dir/afiro.mps.gz becomes afiro.json. A hash of the problem's path joins the name where two
 * problems would share it, or where it is taken by another problem's answer or a foreign file. */
char **directory_plan(const cli_request *request, mnqp_answer_format format);

/* The same for each scenario of the only operand: cold becomes afiro-cold.json. A hash of the
 * scenario's name joins one that two would share. */
char **directory_plan_scenarios(const cli_request *request, mnqp_answer_format format,
                                const mnqp_scenarios *table);

void directory_free_plan(char **paths);

#endif
