/* Which columns a list of names means. A name may hold commas itself, as flow[1,2] does. */
#include "explore/explore.h"

#include <string.h>

/* Blanks after a comma are part of the name only if the problem has such a name. */
static int find_column(const mnqp_problem *stated, const char *name, size_t length)
{
    int column = names_find(&stated->column_names, name, length);
    for (; column < 0 && length > 0 && *name == ' '; name++, length--) {
        column = names_find(&stated->column_names, name + 1, length - 1);
    }
    return column < stated->user_columns ? column : -1;
}

/* The longest name that the list starts with, up to a comma or its end; -1 if there is none. */
static int take_column(const mnqp_problem *stated, const char **list, size_t longest)
{
    const char *first = *list;
    size_t blanks = strspn(first, " ");
    int column = -1;
    for (size_t length = 0; length <= blanks + longest; length++) {
        if (first[length] == ',' || first[length] == '\0') {
            int found = find_column(stated, first, length);
            column = found >= 0 ? found : column;
            *list = found >= 0 ? first + length : *list;
        }
        if (first[length] == '\0') {
            break;
        }
    }
    return column;
}

mnqp_code ranges_choose(const mnqp_problem *stated, const mnqp_options *options, bool *wanted,
                        mnqp_error *error)
{
    const char *list = options->range_names;
    size_t longest = 0;
    for (int j = 0; j < stated->user_columns; j++) {
        size_t length = strlen(names_get(&stated->column_names, j));
        longest = length > longest ? length : longest;
        wanted[j] = list == NULL;
    }
    while (list != NULL) {
        int column = take_column(stated, &list, longest);
        if (column < 0) {
            size_t length = strcspn(list, ",");
            return error_set(error, MNQP_ERROR_USAGE,
                             "ranges-of names '%.*s', which is no variable of the problem",
                             length < 200 ? (int)length : 200, list);
        }
        wanted[column] = true;
        list = *list == ',' ? list + 1 : NULL;
    }
    return MNQP_OK;
}
