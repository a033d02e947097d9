/* Output that is compressed as its file's suffix says. */
#ifndef CLI_COMPRESS_H
#define CLI_COMPRESS_H

#include <stdio.h>

typedef struct compressor compressor;

/* For .gz, .bz2, .xz and .zst, in either case; NULL for any other name. */
const compressor *compress_by_suffix(const char *path);

/* The length of the path without such a suffix. */
size_t compress_stem_length(const char *path);

/* A stream whose bytes reach `packed` compressed, the last of them when it is closed. That leaves
 * `packed` open. NULL when out of memory. */
FILE *compress_open(const compressor *method, FILE *packed);

#endif
