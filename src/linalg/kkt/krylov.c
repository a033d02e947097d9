#include "linalg/kkt/krylov.h"

#include "base/products.h"
#include "linalg/kkt/kkt_parts.h"
#include "linalg/kkt/shared_vectors.h"

/* A Krylov step is idle if it leaves this share of the residual, and unusable if its image, once
 * orthogonal to the earlier ones, is below this share of its seed. */
enum { MOST_IDLE_STEPS = 3 };
static const double IDLE_LEAVES = 0.97, USABLE_IMAGE = 1e-7;

typedef struct {
    const kkt_system *kkt;
    const krylov_goal *goal;
    const double *vector, *right;
    double *image;
} product_call;

/* The product's last step, which compilers can vectorise. `sign` is that of the diagonal. */
static void weigh_range(const product_call *call, int from, int to, double sign)
{
    const double *diagonal = call->goal->diagonal;
    const double *weight = call->goal->weight;
    double *restrict image = call->image;
    for (int k = from; k < to; k++) {
        double sum = image[k] + sign * diagonal[k] * call->vector[k];
        sum = call->right != NULL ? call->right[k] - sum : sum;
        image[k] = unless(diagonal[k] == INFINITY, weight[k] * sum);
    }
}

DISPATCHED static void multiply_part(void *context, int part, int member)
{
    const product_call *call = context;
    const kkt_system *kkt = call->kkt;
    const double *x = call->vector;
    double *restrict image = call->image;
    team_range columns = team_share(kkt->columns, part, kkt->layout.parts);
    team_range rows = team_share(kkt->rows, part, kkt->layout.parts);
    (void)member;
    for (int j = columns.from; j < columns.to; j++) {
        image[j] = column_dot(kkt->a, j, x + kkt->columns);
    }
    for (int j = columns.from; csc_entries(kkt->q) > 0 && j < columns.to; j++) {
        image[j] -= column_dot(kkt->q, j, x);
    }
    for (int i = rows.from; i < rows.to; i++) {
        image[kkt->columns + i] = column_dot(kkt->at, i, x);
    }
    weigh_range(call, columns.from, columns.to, -1);
    weigh_range(call, kkt->columns + rows.from, kkt->columns + rows.to, 1);
}

/* image = weight * K vector, or weight * (right - K vector) if there is a right side, with zeros on
 * the held equations. */
static void weighted_product(const kkt_system *kkt, const krylov_goal *goal, const double *right,
                             const double *vector, double *image)
{
    team_run(kkt->team, kkt->layout.parts, multiply_part,
             &(product_call){kkt, goal, vector, right, image});
}

/* Makes step `count` from the weighted vector `seed`, with an image of unit length that is
 * orthogonal to the earlier ones. *usable is false if rounding is all that is left of it. */
static mnqp_code next_direction(kkt_system *kkt, const krylov_goal *goal, int count,
                                const double *seed, bool *usable)
{
    int size = kkt->columns + kkt->rows;
    if (!kkt_have_vector(kkt, &kkt->krylov_step[count]) ||
        !kkt_have_vector(kkt, &kkt->krylov_image[count])) {
        return error_memory(kkt->run->error);
    }
    double *step = kkt->krylov_step[count];
    double *image = kkt->krylov_image[count];
    shared_divide(kkt->team, step, seed, goal->weight, size);
    TRY(kkt_solve(kkt, step));
    weighted_product(kkt, goal, NULL, step, image);
    for (int earlier = 0; earlier < count; earlier++) {
        double overlap = shared_dot(kkt->team, image, kkt->krylov_image[earlier], size);
        shared_add_multiple(kkt->team, image, -overlap, kkt->krylov_image[earlier], size);
        shared_add_multiple(kkt->team, step, -overlap, kkt->krylov_step[earlier], size);
    }
    double length = shared_norm(kkt->team, image, size);
    *usable = length > USABLE_IMAGE * shared_norm(kkt->team, seed, size) && length < INFINITY;
    double scale = *usable ? 1 / length : 0;
    shared_scale(kkt->team, image, scale, size);
    shared_scale(kkt->team, step, scale, size);
    return MNQP_OK;
}

mnqp_code krylov_improve(kkt_system *kkt, const krylov_goal *goal, const double *right,
                         double *solution, krylov_outcome *outcome)
{
    int size = kkt->columns + kkt->rows;
    if (!kkt_have_vector(kkt, &kkt->krylov_residual)) {
        return error_memory(kkt->run->error);
    }
    double *residual = kkt->krylov_residual;
    weighted_product(kkt, goal, right, solution, residual);
    double length = shared_norm(kkt->team, residual, size);
    *outcome = (krylov_outcome){length, length, 0};
    int idle = 0;
    double share[MOST_KRYLOV_STEPS];
    int most = goal->most_steps < MOST_KRYLOV_STEPS ? goal->most_steps : MOST_KRYLOV_STEPS;
    for (int count = 0; count < most && length > goal->target && idle < MOST_IDLE_STEPS; count++) {
        bool usable = false;
        /* After an idle step the residual is the same, and would give the same direction. */
        const double *seed = idle > 0 ? kkt->krylov_image[count - 1] : residual;
        TRY(next_direction(kkt, goal, count, seed, &usable));
        if (!usable || run_must_stop(kkt->run)) {
            break;
        }
        share[count] = shared_dot(kkt->team, residual, kkt->krylov_image[count], size);
        shared_add_multiple(kkt->team, residual, -share[count], kkt->krylov_image[count], size);
        double shorter = shared_norm(kkt->team, residual, size);
        idle = shorter > IDLE_LEAVES * length ? idle + 1 : 0;
        length = shorter;
        /* Idle steps at the end are left out: on an inconsistent system they are huge. */
        for (; idle == 0 && outcome->steps <= count; outcome->steps++) {
            shared_add_multiple(kkt->team, solution, share[outcome->steps],
                                kkt->krylov_step[outcome->steps], size);
            outcome->residual = length;
        }
    }
    return MNQP_OK;
}
