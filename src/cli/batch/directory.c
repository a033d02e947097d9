#include "cli/batch/directory.h"

#include "cli/batch/stamp.h"
#include "cli/compress.h"
#include "cli/console.h"
#include "cli/formats.h"
#include "cli/output.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* A stem leaves room for the hash and the suffix in a name of 255 bytes. */
enum { LONGEST_STEM = 224, LONGEST_NAME = 255 };

typedef struct {
    char text[LONGEST_STEM + 1];
    int index;
    const char *input;
    const char *scenario; /* NULL for a problem */
} file_stem;

/* Like mkdir -p. */
static bool make_directories(const char *directory)
{
    char path[PATH_MAX];
    if (strlen(directory) + sizeof "/" STAMP_DIRECTORY "/" + LONGEST_NAME > sizeof path) {
        errno = ENAMETOOLONG;
        return false;
    }
    snprintf(path, sizeof path, "%s/" STAMP_DIRECTORY "/", directory);
    for (char *slash = strchr(path + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST) {
            return false;
        }
        *slash = '/';
    }
    return access(path, W_OK) == 0;
}

static void drop_suffix(char *name, const char *const suffixes[])
{
    char *dot = strrchr(name, '.');
    for (int i = 0; dot != NULL && dot != name && suffixes[i] != NULL; i++) {
        if (strcasecmp(dot + 1, suffixes[i]) == 0) {
            *dot = '\0';
            return;
        }
    }
}

static file_stem stem_of(const cli_request *request, int operand)
{
    static const char *const PROBLEM[] = {"qps", "mps", "sif", "lp", "yaml", "yml", "json", NULL};
    const char *path = request->operands[operand];
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    file_stem stem = {.index = operand, .input = path};
    snprintf(stem.text, sizeof stem.text, "%s", strcmp(path, "-") == 0 ? "stdin" : name);
    size_t length = compress_stem_length(stem.text);
    stem.text[length > 0 ? length : strlen(stem.text)] = '\0';
    drop_suffix(stem.text, PROBLEM);
    return stem;
}

/* Half the room is the scenario's. A byte that a shell or a file system may mind becomes _. */
static file_stem stem_of_scenario(const cli_request *request, const mnqp_scenarios *table,
                                  int index)
{
    file_stem stem = stem_of(request, 0);
    stem.index = index;
    stem.scenario = mnqp_scenarios_name(table, index);
    size_t length = strnlen(stem.text, LONGEST_STEM / 2);
    stem.text[length++] = '-';
    for (const char *at = stem.scenario; *at != '\0' && length < LONGEST_STEM; at++) {
        bool plain =
            (unsigned char)*at >= 0x80 || isalnum((unsigned char)*at) || strchr("+-.", *at) != NULL;
        stem.text[length++] = (char)(plain ? *at : '_');
    }
    stem.text[length] = '\0';
    return stem;
}

/* Some file systems ignore case. */
static int compare_stems(const void *first, const void *second)
{
    return strcasecmp(((const file_stem *)first)->text, ((const file_stem *)second)->text);
}

/* An answer whose problem has been moved or removed may be replaced. */
static bool is_taken(const char *answer_path, const char *input_path)
{
    char owner[PATH_MAX];
    if (access(answer_path, F_OK) != 0) {
        return false;
    }
    return !stamp_read_owner(answer_path, owner) ||
           (access(owner, F_OK) == 0 && !output_same_file(owner, input_path));
}

static char *name_answer(const cli_request *request, const file_stem *stem, bool shared,
                         const char *suffix)
{
    const char *directory = request->flag[FLAG_OUTPUT_DIR];
    const char *input = stem->input;
    uint64_t hash = stamp_hash_text(input, 0);
    char plain[PATH_MAX];
    char hashed[PATH_MAX];
    snprintf(plain, sizeof plain, "%s/%s.%s", directory, stem->text, suffix);
    snprintf(hashed, sizeof hashed, "%s/%s-%016" PRIx64 ".%s", directory, stem->text,
             stem->scenario != NULL ? stamp_hash_text(stem->scenario, hash) : hash, suffix);

    /* A problem keeps the name that it has, whatever else is in this batch. */
    char owner[PATH_MAX];
    if (stamp_read_owner(hashed, owner)) {
        return strdup(hashed);
    }
    bool owned =
        stem->scenario == NULL && stamp_read_owner(plain, owner) && output_same_file(owner, input);
    return strdup((shared && !owned) || is_taken(plain, input) ? hashed : plain);
}

static bool name_answers(const cli_request *request, const char *suffix, file_stem stems[],
                         int count, char *paths[])
{
    qsort(stems, (size_t)count, sizeof *stems, compare_stems);
    bool named = true;
    for (int i = 0; i < count && named; i++) {
        bool shared = (i > 0 && compare_stems(&stems[i - 1], &stems[i]) == 0) ||
                      (i + 1 < count && compare_stems(&stems[i], &stems[i + 1]) == 0);
        paths[stems[i].index] = name_answer(request, &stems[i], shared, suffix);
        named = paths[stems[i].index] != NULL;
    }
    for (int i = 0; i < count && !named; i++) {
        free(paths[i]);
        paths[i] = NULL;
    }
    return named;
}

/* A planned path is new or an earlier answer, which is no problem file but may be --near. */
static bool spares_norm_files(const cli_request *request, char *const paths[])
{
    cli_request norm_files = *request;
    norm_files.operand_count = 0;
    for (int i = 0; paths[i] != NULL; i++) {
        if (!output_spares_inputs(paths[i], &norm_files)) {
            return false;
        }
    }
    return true;
}

/* `table` is NULL for the operands. */
static char **plan(const cli_request *request, mnqp_answer_format format,
                   const mnqp_scenarios *table)
{
    if (!make_directories(request->flag[FLAG_OUTPUT_DIR])) {
        console_file_error("write", request->flag[FLAG_OUTPUT_DIR]);
        return NULL;
    }
    int count = table != NULL ? mnqp_scenarios_count(table) : request->operand_count;
    char **paths = calloc((size_t)count + 1, sizeof *paths);
    file_stem *stems = calloc((size_t)count, sizeof *stems);
    for (int i = 0; stems != NULL && i < count; i++) {
        stems[i] = table != NULL ? stem_of_scenario(request, table, i) : stem_of(request, i);
    }
    bool named = paths != NULL && stems != NULL &&
                 name_answers(request, formats_answer_suffix(format), stems, count, paths);
    free(stems);
    if (!named) {
        console_out_of_memory();
    } else if (spares_norm_files(request, paths)) {
        return paths;
    }
    directory_free_plan(paths);
    return NULL;
}

char **directory_plan(const cli_request *request, mnqp_answer_format format)
{
    return plan(request, format, NULL);
}

char **directory_plan_scenarios(const cli_request *request, mnqp_answer_format format,
                                const mnqp_scenarios *table)
{
    return plan(request, format, table);
}

void directory_free_plan(char **paths)
{
    for (int i = 0; paths != NULL && paths[i] != NULL; i++) {
        free(paths[i]);
    }
    free(paths);
}
