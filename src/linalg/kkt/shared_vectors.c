#include "linalg/kkt/shared_vectors.h"

#include "base/products.h"

typedef struct {
    double *target;
    const double *a, *b;
    double factor;
    double *sum; /* for each part */
} operands;

DISPATCHED static void dot_range(void *context, team_range range)
{
    const operands *of = context;
    of->sum[range.part] = vector_dot(of->a + range.from, of->b + range.from, range.to - range.from);
}

double shared_dot(thread_team *team, const double *a, const double *b, int count)
{
    double sum[MOST_PARTS];
    team_for(team, count, dot_range, &(operands){.a = a, .b = b, .sum = sum});
    double total = 0;
    for (int part = 0; part < team_size(team); part++) {
        total += sum[part];
    }
    return total;
}

double shared_norm(thread_team *team, const double *a, int count)
{
    return sqrt(shared_dot(team, a, a, count));
}

DISPATCHED static void add_range(void *context, team_range range)
{
    const operands *of = context;
    vector_add_multiple(of->target + range.from, of->factor, of->a + range.from,
                        range.to - range.from);
}

void shared_add_multiple(thread_team *team, double *target, double factor, const double *source,
                         int count)
{
    team_for(team, count, add_range, &(operands){.target = target, .a = source, .factor = factor});
}

DISPATCHED static void scale_range(void *context, team_range range)
{
    operands of = *(const operands *)context;
    for (int k = range.from; k < range.to; k++) {
        of.target[k] *= of.factor;
    }
}

void shared_scale(thread_team *team, double *target, double factor, int count)
{
    team_for(team, count, scale_range, &(operands){.target = target, .factor = factor});
}

DISPATCHED static void divide_range(void *context, team_range range)
{
    const operands *of = context;
    for (int k = range.from; k < range.to; k++) {
        of->target[k] = of->a[k] / of->b[k];
    }
}

void shared_divide(thread_team *team, double *quotient, const double *a, const double *b, int count)
{
    team_for(team, count, divide_range, &(operands){.target = quotient, .a = a, .b = b});
}
