/* Values by name from one row or one column of a table, as pandas and spreadsheets save them. */
#ifndef READ_ANSWER_SERIES_H
#define READ_ANSWER_SERIES_H

#include "read/answer/named.h"
#include "read/table/layout.h"

/* Whether the records are such a table, and not bare pairs of a name and a value. */
bool series_is_meant(const record_list *list, const named_vector *vector);

/* Values without names, or numbered from 0, are taken in order; there must then be one for each. */
mnqp_code series_give_values(named_vector *vector, const table_layout *layout, text_span text);

#endif
