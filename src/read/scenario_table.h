/* The cells of a table of scenarios, by their headings. */
#ifndef READ_SCENARIO_TABLE_H
#define READ_SCENARIO_TABLE_H

#include "base/pool.h"
#include "read/table/numbers.h"

typedef enum {
    HEADING_SCENARIO,
    HEADING_CHANGE,
    HEADING_NAME,
    HEADING_VALUE,
    HEADINGS
} scenario_heading;

/* Start it with the layout's path, error and options. At least one record follows the header. */
typedef struct {
    table_layout layout;
    memory_pool pool;
    int column[HEADINGS];
    number_reader numbers;
    char *buffer; /* for the name in hand */
} scenario_table;

/* Free the table after a failure too. */
mnqp_code scenario_table_open(scenario_table *table, text_span text);
void scenario_table_free(scenario_table *table);

text_span scenario_table_cell(const scenario_table *table, int row, scenario_heading heading);

/* The cell with its doubled quotes made single. It lasts until the next call. */
text_span scenario_table_name(const scenario_table *table, int row, scenario_heading heading);

mnqp_code scenario_table_value(const scenario_table *table, int row, double *value);

#endif
