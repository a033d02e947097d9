/* Missing values in a history. None is ever filled in. */
#include "read/table/history.h"

#include <math.h>

static int count_gaps(const history *kept, bool of_period, int which)
{
    int gaps = 0;
    for (int k = 0; k < (of_period ? kept->asset_count : kept->period_count); k++) {
        gaps +=
            isnan(of_period ? history_value(kept, which, k) : history_value(kept, k, which)) != 0;
    }
    return gaps;
}

/* The first period of returns that were computed from prices is empty, and needs no warning. */
static void drop_periods(history *kept, int least_gaps, const char *reason)
{
    const panel *found = &kept->found;
    int count = 0, reported = 0, first = 0;
    for (int t = 0; t < kept->period_count; t++) {
        int gaps = count_gaps(kept, true, t);
        if (gaps < least_gaps) {
            kept->periods[count++] = kept->periods[t];
        } else if (t > 0 || gaps < kept->asset_count) {
            first = reported++ == 0 ? kept->periods[t] : first;
        }
    }
    kept->period_count = count;
    if (reported > 0) {
        bool across = found->orientation == ASSETS_IN_ROWS;
        text_span label = span_of(found->labels != NULL ? found->labels[first] : "");
        layout_warn(found->layout, across ? found->layout->first : found->period_at[first],
                    "left out for %s: %d period%s%s%.*s", reason, reported,
                    reported == 1 ? "" : "s", label.length > 0 ? ", starting with " : "",
                    SHOW(label));
    }
}

static void drop_assets(history *kept)
{
    char first[COLUMN_NAME_SIZE] = "";
    int count = 0, dropped = 0;
    for (int k = 0; k < kept->asset_count; k++) {
        if (count_gaps(kept, false, k) == 0) {
            kept->assets[count++] = kept->assets[k];
        } else if (dropped++ == 0) {
            history_name_asset(kept, k, first);
        }
    }
    kept->asset_count = count;
    if (dropped > 0) {
        layout_warn(kept->found.layout, kept->found.layout->first,
                    "left out for gaps: %d asset%s, starting with %s", dropped,
                    dropped == 1 ? "" : "s", first);
    }
}

#define GAP_CURE "give 'gaps: drop-periods' or 'gaps: drop-assets'"

static mnqp_code refuse_gap(const history *kept, int period, int asset)
{
    const panel *found = &kept->found;
    const table_layout *layout = found->layout;
    cell_place place = history_place(kept, period, asset);
    if (place.row >= 0) {
        return layout_refuse_cell(layout, place.row, place.column,
                                  "is not a number, but a gap; " GAP_CURE);
    }
    char name[COLUMN_NAME_SIZE];
    int which = kept->periods[period];
    return error_at(layout->error, layout->path, layout_line(layout, found->period_at[which]), 0,
                    "%s has no row for the period '%.*s'; " GAP_CURE,
                    history_name_asset(kept, asset, name), SHOW(span_of(found->labels[which])));
}

static mnqp_code refuse_empty_asset(const history *kept)
{
    const table_layout *layout = kept->found.layout;
    for (int k = 0; k < kept->asset_count; k++) {
        if (count_gaps(kept, false, k) == kept->period_count) {
            char name[COLUMN_NAME_SIZE];
            return error_at(layout->error, layout->path, layout_line(layout, layout->first), 0,
                            "%s has no values; leave it out with the key 'columns', or give "
                            "'gaps: drop-assets'",
                            history_name_asset(kept, k, name));
        }
    }
    return MNQP_OK;
}

mnqp_code history_close_gaps(history *kept)
{
    const table_layout *layout = kept->found.layout;
    gap_policy policy = layout->style.history.gaps;
    drop_periods(kept, kept->asset_count, "having no values");
    if (policy == GAPS_DROP_ASSETS) {
        drop_assets(kept);
    }
    TRY(refuse_empty_asset(kept));
    if (policy == GAPS_DROP_PERIODS) {
        drop_periods(kept, 1, "gaps");
    }
    for (int t = 0; t < kept->period_count; t++) {
        for (int k = 0; k < kept->asset_count; k++) {
            if (isnan(history_value(kept, t, k))) {
                return refuse_gap(kept, t, k);
            }
        }
    }
    return kept->period_count > 0 && kept->asset_count > 0
               ? MNQP_OK
               : error_at(layout->error, layout->path, 0, 0, "every %s has a gap",
                          kept->asset_count == 0 ? "asset" : "period");
}
