/* A stamp is a list of fields, each ended by a NUL, since a path may hold any other byte:
 *
 *     owner, key, exit code, then a path and a hash for each file that must be unchanged
 *
 * The first such file is the answer, whose path is left empty; the others are those that the
 * problem refers to. An unfinished answer has only an owner. Hashes are CRC-64. */
#include "cli/batch/stamp.h"

#include "cli/output.h"
#include "cli/process.h"

#include <inttypes.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

uint64_t stamp_hash_text(const char *text, uint64_t hash)
{
    return lzma_crc64((const uint8_t *)text, strlen(text) + 1, hash);
}

/* So many blocks take a moment, and are hashed even after a signal, so that an answer that was
 * finished keeps its stamp. */
enum { UNSTOPPED_BLOCKS = 1024 };

static bool hash_file(const char *path, uint64_t *hash)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return false;
    }
    uint8_t block[1 << 16];
    size_t length = 0;
    bool stopped = false;
    for (long blocks = 1; !stopped && (length = fread(block, 1, sizeof block, file)) > 0;
         blocks++) {
        *hash = lzma_crc64(block, length, *hash);
        stopped = blocks >= UNSTOPPED_BLOCKS && process_must_stop();
    }
    bool read = !stopped && !ferror(file);
    return fclose(file) == 0 && read;
}

/* A finished answer does not depend on the time limit, so a rerun may raise it. */
static const flag_id DECIDING_FLAGS[] = {
    FLAG_METHOD,  FLAG_ENGINE,        FLAG_TOLERANCE, FLAG_RELAX,          FLAG_NEAR,
    FLAG_WEIGHTS, FLAG_AN_RHO,        FLAG_AN_DELTA,  FLAG_AN_LINE_SEARCH, FLAG_TR_WEIGHTS,
    FLAG_SENSE,   FLAG_CONSTANT_SIGN, FLAG_DIGITS,    FLAG_RANGES,         FLAG_RANGES_OF,
    FLAG_SLACK,   FLAG_DUALS,         FLAG_CONFLICT,  FLAG_KERNELS,        FLAG_PROOF,
    FLAG_ROWS};

answer_stamp stamp_begin(const cli_request *request, const char *input_path,
                         const char *answer_path)
{
    uint64_t key = stamp_hash_text(mnqp_version(), (uint64_t)request->threads);
    key = stamp_hash_text(input_path, key);
    for (size_t i = 0; i < sizeof DECIDING_FLAGS / sizeof *DECIDING_FLAGS; i++) {
        const char *value = request->flag[DECIDING_FLAGS[i]];
        key = stamp_hash_text(value != NULL ? value : "", key);
    }
    bool has_key = hash_file(input_path, &key);
    for (flag_id flag = FLAG_NEAR; flag <= FLAG_WEIGHTS; flag++) {
        key = stamp_hash_text("", key);
        has_key = has_key && (request->flag[flag] == NULL || hash_file(request->flag[flag], &key));
    }
    return (answer_stamp){input_path, answer_path, has_key, key};
}

answer_stamp stamp_for_scenario(answer_stamp base, const mnqp_scenarios *table, int index,
                                const char *answer_path)
{
    int count = 0;
    const mnqp_change *changes = mnqp_scenarios_changes(table, index, &count);
    base.key = stamp_hash_text(mnqp_scenarios_name(table, index), base.key);
    for (int k = 0; k < count; k++) {
        char spelt[64];
        snprintf(spelt, sizeof spelt, "%d %d %a", (int)changes[k].which, changes[k].index,
                 changes[k].value);
        base.key = stamp_hash_text(spelt, base.key);
    }
    base.answer_path = answer_path;
    return base;
}

/* The plan has left room for the longer path. */
static void stamp_path(const char *answer_path, char path[PATH_MAX])
{
    const char *name = strrchr(answer_path, '/');
    snprintf(path, PATH_MAX, "%.*s/" STAMP_DIRECTORY "%s", (int)(name - answer_path), answer_path,
             name);
}

static FILE *open_stamp(const char *answer_path)
{
    char path[PATH_MAX];
    stamp_path(answer_path, path);
    return fopen(path, "rb");
}

static bool read_field(FILE *file, char field[PATH_MAX])
{
    for (int length = 0, byte = 0; length < PATH_MAX && (byte = getc(file)) != EOF; length++) {
        field[length] = (char)byte;
        if (byte == '\0') {
            return true;
        }
    }
    return false;
}

static bool read_number(FILE *file, uint64_t *number)
{
    char field[PATH_MAX];
    char *end = NULL;
    if (!read_field(file, field)) {
        return false;
    }
    *number = strtoull(field, &end, 16);
    return end != field && *end == '\0';
}

static bool files_are_unchanged(FILE *file, const char *answer_path)
{
    char path[PATH_MAX];
    int count = 0;
    for (; read_field(file, path); count++) {
        uint64_t recorded = 0;
        uint64_t hash = 0;
        if (!read_number(file, &recorded) || !hash_file(count == 0 ? answer_path : path, &hash) ||
            hash != recorded) {
            return false;
        }
    }
    return count > 0 && feof(file);
}

bool stamp_is_current(const answer_stamp *stamp, exit_code *code)
{
    FILE *file = stamp->has_key ? open_stamp(stamp->answer_path) : NULL;
    if (file == NULL) {
        return false;
    }
    char owner[PATH_MAX];
    uint64_t key = 0;
    uint64_t recorded_code = 0;
    bool current = read_field(file, owner) && read_number(file, &key) && key == stamp->key &&
                   read_number(file, &recorded_code) && recorded_code <= CODE_UNCERTIFIED &&
                   files_are_unchanged(file, stamp->answer_path);
    (void)fclose(file);
    if (current) {
        *code = (exit_code)recorded_code;
    }
    return current;
}

bool stamp_read_owner(const char *answer_path, char owner[PATH_MAX])
{
    FILE *file = open_stamp(answer_path);
    if (file == NULL) {
        return false;
    }
    if (!read_field(file, owner)) {
        owner[0] = '\0';
    }
    (void)fclose(file);
    return true;
}

/* A file that cannot be hashed gets an empty hash, which matches nothing. */
static void write_file_fields(FILE *file, const char *label, const char *path)
{
    uint64_t hash = 0;
    fprintf(file, "%s%c", label, '\0');
    if (hash_file(path, &hash)) {
        fprintf(file, "%" PRIx64, hash);
    }
    fputc('\0', file);
}

bool stamp_write(const answer_stamp *stamp, const solve_attempt *attempt, const char *content)
{
    char path[PATH_MAX];
    char owner[PATH_MAX];
    output_file output;
    stamp_path(stamp->answer_path, path);
    if (!output_open(&output, path)) {
        return false;
    }
    fprintf(output.stream, "%s%c", realpath(stamp->input_path, owner) != NULL ? owner : "", '\0');
    if (stamp->has_key && attempt->result != NULL && !mnqp_result_was_stopped(attempt->result)) {
        fprintf(output.stream, "%" PRIx64 "%c%x%c", stamp->key, '\0', attempt_exit_code(attempt),
                '\0');
        write_file_fields(output.stream, "", content);
        const char *source = NULL;
        for (int i = 0; (source = mnqp_problem_source(attempt->problem, i)) != NULL; i++) {
            write_file_fields(output.stream, source, source);
        }
    }
    return output_commit(&output);
}
