/* A flat record as a line of JSON or of CSV. */
#ifndef CLI_FIELDS_H
#define CLI_FIELDS_H

#include "mnqp.h"

typedef struct {
    const char *key;  /* NULL ends the record */
    const char *text; /* NULL for a number */
    double number;    /* NaN if unknown */
} record_field;

/* JSON records start with "format":1. In CSV, the `first` record follows a header. */
void fields_write(const record_field fields[], mnqp_answer_format format, bool first, FILE *stream);

#endif
