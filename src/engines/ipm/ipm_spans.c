/* Passes over all items, in spans that stay in the cache and are shared among the threads. */
#include "base/products.h"
#include "engines/ipm/ipm_parts.h"

/* A pass touches about a dozen vectors, which then take half of a second-level cache. */
enum { SPAN_ITEMS = 1024 };

typedef struct {
    const ipm_state *ipm;
    ipm_pass *pass;
    const void *context;
    int parts;
    span_totals totals[MOST_PARTS];
} shared_pass;

/* Rows cost more than columns, so each part has its share of both. */
static void run_part(void *context, int part, int member)
{
    (void)member;
    shared_pass *shared = context;
    const ipm_state *ipm = shared->ipm;
    span_totals totals = {{0}, {0}};
    for (int of_rows = 0; of_rows < 2; of_rows++) {
        int first = of_rows ? ipm->scaled->columns : 0;
        team_range share =
            team_share(of_rows ? ipm->scaled->rows : ipm->scaled->columns, part, shared->parts);
        for (int from = first + share.from, end = first + share.to; from < end;) {
            int to = end - from > SPAN_ITEMS ? from + SPAN_ITEMS : end;
            item_span span = {from, to, ipm->first_bound[from], ipm->first_bound[to], of_rows};
            shared->pass(ipm, span, shared->context, &totals);
            from = to;
        }
    }
    shared->totals[part] = totals;
}

span_totals ipm_for_spans(const ipm_state *ipm, ipm_pass *pass, const void *context)
{
    thread_team *team = kkt_team(ipm->scaled->kkt);
    shared_pass shared;
    shared.ipm = ipm;
    shared.pass = pass;
    shared.context = context;
    shared.parts = team_size(team);
    team_run(team, shared.parts, run_part, &shared);
    span_totals totals = shared.totals[0];
    for (int part = 1; part < shared.parts; part++) {
        for (int k = 0; k < SPAN_TOTALS; k++) {
            totals.sum[k] += shared.totals[part].sum[k];
            totals.most[k] = larger(totals.most[k], shared.totals[part].most[k]);
        }
    }
    return totals;
}
