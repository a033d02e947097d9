/* highs_read FILE
 *
 * Prints the seconds that HiGHS takes to read a model, which its own program does not report. */
#include "model/run.h"

#include <stdlib.h>

#if __has_include(<interfaces/highs_c_api.h>)
#include <interfaces/highs_c_api.h>

/* Negative on failure. */
static double reading_seconds(const char *path)
{
    void *highs = Highs_create();
    if (highs == NULL) {
        return -1;
    }
    double seconds = -1;
    if (Highs_setBoolOptionValue(highs, "output_flag", 0) == kHighsStatusOk) {
        double began = clock_seconds();
        if (Highs_readModel(highs, path) != kHighsStatusError) {
            seconds = clock_seconds() - began;
        }
    }
    Highs_destroy(highs);
    return seconds;
}
#else
static double reading_seconds(const char *path)
{
    (void)path;
    fputs("built without HiGHS: set PEER_PREFIX\n", stderr);
    return -1;
}
#endif

int main(int argc, char *argv[])
{
    if (argc != 2) {
        fputs("usage: highs_read FILE\n", stderr);
        return 2;
    }
    double seconds = reading_seconds(argv[1]);
    if (seconds < 0) {
        fprintf(stderr, "%s: not read\n", argv[1]);
        return EXIT_FAILURE;
    }
    printf("solved %.7f\n", seconds);
    return EXIT_SUCCESS;
}
