/* Shipping at least cost, where each source has a limit and each sink a demand. The costs are small
 * integers, and a quarter of the routes tie for the cheapest plan. */
#include "generate/family.h"

enum { MOST_ROUTES = 20000000 };

static mnqp_code build_transport(problem_draft *draft, const double values[])
{
    /* A demand's price is at least 5 and a limit's at least -4, so every cost is positive. */
    const planting plan = {.priced_rows = 0.5,
                           .priced_columns = 0.75,
                           .binding_rows = 0.5,
                           .price_centre = 9,
                           .pull_centre = 2.5};
    if (values[0] * values[1] > MOST_ROUTES) {
        return error_set(draft->error, MNQP_ERROR_USAGE, "sources times sinks must be at most %d",
                         MOST_ROUTES);
    }
    int sources = (int)values[0];
    int sinks = (int)values[1];
    int routes = sources * sinks;
    TRY(draft_begin(draft, sources + sinks, routes, routes));
    program *numbers = &draft->problem->numbers;
    for (int route = 0; route < routes; route++) {
        triplets_add(&draft->a, route / sinks, route, 1);
        triplets_add(&draft->a, sources + (route % sinks), route, 1);
    }
    for (int i = 0; i < numbers->rows; i++) {
        numbers->row_lower[i] = i < sources ? -INFINITY : 0;
        numbers->row_upper[i] = 0;
    }
    TRY(draft_assemble(draft));
    return draft_plant(draft, &plan);
}

const problem_family transport_family = {
    .name = "transport",
    .description = "a transport LP with tied routes and a planted answer (sources=20 sinks=30)",
    .parameters = {{"sources", 20, 1, 1e6, false}, {"sinks", 30, 1, 1e6, false}},
    .build = build_transport};
