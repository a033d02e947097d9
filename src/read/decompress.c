#include "read/decompress.h"

#include "base/error.h"
#include "base/grow.h"
#include "base/limits.h"

#include <bzlib.h>
#include <lzma.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

typedef enum { STEP_MORE, STEP_END, STEP_CORRUPT, STEP_MEMORY, STEP_WINDOW } step_outcome;

/* A step decodes from `in` to `out`, and lowers both counts by what it has used. */
typedef struct {
    char *in, *out;
    size_t in_left, out_left;
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DStream *zstd;
    } state;
} decoder;

typedef struct {
    const char *name;
    bool (*open)(decoder *stream);
    step_outcome (*step)(decoder *stream);
    void (*close)(decoder *stream);
} codec;

static bool gzip_open(decoder *stream)
{
    return inflateInit2(&stream->state.gzip, 16 + MAX_WBITS) == Z_OK; /* 16: the gzip wrapper */
}

static step_outcome gzip_step(decoder *stream)
{
    z_stream *state = &stream->state.gzip;
    state->next_in = (Bytef *)stream->in;
    state->avail_in = (uInt)stream->in_left;
    state->next_out = (Bytef *)stream->out;
    state->avail_out = (uInt)stream->out_left;
    int code = inflate(state, Z_NO_FLUSH);
    stream->in_left = state->avail_in;
    stream->out_left = state->avail_out;
    switch (code) {
    case Z_OK:
    case Z_BUF_ERROR:
        return STEP_MORE;
    case Z_STREAM_END:
        return STEP_END;
    default:
        return code == Z_MEM_ERROR ? STEP_MEMORY : STEP_CORRUPT;
    }
}

static void gzip_close(decoder *stream)
{
    (void)inflateEnd(&stream->state.gzip);
}

static bool bzip2_open(decoder *stream)
{
    return BZ2_bzDecompressInit(&stream->state.bzip2, 0, 0) == BZ_OK;
}

static step_outcome bzip2_step(decoder *stream)
{
    bz_stream *state = &stream->state.bzip2;
    state->next_in = stream->in;
    state->avail_in = (unsigned)stream->in_left;
    state->next_out = stream->out;
    state->avail_out = (unsigned)stream->out_left;
    int code = BZ2_bzDecompress(state);
    stream->in_left = state->avail_in;
    stream->out_left = state->avail_out;
    if (code == BZ_OK || code == BZ_STREAM_END) {
        return code == BZ_OK ? STEP_MORE : STEP_END;
    }
    return code == BZ_MEM_ERROR ? STEP_MEMORY : STEP_CORRUPT;
}

static void bzip2_close(decoder *stream)
{
    (void)BZ2_bzDecompressEnd(&stream->state.bzip2);
}

static bool xz_open(decoder *stream)
{
    return lzma_stream_decoder(&stream->state.xz, MOST_DECODER_BYTES, LZMA_CONCATENATED) == LZMA_OK;
}

static step_outcome xz_step(decoder *stream)
{
    lzma_stream *state = &stream->state.xz;
    state->next_in = (const uint8_t *)stream->in;
    state->avail_in = stream->in_left;
    state->next_out = (uint8_t *)stream->out;
    state->avail_out = stream->out_left;
    lzma_ret code = lzma_code(state, LZMA_FINISH);
    stream->in_left = state->avail_in;
    stream->out_left = state->avail_out;
    switch (code) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return STEP_MORE;
    case LZMA_STREAM_END:
        return STEP_END;
    case LZMA_MEMLIMIT_ERROR:
        return STEP_WINDOW;
    default:
        return code == LZMA_MEM_ERROR ? STEP_MEMORY : STEP_CORRUPT;
    }
}

static void xz_close(decoder *stream)
{
    lzma_end(&stream->state.xz);
}

static bool zstd_open(decoder *stream)
{
    stream->state.zstd = ZSTD_createDStream();
    return stream->state.zstd != NULL;
}

static step_outcome zstd_step(decoder *stream)
{
    ZSTD_inBuffer in = {stream->in, stream->in_left, 0};
    ZSTD_outBuffer out = {stream->out, stream->out_left, 0};
    size_t code = ZSTD_decompressStream(stream->state.zstd, &out, &in);
    stream->in_left -= in.pos;
    stream->out_left -= out.pos;
    switch (ZSTD_getErrorCode(code)) {
    case ZSTD_error_no_error:
        return code == 0 ? STEP_END : STEP_MORE;
    case ZSTD_error_memory_allocation:
        return STEP_MEMORY;
    case ZSTD_error_frameParameter_windowTooLarge:
        return STEP_WINDOW;
    default:
        return STEP_CORRUPT;
    }
}

static void zstd_close(decoder *stream)
{
    (void)ZSTD_freeDStream(stream->state.zstd);
}

static const codec GZIP = {"gzip", gzip_open, gzip_step, gzip_close};
static const codec BZIP2 = {"bzip2", bzip2_open, bzip2_step, bzip2_close};
static const codec XZ = {"xz", xz_open, xz_step, xz_close};
static const codec ZSTD = {"zstd", zstd_open, zstd_step, zstd_close};

static const codec *find_codec(const char *bytes, size_t length)
{
    static const struct {
        const char *magic;
        const codec *codec;
    } MAGIC[] = {{"\x1f\x8b", &GZIP},
                 {"BZh", &BZIP2},
                 {"\xfd\x37zXZ", &XZ},
                 {"\x28\xb5\x2f\xfd", &ZSTD},
                 {"\x50\x2a\x4d\x18", &ZSTD}}; /* the skippable frame that pzstd puts first */
    for (size_t k = 0; k < sizeof MAGIC / sizeof *MAGIC; k++) {
        size_t size = strlen(MAGIC[k].magic);
        if (length >= size && memcmp(bytes, MAGIC[k].magic, size) == 0) {
            return MAGIC[k].codec;
        }
    }
    return NULL;
}

bool is_compressed(const char *bytes, size_t length)
{
    return find_codec(bytes, length) != NULL;
}

typedef struct {
    const codec *codec;
    const char *path;
    mnqp_error *error;
    decoder stream;
    text_buffer plain;
    size_t capacity, limit;
} expansion;

static mnqp_code make_room(expansion *job)
{
    if (job->plain.length > MOST_INPUT_BYTES) {
        return error_at(job->error, job->path, 0, 0, "the %s data expand past the limit of %zu MiB",
                        job->codec->name, MOST_INPUT_BYTES / MEBIBYTE);
    }
    if (job->plain.length > job->limit) {
        return error_at(job->error, job->path, 0, 0,
                        "the %s data expand past the limit of %zu times their size; if that is "
                        "intended, decompress the file first",
                        job->codec->name, MOST_EXPANSION);
    }
    const size_t chunk = MEBIBYTE / 16;
    char *bytes = grow_array(job->plain.bytes, &job->capacity, job->plain.length + chunk + 1, 1);
    if (bytes == NULL) {
        return error_memory(job->error);
    }
    job->plain.bytes = bytes;
    job->stream.out = bytes + job->plain.length;
    job->stream.out_left = chunk;
    return MNQP_OK;
}

static mnqp_code step_failure(const expansion *job, step_outcome outcome)
{
    if (outcome == STEP_MEMORY) {
        return error_memory(job->error);
    }
    const char *fault = outcome == STEP_CORRUPT  ? "are corrupt"
                        : outcome == STEP_WINDOW ? "need a dictionary beyond the memory limit"
                                                 : "are truncated";
    return error_at(job->error, job->path, 0, 0, "the %s data %s", job->codec->name, fault);
}

static mnqp_code expand_stream(expansion *job)
{
    decoder *stream = &job->stream;
    for (;;) {
        TRY(make_room(job));
        size_t in_before = stream->in_left;
        size_t out_before = stream->out_left;
        step_outcome outcome = job->codec->step(stream);
        stream->in += in_before - stream->in_left;
        job->plain.length += out_before - stream->out_left;
        job->plain.bytes[job->plain.length] = '\0';
        if (outcome == STEP_END) {
            return MNQP_OK;
        }
        if (outcome != STEP_MORE ||
            (stream->in_left == in_before && stream->out_left == out_before)) {
            return step_failure(job, outcome);
        }
    }
}

/* Tapes, dd and some archivers fill the last block with zeros. No stream begins with one. */
static void pass_padding(decoder *stream)
{
    while (stream->in_left > 0 && *stream->in == 0) {
        stream->in++;
        stream->in_left--;
    }
}

mnqp_code decompress(text_buffer *text, const char *path, mnqp_error *error)
{
    expansion job = {.codec = find_codec(text->bytes, text->length),
                     .path = path,
                     .error = error,
                     .stream = {.in = text->bytes, .in_left = text->length},
                     .limit = MOST_INPUT_BYTES};
    if (job.codec == NULL) {
        return MNQP_OK;
    }
    if (text->length < MOST_INPUT_BYTES / MOST_EXPANSION) {
        size_t allowed = MOST_EXPANSION * text->length;
        job.limit = allowed > FREE_EXPANSION_BYTES ? allowed : FREE_EXPANSION_BYTES;
    }
    mnqp_code code = MNQP_OK;
    while (code == MNQP_OK && job.stream.in_left > 0) {
        memset(&job.stream.state, 0, sizeof job.stream.state);
        if (job.codec->open(&job.stream)) {
            code = expand_stream(&job);
            job.codec->close(&job.stream);
            pass_padding(&job.stream);
        } else {
            code = error_memory(error);
        }
    }
    text_free(text);
    *text = job.plain;
    return code;
}
