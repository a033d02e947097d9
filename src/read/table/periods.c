/* The periods of a history, without the statistics and notes that stand beside them. */
#include "read/table/panel.h"

#include "read/table/words.h"

/* The cells of the key columns, parted by blanks. */
static const char *join_label(panel *found, int row)
{
    const table_layout *layout = found->layout;
    int width = layout->list.records[row].width;
    width = width < layout->width ? width : layout->width; /* a longer record is refused later */
    size_t size = 1, length = 0;
    for (int j = 0; j < width; j++) {
        size += found->is_key[j] ? layout_cell(layout, row, j).length + 1 : 0;
    }
    char *label = POOL_ARRAY(&found->pool, char, size);
    for (int j = 0; label != NULL && j < width; j++) {
        text_span cell = layout_cell(layout, row, j);
        if (found->is_key[j] && cell.length > 0) {
            label[length] = ' ';
            length += length > 0;
            memcpy(label + length, cell.text, cell.length);
            length += cell.length;
        }
    }
    text_span corner = layout_cell(layout, row, 0);
    return length == 0 && !cell_is_numeric(corner) ? layout_copy_name(corner, &found->pool) : label;
}

static int first_key(const panel *found)
{
    for (int j = 0; j < found->layout->width; j++) {
        if (found->is_key[j]) {
            return j;
        }
    }
    return -1;
}

static cell_place label_place(const panel *found, int period)
{
    return found->orientation == ASSETS_IN_ROWS
               ? (cell_place){found->layout->header, found->period_at[period]}
               : (cell_place){found->period_at[period], first_key(found)};
}

static bool has_digit(const char *label)
{
    return strpbrk(label, "0123456789") != NULL;
}

/* The stretch from the first to the last label that is a date or a number. Bare names of months
 * count apart, for those of other languages would seem to be something else. */
typedef struct {
    int count, first, last;
    int bare_months;
} dated_stretch;

static dated_stretch find_dated(const panel *found)
{
    dated_stretch dated = {0};
    for (int k = 0; k < found->periods; k++) {
        bool period = roles_is_period(span_of(found->labels[k]));
        dated.bare_months += period && !has_digit(found->labels[k]);
        if (period && has_digit(found->labels[k])) {
            dated.first = dated.count++ == 0 ? k : dated.first;
            dated.last = k;
        }
    }
    return dated;
}

typedef enum { LABEL_PERIOD, LABEL_DOUBTFUL, LABEL_OTHER, LABEL_KINDS } label_kind;

static label_kind judge_label(const char *text, int position, dated_stretch dated)
{
    text_span label = span_of(text);
    if (roles_is_period(label)) {
        return LABEL_PERIOD;
    }
    if (dated.count < 2) { /* scenarios may be called anything */
        bool odd = dated.bare_months >= 2 || word_mentions_statistic(label);
        return word_is_summary(label) ? LABEL_OTHER : odd ? LABEL_DOUBTFUL : LABEL_PERIOD;
    }
    bool outside = position < dated.first || position > dated.last;
    if (word_mentions_statistic(label) || (outside && !has_digit(text))) {
        return LABEL_OTHER;
    }
    return outside || !has_digit(text) ? LABEL_DOUBTFUL : LABEL_PERIOD;
}

/* One warning names the first few labels of a kind. */
typedef struct {
    int count, row;
    char labels[3 * SHOWN_BYTES];
} label_tally;

static void tally_label(label_tally *tally, const char *label, int row)
{
    size_t used = strlen(tally->labels);
    tally->row = tally->count++ == 0 ? row : tally->row;
    if (used < SHOWN_BYTES) {
        snprintf(tally->labels + used, sizeof tally->labels - used, "%s'%.*s'",
                 used > 0 ? ", " : "", SHOW(span_of(label)));
    }
}

static void warn_of_labels(const table_layout *layout, const label_tally tallies[])
{
    const label_tally *other = &tallies[LABEL_OTHER], *doubtful = &tallies[LABEL_DOUBTFUL];
    if (other->count > 0) {
        layout_warn(layout, other->row, "left out as statistics or notes, %d in all: %s",
                    other->count, other->labels);
    }
    if (doubtful->count > 0) {
        layout_warn(layout, doubtful->row,
                    "read as periods, though not labelled like one, %d in all: %s; remove any "
                    "that are statistics",
                    doubtful->count, doubtful->labels);
    }
}

static mnqp_code drop_other_labels(panel *found)
{
    dated_stretch dated = find_dated(found);
    label_tally tallies[LABEL_KINDS] = {{0}};
    int kept = 0;
    for (int k = 0; k < found->periods; k++) {
        cell_place place = label_place(found, k);
        if (found->labels[k][0] == '\0') {
            return layout_refuse_cell(found->layout, place.row, place.column,
                                      "does not label a period; remove rows of totals or units");
        }
        label_kind kind = judge_label(found->labels[k], k, dated);
        tally_label(&tallies[kind], found->labels[k], place.row);
        found->labels[kept] = found->labels[k];
        found->period_at[kept] = found->period_at[k];
        kept += kind != LABEL_OTHER;
    }
    found->periods = kept;
    warn_of_labels(found->layout, tallies);
    return MNQP_OK;
}

mnqp_code panel_take_periods(panel *found)
{
    const table_layout *layout = found->layout;
    bool across = found->orientation == ASSETS_IN_ROWS;
    int first = across ? found->names != NULL : layout->first;
    found->periods = (across ? layout->width : layout->list.count) - first;
    for (int k = 0; k < found->periods; k++) {
        found->period_at[k] = first + k;
    }
    if (across ? layout->header < 0 : first_key(found) < 0) {
        return MNQP_OK;
    }
    found->labels = POOL_ARRAY(&found->pool, const char *, found->periods);
    for (int k = 0; k < found->periods && !found->pool.failed; k++) {
        found->labels[k] = across
                               ? layout_copy_name(layout_heading(layout, first + k), &found->pool)
                               : join_label(found, first + k);
    }
    return found->pool.failed ? error_memory(layout->error) : drop_other_labels(found);
}
