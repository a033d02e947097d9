/* Names as an LP file can hold them. */
#ifndef WRITE_LP_NAMES_H
#define WRITE_LP_NAMES_H

#include "model/problem.h"

/* Some readers take lines of under 255 characters, and one line holds a name and two bounds. */
enum { LP_NAME_SIZE = 192 };

typedef struct {
    char text[LP_NAME_SIZE];
    bool changed, too_long;
} lp_name;

/* These spell a byte that some reader would not take as %XX. With `escaped`, a file says so, and
 * then every % must be spelled in that way too. */
lp_name lp_row_name(const mnqp_problem *problem, int row, bool escaped);
lp_name lp_column_name(const mnqp_problem *problem, int column, bool escaped);

#endif
