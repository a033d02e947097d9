/* The sections ROWS, RHS and RANGES. */
#include "read/mps/reader.h"

#include "base/grow.h"
#include "base/number.h"

#include <math.h>

static mnqp_code add_constraint(mps_reader *reader, char type)
{
    size_t count = (size_t)reader->row_names.count;
    mps_row *rows = grow_array(reader->rows, &reader->row_capacity, count, sizeof *rows);
    if (rows == NULL) {
        return error_memory(reader->error);
    }
    reader->rows = rows;
    rows[count - 1] = (mps_row){.rhs = NAN, .range = NAN, .last_column = -1, .type = type};
    return MNQP_OK;
}

mnqp_code mps_row_record(mps_reader *reader, const mps_record *record)
{
    static const char *const TYPES[] = {"E", "L", "G", "N", NULL};
    if (record->count != 2) {
        return mps_fail(reader, "a record of ROWS needs a type and a name");
    }
    const char *const *type = TYPES;
    while (*type != NULL && !span_is_keyword(record->field[0], *type)) {
        type++;
    }
    if (*type == NULL) {
        return mps_fail(reader, "the row type '%.*s' is none of N, E, L and G",
                        SHOW(record->field[0]));
    }
    bool is_free = **type == 'N';
    name_table *own = is_free ? &reader->free_row_names : &reader->row_names;
    const name_table *other = is_free ? &reader->row_names : &reader->free_row_names;
    text_span name = record->field[1];
    bool added = false;
    if (names_intern(own, name.text, name.length, &added) < 0) {
        return error_memory(reader->error);
    }
    if (!added || span_find(other, name) >= 0) {
        return mps_fail(reader, "row '%.*s' is declared twice", SHOW(name));
    }
    return is_free ? MNQP_OK : add_constraint(reader, **type);
}

mnqp_code mps_choose_objective(mps_reader *reader)
{
    const name_table *candidates = &reader->free_row_names;
    reader->objective = candidates->count > 0 ? 0 : -1;
    if (reader->objective_name.length > 0) {
        reader->objective = span_find(candidates, reader->objective_name);
        if (reader->objective < 0) {
            return error_at(reader->error, reader->path, reader->header_line[SECTION_OBJNAME], 0,
                            "OBJNAME names '%.*s', which is not an N row",
                            SHOW(reader->objective_name));
        }
    }
    for (int k = 0; k < candidates->count; k++) {
        if (k != reader->objective) {
            mps_warn(reader, WARN_DROPPED_ROW, reader->header_line[SECTION_ROWS],
                     span_of(names_get(candidates, k)));
        }
    }
    return MNQP_OK;
}

int mps_find_row(const mps_reader *reader, text_span name)
{
    if (names_match(&reader->free_row_names, reader->objective, name.text, name.length)) {
        return ROW_OBJECTIVE;
    }
    int row = span_find(&reader->row_names, name);
    if (row >= 0) {
        return row;
    }
    return span_find(&reader->free_row_names, name) >= 0 ? ROW_DROPPED : ROW_UNKNOWN;
}

mnqp_code mps_known_row(const mps_reader *reader, text_span name, int *row)
{
    *row = mps_find_row(reader, name);
    return *row == ROW_UNKNOWN ? mps_fail(reader, "row '%.*s' is not declared in ROWS", SHOW(name))
                               : MNQP_OK;
}

static mnqp_code state_once(const mps_reader *reader, text_span name, double value, double *slot)
{
    if (!isnan(*slot) && *slot != value) {
        return mps_fail(reader, "row '%.*s' has two different %s", SHOW(name),
                        reader->section == SECTION_RHS ? "right-hand sides" : "ranges");
    }
    *slot = value;
    return MNQP_OK;
}

static mnqp_code state_value(mps_reader *reader, text_span name, double value)
{
    int number = 0;
    TRY(mps_known_row(reader, name, &number));
    if (number == ROW_OBJECTIVE && reader->section == SECTION_RHS) {
        return isinf(value) ? mps_fail(reader, "the constant of the objective '%.*s' is infinite",
                                       SHOW(name))
                            : state_once(reader, name, value, &reader->objective_rhs);
    }
    if (number < 0) {
        return MNQP_OK;
    }
    mps_row *row = &reader->rows[number];
    if (reader->section == SECTION_RANGES) {
        row->range_line = reader->line_number;
        return state_once(reader, name, value, &row->range);
    }
    if (isinf(value) && row->type != (value > 0 ? 'L' : 'G')) {
        return mps_fail(reader, "the %c row '%.*s' cannot have the right-hand side %cinf",
                        row->type, SHOW(name), value > 0 ? '+' : '-');
    }
    return state_once(reader, name, value, &row->rhs);
}

mnqp_code mps_rhs_or_range_record(mps_reader *reader, const mps_record *record)
{
    bool is_rhs = reader->section == SECTION_RHS;
    int first = reader->layout == LAYOUT_FREE ? record->count % 2 : 1;
    if (record->count != first + 2 && record->count != first + 4) {
        return mps_fail(reader, "a record of %s needs a set name and one or two rows with values",
                        is_rhs ? "RHS" : "RANGES");
    }
    bool used = first == 0 ||
                mps_set_is_used(reader, record->field[0], is_rhs ? WARN_RHS_SET : WARN_RANGES_SET);
    for (int k = first; k < record->count; k += 2) {
        double value = 0;
        TRY(mps_limit(reader, record->field[k + 1], &value));
        if (used) {
            TRY(state_value(reader, record->field[k], value));
        }
    }
    return MNQP_OK;
}

mnqp_code mps_finish_rows(const mps_reader *reader, program *numbers)
{
    for (int i = 0; i < numbers->rows; i++) {
        const mps_row *row = &reader->rows[i];
        double rhs = isnan(row->rhs) ? 0 : row->rhs;
        bool ranged = !isnan(row->range);
        if (isinf(rhs) && isfinite(row->range)) {
            text_span name = span_of(names_get(&reader->row_names, i));
            return error_at(reader->error, reader->path, row->range_line, 0,
                            "row '%.*s' has a range but an infinite right-hand side", SHOW(name));
        }
        double unranged_width = row->type == 'E' ? 0 : INFINITY;
        double width = ranged ? fabs(row->range) : unranged_width;
        bool downward = row->type == 'L' || (row->type == 'E' && row->range < 0);
        double offset = downward ? -width : width;
        double far_side = isinf(width) ? offset : number_add_decimals(rhs, offset);
        far_side = width == 0 ? rhs : far_side; /* keeps the sign of a zero */
        numbers->row_lower[i] = downward ? far_side : rhs;
        numbers->row_upper[i] = downward ? rhs : far_side;
    }
    return MNQP_OK;
}
