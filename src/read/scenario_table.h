/* The cells of a table of scenarios, by their headings. */
#ifndef READ_SCENARIO_TABLE_H
#define READ_SCENARIO_TABLE_H

#include "base/pool.h"
#include "read/table/records.h"

typedef enum {
    HEADING_SCENARIO,
    HEADING_CHANGE,
    HEADING_NAME,
    HEADING_VALUE,
    HEADINGS
} scenario_heading;

/* Start it with the first three fields. */
typedef struct {
    const char *path;
    const mnqp_options *options;
    mnqp_error *error;

    memory_pool pool;
    record_list list;
    long added_lines; /* before the file's first */
    int header;       /* the record with the headings; at least one follows it */
    int column[HEADINGS];
    decimal_mark mark;
    char *buffer; /* for the name in hand */
} scenario_table;

/* Free the table after a failure too. */
mnqp_code scenario_table_open(scenario_table *table, text_span text);
void scenario_table_free(scenario_table *table);

long scenario_table_line(const scenario_table *table, int row);
text_span scenario_table_cell(const scenario_table *table, int row, scenario_heading heading);

/* The cell with its doubled quotes made single. It lasts until the next call. */
text_span scenario_table_name(const scenario_table *table, int row, scenario_heading heading);

mnqp_code scenario_table_value(const scenario_table *table, int row, double *value);

#endif
