/* Delimited text cut into records and cells. The separator may be found from the text. */
#ifndef READ_TABLE_RECORDS_H
#define READ_TABLE_RECORDS_H

#include "mnqp.h"
#include "read/table/cell.h"

typedef struct {
    const char *start; /* in the text */
    long line;
    size_t first; /* of its cells */
    int width;    /* up to its last cell that is not empty */
    int fields;   /* as written, empty ones included */
    long place;   /* among all records, empty ones included */
} record;

/* Records and columns that are wholly empty are left out. Cells point into the text, trimmed and
 * without their enclosing quotes; a doubled quote inside stays doubled. */
typedef struct {
    char separator; /* a space stands for any run of blanks */
    int count;
    long places; /* all records, empty ones included */
    record *records;
    text_span *cells;
} record_list;

enum { SEPARATOR_UNKNOWN = 0 };

/* Free the list after a failure too. */
mnqp_code records_split(record_list *list, text_span text, char separator, const char *path,
                        mnqp_error *error);
void records_free(record_list *list);

/* Empty past the end of the record. */
text_span records_cell(const record_list *list, int row, int column);

#endif
