/* The state of one attempt at reading MPS text, shared by the files of this folder. */
#ifndef READ_MPS_READER_H
#define READ_MPS_READER_H

#include "base/error.h"
#include "model/problem.h"
#include "read/tally.h"

/* Writers pad a name that is not ASCII either to eight bytes or to eight characters. */
typedef enum { LAYOUT_FREE, LAYOUT_FIXED_BYTES, LAYOUT_FIXED_CHARACTERS } mps_layout;

typedef enum {
    SECTION_NONE,
    SECTION_NAME,
    SECTION_OBJSENSE,
    SECTION_OBJNAME,
    SECTION_ROWS,
    SECTION_COLUMNS,
    SECTION_RHS,
    SECTION_RANGES,
    SECTION_BOUNDS,
    SECTION_QUADRATIC,
    SECTION_ENDATA,
    SECTION_REFUSED,
    SECTION_KINDS
} mps_section;

/* One more field than any record has, so that an excess is seen. */
enum { MOST_FIELDS = 6 };

/* In the fixed layout a blank set name is a field of length 0; in the free one it is absent. */
typedef struct {
    int count;
    text_span field[MOST_FIELDS];
} mps_record;

typedef struct {
    double rhs, range; /* NaN until stated */
    int range_line;
    int last_column; /* that has an entry in this row */
    char type;       /* E, L or G */
} mps_row;

typedef struct {
    double cost, lower, upper;
    int upper_line; /* 0 until stated */
    bool has_cost, has_lower, integer;
} mps_column;

/* What a row name stands for, if not for a constraint's number. */
enum { ROW_UNKNOWN = -1, ROW_OBJECTIVE = -2, ROW_DROPPED = -3 };

typedef enum {
    WARN_SENSE_COMMENT,
    WARN_DROPPED_ROW,
    WARN_RESUMED_COLUMN,
    WARN_RHS_SET,
    WARN_RANGES_SET,
    WARN_BOUNDS_SET,
    WARN_RESTATED_BOUND,
    WARN_NEGATIVE_UPPER,
    WARN_LATE_COLUMN,
    WARN_BOTH_TRIANGLES,
    WARN_AFTER_ENDATA,
    WARN_UNWRITTEN_SENSE,
    WARN_STRAY_SENSE,
    WARN_ORIGINAL_SENSE,
    WARN_CONSTANT_SIGN,
    WARNING_KINDS
} mps_warning;

typedef struct {
    const char *path;
    mnqp_error *error;
    mps_layout layout;
    const mnqp_options *options; /* never NULL */

    text_span line; /* the current one, without its end */
    int line_number;
    bool unindented_data;
    mps_section section;
    int header_line[SECTION_KINDS]; /* 0 until the section is met */

    text_span name, sense, objective_name;
    text_span set_in_use[SECTION_KINDS];
    bool maximize;
    double objective_rhs; /* NaN until stated */

    name_table row_names, free_row_names, column_names;
    int objective; /* among the free rows; -1 if there is none */
    mps_row *rows;
    mps_column *columns;
    size_t row_capacity, column_capacity;

    triplet_list entries;
    int column; /* that the last record named */
    bool in_integer_block;
    bool resumed;         /* a column has come back after another */
    name_table positions; /* of all entries, kept only once `resumed` is set */

    const char *quadratic_word;
    triplet_list quadratic;
    int *quadratic_line;
    size_t quadratic_line_capacity;

    warning_tally warnings[WARNING_KINDS];
} mps_reader;

/* report.c */
mnqp_code mps_fail(const mps_reader *reader, const char *format, ...) PRINTF_LIKE(2, 3);
void mps_warn(mps_reader *reader, mps_warning kind, int line, text_span subject);
void mps_send_warnings(const mps_reader *reader, const mnqp_options *options);

/* fields.c. A limit is a bound, a right-hand side or a range, and may be infinite. */
mnqp_code mps_split(const mps_reader *reader, mps_record *record);
mnqp_code mps_coefficient(const mps_reader *reader, text_span field, double *value);
mnqp_code mps_limit(const mps_reader *reader, text_span field, double *value);
bool mps_set_is_used(mps_reader *reader, text_span set, mps_warning otherwise);

/* rows.c */
mnqp_code mps_row_record(mps_reader *reader, const mps_record *record);
mnqp_code mps_choose_objective(mps_reader *reader);
int mps_find_row(const mps_reader *reader, text_span name);
mnqp_code mps_known_row(const mps_reader *reader, text_span name, int *row);
mnqp_code mps_rhs_or_range_record(mps_reader *reader, const mps_record *record);
mnqp_code mps_finish_rows(const mps_reader *reader, program *numbers);

/* columns.c. mps_column_number creates a column that is not known yet. */
mnqp_code mps_column_number(mps_reader *reader, text_span name, int *column);
mnqp_code mps_column_record(mps_reader *reader, const mps_record *record);
mnqp_code mps_allow_integer(const mps_reader *reader, text_span column);

/* bounds.c */
mnqp_code mps_bound_record(mps_reader *reader, const mps_record *record);
void mps_finish_columns(mps_reader *reader, program *numbers);

/* quadratic.c */
mnqp_code mps_quadratic_record(mps_reader *reader, const mps_record *record);
mnqp_code mps_finish_quadratic(mps_reader *reader, mnqp_problem *problem);

/* objective.c. Settles the sense and the constant, from the sections, the banner and the options.
 */
void mps_finish_objective(mps_reader *reader, text_span text, mnqp_problem *problem);

/* sections.c */
mnqp_code mps_read_sections(mps_reader *reader, text_span text);

#endif
