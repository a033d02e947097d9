#include "read/table/numbers.h"

#define MIXES "mixes decimal points and commas with other cells; use one"
#define AMBIGUOUS "is ambiguous: its mark may be decimal or separate thousands; "
#define STATE_MARK "give {file: ..., decimal: point} or decimal: comma"

static void look_for_mark(text_span cell, decimal_mark mark, int row, int column,
                          mark_sighting *found)
{
    bool comma = mark == DECIMAL_COMMA;
    double value = 0;
    if (found->certain || memchr(cell.text, comma ? ',' : '.', cell.length) == NULL ||
        !cell_number(cell, mark, false, &value)) {
        return;
    }
    if (!found->seen) {
        *found = (mark_sighting){true, row, column, false};
    }
    found->certain = !cell_number(cell, comma ? DECIMAL_POINT : DECIMAL_COMMA, true, &value);
}

void numbers_survey(number_reader *reader, int row, int column)
{
    if (reader->layout->style.mark == DECIMAL_UNKNOWN) {
        text_span cell = layout_cell(reader->layout, row, column);
        look_for_mark(cell, DECIMAL_POINT, row, column, &reader->point);
        look_for_mark(cell, DECIMAL_COMMA, row, column, &reader->comma);
    }
}

/* 1.234 and 1,234 may each be a fraction or a thousand. One cell such as 0,5 settles it, and so
 * does the separator: semicolons go with decimal commas, all others with points. */
mnqp_code numbers_settle(number_reader *reader)
{
    const table_layout *layout = reader->layout;
    const mark_sighting *point = &reader->point, *comma = &reader->comma;
    reader->mark = layout->style.mark;
    if (reader->mark != DECIMAL_UNKNOWN) {
        return MNQP_OK;
    }
    if (point->seen && comma->seen) {
        const mark_sighting *odd = comma->certain && !point->certain ? point : comma;
        return layout_refuse_cell(layout, odd->row, odd->column,
                                  layout->style.keyless ? MIXES
                                                        : MIXES
                                      ", or " STATE_MARK " to let the other separate thousands");
    }
    reader->mark = comma->seen ? DECIMAL_COMMA : DECIMAL_POINT;
    const mark_sighting *found = comma->seen ? comma : point;
    bool customary = comma->seen == (layout->list.separator == ';');
    if (found->seen && !found->certain && !customary) {
        return layout_refuse_cell(
            layout, found->row, found->column,
            layout->style.keyless ? AMBIGUOUS
                "write a decimal comma between semicolons, and a point elsewhere"
                                  : AMBIGUOUS STATE_MARK);
    }
    return MNQP_OK;
}

mnqp_code numbers_settle_column(number_reader *reader, int column)
{
    for (int i = reader->layout->first; i < reader->layout->list.count; i++) {
        numbers_survey(reader, i, column);
    }
    return numbers_settle(reader);
}

static const char *why_no_number(text_span cell, const sheet_style *style)
{
    if (cell_is_money(cell)) {
        return "is not a number; save it without its format of currency";
    }
    if (!cell_is_numeric(cell)) {
        return style->periods ? "is not a number; the key 'columns' chooses the assets, and "
                                "'missing' names the mark of a missing value"
                              : "is not a number";
    }
    if (style->mark != DECIMAL_UNKNOWN) {
        return "does not fit the stated decimal mark";
    }
    return style->keyless ? "separates thousands; write it without"
                          : "separates thousands; " STATE_MARK;
}

mnqp_code numbers_read(const number_reader *reader, int row, int column, double *value)
{
    const table_layout *layout = reader->layout;
    text_span cell = layout_cell(layout, row, column);
    return cell_number(cell, reader->mark, layout->style.mark != DECIMAL_UNKNOWN, value)
               ? MNQP_OK
               : layout_refuse_cell(layout, row, column, why_no_number(cell, &layout->style));
}
