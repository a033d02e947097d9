/* Verifying one stored record against a problem file. */
#ifndef READ_ANSWER_CHECK_H
#define READ_ANSWER_CHECK_H

#include "model/result.h"
#include "read/answer/record.h"

typedef struct {
    const char *problem_path;
    double tolerance; /* the caller's, or 0 */
    mnqp_options options;
    bool holds;
    char *reason;
    mnqp_error *error;

    stored_answer record;
    bool own_norm; /* the record's near or weights are not the problem file's */
    mnqp_error flaw;
    mnqp_result *result;

    /* Read for the first record, under the options that it records, and kept for the others. */
    mnqp_problem *problem;
    double *near, *weights; /* the file's */
} file_check;

/* Sets `holds` and `reason`. If the record holds, `problem` is left as that of its scenario. */
mnqp_code check_record(file_check *check, json_value root);

#endif
