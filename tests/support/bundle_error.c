#include "support/bundle_error.h"

#include <math.h>

static long double worse(long double worst, long double violation)
{
    return isnan(violation) ? INFINITY : fmaxl(worst, violation);
}

/* (2.1a) and (2.1d), given W (G omega + gamma). */
static long double cut_error(const bundle_data *data, const double omega[],
                             const long double image[])
{
    const double *gradient = data->gradients;
    long double worst = 0;
    long double total = 0;
    long double mean = 0;
    long double highest = -INFINITY;
    for (int j = 0; j < data->cuts; j++) {
        long double height = data->offsets[j];
        for (int i = 0; i < data->dimension; i++) {
            height -= *gradient++ * image[i];
        }
        highest = worse(highest, height);
        mean += omega[j] * height;
        total += omega[j];
        worst = worse(worst, -omega[j]);
    }
    return worse(worse(worst, highest - mean), fabsl(1 - total));
}

/* (2.1b), (2.1c), (2.1e) and (2.1f) */
static long double bound_error(const bundle_data *data, const double gamma[],
                               const long double image[])
{
    long double worst = 0;
    long double positive_gap = 0;
    long double negative_gap = 0;
    for (int i = 0; i < data->dimension; i++) {
        worst = worse(worst, fabsl(image[i]) - data->delta);
        positive_gap += fmax(gamma[i], 0) * (data->delta + image[i]);
        negative_gap += fmax(-gamma[i], 0) * (data->delta - image[i]);
    }
    return worse(worse(worst, fabsl(positive_gap)), fabsl(negative_gap));
}

double bundle_kkt_error(const bundle_data *data, const double x[])
{
    int n = data->dimension;
    const double *gamma = x + data->cuts;
    memory_pool pool = {0};
    long double *image = POOL_ARRAY(&pool, long double, n);
    if (image == NULL) {
        return INFINITY;
    }
    for (int k = 0; k < n; k++) {
        long double aggregate = gamma[k];
        for (int j = 0; j < data->cuts; j++) {
            aggregate += (long double)data->gradients[(j * n) + k] * x[j];
        }
        for (int i = 0; i < n; i++) {
            image[i] += data->metric[(k * n) + i] * aggregate;
        }
    }
    long double worst = worse(cut_error(data, x, image), bound_error(data, gamma, image));
    pool_release(&pool);
    return (double)worst;
}
