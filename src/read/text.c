#include "read/text.h"

#include "base/error.h"
#include "base/grow.h"
#include "base/limits.h"
#include "model/options.h"
#include "read/decompress.h"
#include "read/encoding.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

void text_warn_of_guess(const text_buffer *text, const char *path, const mnqp_options *options)
{
    if (text->legacy_line > 0) {
        options_log(options, MNQP_LOG_WARNING,
                    "%s:%ld: the text is not UTF-8, and is read as Windows-1252; if names look "
                    "wrong, save it as UTF-8",
                    path, text->legacy_line);
    }
}

static mnqp_code system_error(const char *path, const char *action, mnqp_error *error)
{
    int number = errno;
    if (number == ENOMEM) {
        return error_memory(error);
    }
    char cause[128];
    const char *shown = strerror_r(number, cause, sizeof cause) == 0 ? cause : "unknown error";
    (void)error_at(error, path, 0, 0, "cannot %s the file: %s", action, shown);
    if (error != NULL) {
        error->code = MNQP_ERROR_IO;
    }
    return MNQP_ERROR_IO;
}

static mnqp_code too_large(const char *path, mnqp_error *error)
{
    return error_at(error, path, 0, 0, "the input is larger than the limit of %zu MiB",
                    MOST_INPUT_BYTES / MEBIBYTE);
}

/* The size of a regular file, or 0 for a pipe or a device. */
static mnqp_code expected_size(FILE *stream, const char *path, size_t *size, mnqp_error *error)
{
    struct stat status;
    if (fstat(fileno(stream), &status) != 0) {
        return system_error(path, "read", error);
    }
    if (S_ISDIR(status.st_mode)) {
        return error_at(error, path, 0, 0, "this is a directory, not a file");
    }
    if (S_ISREG(status.st_mode) && status.st_size > (off_t)MOST_INPUT_BYTES) {
        return too_large(path, error);
    }
    *size = S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    return MNQP_OK;
}

/* The first chunk is judged before more is read, so that endless binary data are refused at once.
 */
static mnqp_code read_stream(FILE *stream, const char *path, text_buffer *text, mnqp_error *error)
{
    const size_t chunk = MEBIBYTE / 16;
    size_t expected = 0;
    size_t capacity = 0;
    TRY(expected_size(stream, path, &expected, error));
    for (;;) {
        size_t needed = (text->length > expected ? text->length : expected) + chunk + 1;
        char *bytes = grow_array(text->bytes, &capacity, needed, 1);
        if (bytes == NULL) {
            return error_memory(error);
        }
        text->bytes = bytes;
        size_t count = fread(bytes + text->length, 1, chunk, stream);
        text->length += count;
        bytes[text->length] = '\0';
        if (count < chunk) {
            return ferror(stream) ? system_error(path, "read", error) : MNQP_OK;
        }
        if (text->length > MOST_INPUT_BYTES) {
            return too_large(path, error);
        }
        if (text->length == chunk && !is_compressed(bytes, chunk)) {
            TRY(encoding_refuse_binary(bytes, chunk, path, error));
        }
    }
}

/* Decodes the bytes if getting them gave MNQP_OK, and releases them after any failure. */
static mnqp_code decode(mnqp_code code, text_buffer *text, const char *path, mnqp_error *error)
{
    if (code == MNQP_OK) {
        code = decompress(text, path, error);
    }
    if (code == MNQP_OK) {
        code = encoding_to_utf8(text, path, error);
    }
    if (code != MNQP_OK) {
        text_free(text);
    }
    return code;
}

mnqp_code text_load(const char *path, text_buffer *text, mnqp_error *error)
{
    *text = (text_buffer){0};
    if (strcmp(path, "-") == 0) {
        return decode(read_stream(stdin, path, text, error), text, path, error);
    }
    FILE *stream = fopen(path, "rbe");
    if (stream == NULL) {
        return system_error(path, "open", error);
    }
    mnqp_code code = read_stream(stream, path, text, error);
    (void)fclose(stream); /* nothing was written, so nothing can be lost */
    return decode(code, text, path, error);
}

mnqp_code text_from_bytes(const void *bytes, size_t length, const char *path, text_buffer *text,
                          mnqp_error *error)
{
    *text = (text_buffer){0};
    if (length > MOST_INPUT_BYTES) {
        return too_large(path, error);
    }
    text->bytes = malloc(length + 1);
    if (text->bytes == NULL) {
        return error_memory(error);
    }
    if (length > 0) {
        memcpy(text->bytes, bytes, length);
    }
    text->bytes[length] = '\0';
    text->length = length;
    return decode(MNQP_OK, text, path, error);
}
