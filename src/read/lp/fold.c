/* Writers add columns for ranges and constants. Left in, they would enter the norm and move the
 * shortest optimum. A helper is known by its name and its shape, never by shape alone: a slack of
 * the user's own belongs in the norm. */
#include "read/lp/reader.h"

typedef struct {
    const char *column;
    double value;
    const char *row; /* that may fix it in place of its bounds */
} constant_helper;

static const constant_helper CONSTANTS[] = {
    {"ONE_VAR_CONSTANT", 1, "c_e_ONE_VAR_CONSTANT"}, /* Pyomo */
    {"Constant", 1, ""},                             /* Gurobi, and mnqp itself */
    {"__dummy", 0, "_dummy"},                        /* PuLP */
};

static bool may_fold(const lp_column *column)
{
    return !column->integer && !column->quadratic && column->lower <= column->upper;
}

/* The helper's row if it says just that the column has its value; otherwise -1. */
static int find_fixing_row(const lp_reader *reader, const csc_matrix *a, int column,
                           const constant_helper *helper)
{
    int label = span_find(&reader->labels, span_of(helper->row)), row = -1;
    for (int i = 0; label >= 0 && i < reader->row_count; i++) {
        row = reader->rows[i].label == label ? i : row;
    }
    if (row < 0) {
        return -1;
    }
    int entries = 0;
    for (int p = 0; p < csc_entries(a); p++) {
        entries += a->index[p] == row;
    }
    double coefficient = csc_entry(a, row, column), side = coefficient * helper->value;
    bool fixes = entries == 1 && coefficient != 0 && reader->rows[row].lower == side &&
                 reader->rows[row].upper == side;
    return fixes ? row : -1;
}

static void fold_constant(lp_reader *reader, const csc_matrix *a, const constant_helper *helper)
{
    int j = span_find(&reader->column_names, span_of(helper->column));
    lp_column *column = j < 0 ? NULL : &reader->columns[j];
    if (column == NULL || !may_fold(column) || column->lower > helper->value ||
        column->upper < helper->value) {
        return;
    }
    int row = find_fixing_row(reader, a, j, helper);
    if (row >= 0) {
        reader->rows[row].folded = true;
    }
    column->folded = row >= 0 || column->lower == column->upper;
    if (column->folded && helper->value != 0) {
        reader->constant = lp_add(reader->constant, column->cost * helper->value);
        for (int p = a->start[j]; p < a->start[j + 1]; p++) {
            lp_row *moved = &reader->rows[a->index[p]];
            moved->lower = lp_subtract(moved->lower, a->value[p] * helper->value);
            moved->upper = lp_subtract(moved->upper, a->value[p] * helper->value);
        }
    }
}

/* CPLEX and Gurobi write Rg and the row's name; GLPK writes ~r_ and a number. */
static bool is_range_name(const lp_reader *reader, const char *name, const lp_row *row)
{
    if (strncmp(name, "~r_", 3) == 0) {
        return name[3] != '\0' && name[3 + strspn(name + 3, "0123456789")] == '\0';
    }
    return strncmp(name, "Rg", 2) == 0 && row->label >= 0 &&
           strcmp(name + 2, names_get(&reader->labels, row->label)) == 0;
}

/* a'x + ks = b  with  l <= s <= u  puts a'x between b - kl and b - ku. */
static void fold_range(lp_reader *reader, const csc_matrix *a, int j)
{
    lp_column *column = &reader->columns[j];
    if (a->start[j + 1] - a->start[j] != 1 || column->cost != 0 || !may_fold(column)) {
        return;
    }
    lp_row *row = &reader->rows[a->index[a->start[j]]];
    double k = a->value[a->start[j]], b = row->lower;
    if ((k == 1 || k == -1) && row->upper == b &&
        is_range_name(reader, names_get(&reader->column_names, j), row)) {
        row->lower = lp_add(b, k > 0 ? -column->upper : column->lower);
        row->upper = lp_add(b, k > 0 ? -column->lower : column->upper);
        column->folded = true;
    }
}

mnqp_code lp_fold_helpers(lp_reader *reader)
{
    memory_pool scratch = {0};
    csc_matrix a;
    bool made = csc_from_triplets(&a, reader->row_count, reader->column_names.count,
                                  &reader->entries, &scratch);
    for (size_t k = 0; made && k < sizeof CONSTANTS / sizeof *CONSTANTS; k++) {
        fold_constant(reader, &a, &CONSTANTS[k]);
    }
    for (int j = 0; made && j < a.columns; j++) {
        fold_range(reader, &a, j);
    }
    pool_release(&scratch);
    return made ? MNQP_OK : error_memory(reader->error);
}
