/* Double precision fails, if it does, only in the last iterations. So the method goes on in
 * double-double from the last iterate that nothing had yet spoilt. */
#include "engines/ipm/ipm_parts.h"

#include <string.h>

enum { SAVED_VECTORS = 4 };

static void copy_iterate(ipm_state *ipm, bool save)
{
    double *vectors[SAVED_VECTORS] = {ipm->value, ipm->y, ipm->slack, ipm->multiplier};
    int counts[SAVED_VECTORS] = {ipm->scaled->items, ipm->scaled->rows, ipm->bounds, ipm->bounds};
    double *saved = ipm->saved;
    for (int k = 0; k < SAVED_VECTORS; saved += counts[k++]) {
        memcpy(save ? saved : vectors[k], save ? vectors[k] : saved,
               (size_t)counts[k] * sizeof *saved);
    }
}

mnqp_code ipm_save(ipm_state *ipm)
{
    const scaled_program *scaled = ipm->scaled;
    if (ipm->is_wide || ipm->saved != NULL) {
        return MNQP_OK;
    }
    ipm->saved = POOL_ARRAY(&ipm->pool, double,
                            (size_t)scaled->items + (size_t)scaled->rows + 2 * (size_t)ipm->bounds);
    TRY(ipm->saved == NULL ? error_memory(scaled->run->error) : MNQP_OK);
    copy_iterate(ipm, true);
    return MNQP_OK;
}

mnqp_code ipm_resume_in_wide(ipm_state *ipm)
{
    if (ipm->saved != NULL) {
        copy_iterate(ipm, false);
    }
    ipm_set_precision(ipm, FACTOR_WIDE);
    return ipm_begin(ipm);
}
