/* All four formats may be joined end to end, so a long output is packed a block at a time. */
#define _GNU_SOURCE /* NOLINT: the C library's own switch, for fopencookie */
#include "cli/compress.h"

#include <bzlib.h>
#include <errno.h>
#include <lzma.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>
#include <zstd.h>

/* A block is as long as the window of xz. None of the formats lengthens one by a sixteenth. */
enum { BLOCK_BYTES = 8 << 20, PACKED_BYTES = BLOCK_BYTES + BLOCK_BYTES / 16 };

typedef struct {
    const compressor *method;
    FILE *stream;
    size_t length;
    bool begun;
    char plain[BLOCK_BYTES], packed[PACKED_BYTES];
} packer;

struct compressor {
    const char *suffix;
    size_t (*pack)(packer *block); /* gives the packed length, or 0 when out of memory */
};

static size_t pack_gzip(packer *block)
{
    enum { WITH_GZIP_WRAPPER = 16 + MAX_WBITS, USUAL_MEMORY = 8 };
    z_stream state = {.next_in = (Bytef *)block->plain,
                      .avail_in = (uInt)block->length,
                      .next_out = (Bytef *)block->packed,
                      .avail_out = PACKED_BYTES};
    if (deflateInit2(&state, Z_DEFAULT_COMPRESSION, Z_DEFLATED, WITH_GZIP_WRAPPER, USUAL_MEMORY,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        return 0;
    }
    bool ended = deflate(&state, Z_FINISH) == Z_STREAM_END;
    return deflateEnd(&state) == Z_OK && ended ? state.total_out : 0;
}

static size_t pack_bzip2(packer *block)
{
    enum { USUAL_LEVEL = 9 };
    unsigned length = PACKED_BYTES;
    int code = BZ2_bzBuffToBuffCompress(block->packed, &length, block->plain,
                                        (unsigned)block->length, USUAL_LEVEL, 0, 0);
    return code == BZ_OK ? length : 0;
}

static size_t pack_xz(packer *block)
{
    size_t length = 0;
    lzma_ret code = lzma_easy_buffer_encode(LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64, NULL,
                                            (uint8_t *)block->plain, block->length,
                                            (uint8_t *)block->packed, &length, PACKED_BYTES);
    return code == LZMA_OK ? length : 0;
}

static size_t pack_zstd(packer *block)
{
    size_t length = ZSTD_compress(block->packed, PACKED_BYTES, block->plain, block->length,
                                  ZSTD_CLEVEL_DEFAULT);
    return ZSTD_isError(length) ? 0 : length;
}

static const compressor COMPRESSORS[] = {
    {".gz", pack_gzip}, {".bz2", pack_bzip2}, {".xz", pack_xz}, {".zst", pack_zstd}};

const compressor *compress_by_suffix(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (size_t k = 0; dot != NULL && k < sizeof COMPRESSORS / sizeof *COMPRESSORS; k++) {
        if (strcasecmp(dot, COMPRESSORS[k].suffix) == 0) {
            return &COMPRESSORS[k];
        }
    }
    return NULL;
}

size_t compress_stem_length(const char *path)
{
    const compressor *method = compress_by_suffix(path);
    return strlen(path) - (method != NULL ? strlen(method->suffix) : 0);
}

static bool send_block(packer *block)
{
    size_t length = block->method->pack(block);
    block->length = 0;
    block->begun = true;
    errno = length == 0 ? ENOMEM : errno;
    return length > 0 && fwrite(block->packed, 1, length, block->stream) == length;
}

static ssize_t take_bytes(void *cookie, const char *bytes, size_t length)
{
    packer *block = cookie;
    for (size_t left = length, part = 0; left > 0; left -= part, bytes += part) {
        part = left < BLOCK_BYTES - block->length ? left : BLOCK_BYTES - block->length;
        memcpy(block->plain + block->length, bytes, part);
        block->length += part;
        if (block->length == BLOCK_BYTES && !send_block(block)) {
            return 0;
        }
    }
    return (ssize_t)length;
}

/* Even no bytes need a block, since an empty file is in none of the formats. */
static int close_packer(void *cookie)
{
    packer *block = cookie;
    bool sent = (block->length == 0 && block->begun) || send_block(block);
    free(block);
    return sent ? 0 : EOF;
}

FILE *compress_open(const compressor *method, FILE *packed)
{
    packer *block = calloc(1, sizeof *block);
    if (block == NULL) {
        return NULL;
    }
    block->method = method;
    block->stream = packed;
    FILE *stream = fopencookie(block, "w",
                               (cookie_io_functions_t){.write = take_bytes, .close = close_packer});
    if (stream == NULL) {
        free(block);
    }
    return stream;
}
