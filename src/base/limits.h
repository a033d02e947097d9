/* The limits on input, as mnqp-mps(5) states them. Each is far above real use. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include <stddef.h>

#define MEBIBYTE ((size_t)1 << 20U)

/* Of a file, both as stored and once decompressed. It keeps every count within an int. */
#define MOST_INPUT_BYTES (2047 * MEBIBYTE)

/* Past FREE_EXPANSION_BYTES, compressed data may not grow more than MOST_EXPANSION times. */
#define FREE_EXPANSION_BYTES (64 * MEBIBYTE)
#define MOST_EXPANSION ((size_t)500)

/* What an xz stream may ask for as its dictionary. */
#define MOST_DECODER_BYTES (256 * MEBIBYTE)

/* Of a line of an MPS file. A JSON answer is one line, and has no such limit. */
#define MOST_LINE_BYTES MEBIBYTE

enum {
    MOST_JSON_DEPTH = 64,
    MOST_ORDER = 20000000,   /* of the rows, and of the columns, of what a file only declares */
    MOST_ENTRIES = 200000000 /* of all matrices and vectors of a YAML problem, once written out */
};

#endif
