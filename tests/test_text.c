/* Compression, encodings and limits. */
#include "base/limits.h"
#include "read/text.h"
#include "support/reading.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

enum { PLAIN_SIZE = 100000, PACKED_SIZE = 4096, CODECS = 4 };

static const char *const CODEC_NAMES[CODECS] = {"gzip", "bzip2", "xz", "zstd"};

static size_t pack_gzip(char *plain, size_t length, char *packed)
{
    z_stream stream = {0};
    ck_assert_int_eq(deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, 0), Z_OK);
    stream.next_in = (Bytef *)plain;
    stream.avail_in = (uInt)length;
    stream.next_out = (Bytef *)packed;
    stream.avail_out = PACKED_SIZE;
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    ck_assert_int_eq(deflateEnd(&stream), Z_OK);
    return stream.total_out;
}

static size_t pack_bzip2(char *plain, size_t length, char *packed)
{
    unsigned size = PACKED_SIZE;
    ck_assert_int_eq(BZ2_bzBuffToBuffCompress(packed, &size, plain, (unsigned)length, 1, 0, 0), 0);
    return size;
}

static size_t pack_xz(char *plain, size_t length, char *packed)
{
    size_t size = 0;
    ck_assert_int_eq(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC64, NULL, (uint8_t *)plain, length,
                                             (uint8_t *)packed, &size, PACKED_SIZE),
                     LZMA_OK);
    return size;
}

static size_t pack_zstd(char *plain, size_t length, char *packed)
{
    ZSTD_CCtx *context = ZSTD_createCCtx();
    ck_assert(!ZSTD_isError(ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1)));
    size_t size = ZSTD_compress2(context, packed, PACKED_SIZE, plain, length);
    ck_assert(!ZSTD_isError(size) && !ZSTD_isError(ZSTD_freeCCtx(context)));
    return size;
}

static size_t (*const PACK[CODECS])(char *, size_t, char *) = {pack_gzip, pack_bzip2, pack_xz,
                                                               pack_zstd};

static void assert_refused(const char *bytes, size_t length, const char *cause)
{
    text_buffer text;
    mnqp_error error;
    ck_assert_int_eq(text_from_bytes(bytes, length, "t", &text, &error), MNQP_ERROR_INPUT);
    ck_assert_ptr_null(text.bytes);
    ASSERT_HOLDS(error.message, cause);
}

static void assert_decoded(const char *bytes, size_t length, const char *wanted)
{
    text_buffer text;
    mnqp_error error;
    ASSERT_OK(text_from_bytes(bytes, length, "t", &text, &error), error);
    ck_assert_uint_eq(text.length, strlen(wanted));
    ck_assert_mem_eq(text.bytes, wanted, text.length + 1);
    text_free(&text);
}

START_TEST(concatenated_streams_are_joined)
{
    static char plain[PLAIN_SIZE + 1];
    for (int k = 0; k < PLAIN_SIZE; k++) {
        plain[k] = (char)('a' + k / 97 % 26);
    }
    char packed[2 * PACKED_SIZE];
    size_t size = PACK[_i](plain, PLAIN_SIZE - 10, packed);
    size += PACK[_i](plain + PLAIN_SIZE - 10, 10, packed + size);
    assert_decoded(packed, size, plain);
}
END_TEST

START_TEST(damaged_streams_are_refused)
{
    char plain[] = "NAME some text that is packed\n";
    char packed[PACKED_SIZE + 16];
    size_t size = PACK[_i](plain, strlen(plain), packed);
    for (size_t kept = 6; kept < size; kept++) {
        assert_refused(packed, kept, "truncated");
    }
    memset(packed + size, '!', 16);
    assert_refused(packed, size + 16, "corrupt");
    packed[size - (PACK[_i] == pack_gzip ? 6 : 3)] ^= 0x10; /* in the closing checksum */
    assert_refused(packed, size, CODEC_NAMES[_i]);
}
END_TEST

START_TEST(zeros_after_a_stream_are_padding)
{
    char plain[] = "NAME padded\n";
    char packed[PACKED_SIZE + 512] = "";
    size_t size = PACK[_i](plain, strlen(plain), packed);
    memset(packed + size, 0, 512);
    assert_decoded(packed, size + 512, plain);
    packed[size + 511] = '!';
    assert_refused(packed, size + 512, CODEC_NAMES[_i]);
}
END_TEST

START_TEST(a_bomb_is_refused)
{
    static char plain[MEBIBYTE];
    memset(plain, 'a', sizeof plain);
    const size_t copies = 2 * FREE_EXPANSION_BYTES / MEBIBYTE;
    static char packed[8 * PACKED_SIZE];
    size_t size = pack_zstd(plain, sizeof plain, packed);
    ck_assert_uint_le(copies * size, sizeof packed);
    for (size_t k = 1; k < copies; k++) {
        memcpy(packed + k * size, packed, size);
    }
    assert_refused(packed, copies * size, "limit of 500 times");
}
END_TEST

START_TEST(every_encoding_gives_utf8)
{
    const char *wanted = "caf\xc3\xa9 1\n";
    assert_decoded(BYTES("caf\xc3\xa9 1\n"), wanted);
    assert_decoded(BYTES("\357\273\277caf\xc3\xa9 1\n"), wanted);
    assert_decoded(BYTES("caf\xe9 1\n"), wanted);
    const char little[] = "\377\376c\0a\0f\0\xe9\0 \0001\0\n\0";
    const char big[] = "\376\377\0c\0a\0f\0\xe9\0 \0001\0\n";
    for (size_t skipped = 0; skipped <= 2; skipped += 2) {
        assert_decoded(little + skipped, sizeof little - 1 - skipped, wanted);
        assert_decoded(big + skipped, sizeof big - 1 - skipped, wanted);
    }
    assert_decoded(BYTES("\xff\xfe\x3d\xd8\x00\xde"), "\xf0\x9f\x98\x80");
    assert_decoded(BYTES("\xc3\xa9 \xe9"), "\xc3\xa9 \xc3\xa9");
    assert_decoded(BYTES("\xed\xa0\x80"), "\xc3\xad\xc2\xa0\xe2\x82\xac");
    assert_decoded(BYTES("\x8c\x92\x96\x9f\x81"),
                   "\xc5\x92\xe2\x80\x99\xe2\x80\x93\xc5\xb8\xc2\x81");
    assert_decoded(BYTES(""), "");
}
END_TEST

START_TEST(what_is_not_text_is_named)
{
    assert_refused(BYTES("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0"), "binary data");
    assert_refused(BYTES("PK\3\4abc"), "zip archive");
    assert_refused(BYTES("\xff\xfe\0\0a\0\0\0"), "UTF-32");
    assert_refused(BYTES("\377\376a\0b"), "truncated");
    assert_refused(BYTES("\377\376a\0\n\0\x3d\xd8"), "t:2: the UTF-16 text has half");
    char late[3000];
    memset(late, '\n', sizeof late);
    late[2000] = '\0';
    assert_refused(late, sizeof late, "t:2001: a NUL");
}
END_TEST

START_TEST(files_that_cannot_be_loaded_say_why)
{
    text_buffer text;
    mnqp_error error;
    ck_assert_int_eq(text_load(SOURCE_ROOT "/absent", &text, &error), MNQP_ERROR_IO);
    ASSERT_HOLDS(error.message, "absent: cannot open");
    ck_assert_int_eq(text_load(SOURCE_ROOT, &text, &error), MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, "directory");
    ck_assert_int_eq(text_load("/dev/zero", &text, &error), MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, "binary data");

    char path[SCRATCH_PATH_SIZE];
    write_scratch_file("NAME\n", path);
    ck_assert_int_eq(truncate(path, (off_t)MOST_INPUT_BYTES + 1), 0); /* a hole, not data */
    mnqp_code code = text_load(path, &text, &error);
    ck_assert_int_eq(unlink(path), 0);
    ck_assert_int_eq(code, MNQP_ERROR_INPUT);
    ASSERT_HOLDS(error.message, "limit of 2047 MiB");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *tests = tcase_create("text");
    tcase_add_loop_test(tests, concatenated_streams_are_joined, 0, CODECS);
    tcase_add_loop_test(tests, damaged_streams_are_refused, 0, CODECS);
    tcase_add_loop_test(tests, zeros_after_a_stream_are_padding, 0, CODECS);
    tcase_add_test(tests, a_bomb_is_refused);
    tcase_add_test(tests, every_encoding_gives_utf8);
    tcase_add_test(tests, what_is_not_text_is_named);
    tcase_add_test(tests, files_that_cannot_be_loaded_say_why);
    suite_add_tcase(suite, tests);
    return suite;
}
