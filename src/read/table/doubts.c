/* Warnings about values that are numbers, but hardly returns. */
#include "read/table/history.h"

#include <math.h>

/* An asset whose every value is above the first has no gross returns, and above the second none in
 * percent either. */
static const double MOST_GROSS_RETURN = 2, MOST_STEADY_PERCENT = 25;

/* The squared steps of independent values add up to twice their squared deviations; those of a
 * random walk to 6 / periods times. Fewer periods do not tell the two apart. */
static const double MOST_WALK_RATIO = 0.6;
enum { LEAST_WALK_PERIODS = 10 };

static double least_value(const history *kept, int asset)
{
    double least = INFINITY;
    for (int t = 0; t < kept->period_count; t++) {
        least = fmin(least, history_value(kept, t, asset));
    }
    return least;
}

static bool walks(const history *kept, int asset)
{
    double mean = 0, steps = 0, deviations = 0;
    for (int t = 0; t < kept->period_count; t++) {
        mean += history_value(kept, t, asset) / kept->period_count;
    }
    for (int t = 0; t < kept->period_count; t++) {
        double value = history_value(kept, t, asset);
        double step = t == 0 ? 0 : value - history_value(kept, t - 1, asset);
        steps += step * step;
        deviations += (value - mean) * (value - mean);
    }
    return kept->period_count >= LEAST_WALK_PERIODS && steps < MOST_WALK_RATIO * deviations;
}

/* An index of growth starts at exactly 1 for every asset. */
static bool starts_at_one(const history *kept)
{
    bool ones = kept->asset_count > 1;
    for (int k = 0; ones && k < kept->asset_count; k++) {
        ones = history_value(kept, 0, k) == 1;
    }
    return ones;
}

/* The asset that looks most like prices, or -1. */
static int find_prices(const history *kept)
{
    int highest = 0, walking = 0;
    double highest_least = -INFINITY, least = INFINITY;
    for (int k = 0; k < kept->asset_count; k++) {
        double own = least_value(kept, k);
        highest = own > highest_least ? k : highest;
        highest_least = fmax(highest_least, own);
        least = fmin(least, own);
        walking += own > 0 && walks(kept, k);
    }
    bool likely =
        highest_least > MOST_GROSS_RETURN || 2 * walking > kept->asset_count || starts_at_one(kept);
    return (least > 0 && likely) || highest_least > MOST_STEADY_PERCENT ? highest : -1;
}

/* The codes of the French library, of CRSP and of statistics packages. */
static bool is_usual_code(double value)
{
    static const double CODES[] = {-99.99, -99.9, -99, -999, -999.9, -999.99, -9999,  -9999.99,
                                   -99999, -88,   -77, -66,  999,    9999,    999.99, 99999};
    bool found = false;
    for (size_t k = 0; !found && k < sizeof CODES / sizeof *CODES; k++) {
        found = value == CODES[k];
    }
    return found;
}

static void warn_of_codes(const history *kept)
{
    const table_layout *layout = kept->found.layout;
    for (int t = 0; t < kept->period_count; t++) {
        for (int k = 0; k < kept->asset_count; k++) {
            if (is_usual_code(history_value(kept, t, k))) {
                char name[COLUMN_NAME_SIZE];
                cell_place place = history_place(kept, t, k);
                layout_warn(layout, place.row,
                            "'%.*s' is read as a return of %s, but is a usual code for a missing "
                            "value; list it under the key 'missing', or give 'missing: []'",
                            SHOW(layout_cell(layout, place.row, place.column)),
                            history_name_asset(kept, k, name));
                return;
            }
        }
    }
}

void history_raise_doubts(const history *kept)
{
    const table_layout *layout = kept->found.layout;
    const history_style *stated = &layout->style.history;
    int asset = stated->values == VALUES_UNKNOWN ? find_prices(kept) : -1;
    if (asset >= 0) {
        char name[COLUMN_NAME_SIZE];
        layout_warn(layout, history_place(kept, 0, asset).row,
                    "the values of %s are read as returns, but look like prices; if they are, "
                    "write 'prices' in place of 'returns', and if not, add 'prices: false'",
                    history_name_asset(kept, asset, name));
    }
    if (stated->values != VALUES_PRICES && stated->missing.words == NULL) {
        warn_of_codes(kept);
    }
}
