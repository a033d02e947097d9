#include "cli/output.h"

#include "cli/compress.h"
#include "cli/console.h"
#include "cli/process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

void output_enlarge_buffer(void)
{
    enum { BUFFER_BYTES = 128 << 10 };
    static char *buffer; /* in use until the process ends */
    buffer = isatty(STDOUT_FILENO) ? NULL : malloc(BUFFER_BYTES);
    if (buffer != NULL) {
        (void)setvbuf(stdout, buffer, _IOFBF, BUFFER_BYTES); /* a refusal costs only time */
    }
}

static bool is_standard(const char *path)
{
    return path == NULL || strcmp(path, "-") == 0;
}

static const char *label_of(const char *path)
{
    return is_standard(path) ? "standard output" : path;
}

static bool same_inode(const struct stat *first, const struct stat *second)
{
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

bool output_same_file(const char *path, const char *other)
{
    struct stat first;
    struct stat second;
    return !is_standard(path) && other != NULL && stat(path, &first) == 0 &&
           S_ISREG(first.st_mode) &&
           (is_standard(other) ? fstat(STDIN_FILENO, &second) : stat(other, &second)) == 0 &&
           same_inode(&first, &second);
}

bool output_collides(const char *path, const char *second)
{
    return second != NULL && (strcmp(second, path != NULL ? path : "-") == 0 ||
                              (!is_standard(second) && output_same_file(path, second)));
}

static bool spares(const char *path, const char *input)
{
    if (output_same_file(path, input)) {
        console_say("%s: refusing to overwrite an input file", path);
        return false;
    }
    return true;
}

bool output_spares_inputs(const char *path, const cli_request *request)
{
    command_id command = request->command->id;
    int inputs = command == CONVERT ? 1 : request->operand_count;
    for (int i = 0; i < inputs && command != GENERATE; i++) {
        if (!spares(path, request->operands[i])) {
            return false;
        }
    }
    return spares(path, request->flag[FLAG_NEAR]) && spares(path, request->flag[FLAG_WEIGHTS]) &&
           spares(path, request->flag[FLAG_SCENARIOS]);
}

bool output_spares_sources(const char *path, const mnqp_problem *problem)
{
    const char *source = NULL;
    for (int i = 0; problem != NULL && (source = mnqp_problem_source(problem, i)) != NULL; i++) {
        if (!spares(path, source)) {
            return false;
        }
    }
    return true;
}

/* Writes the first `kept` bytes of `path`, then `name`. They may be the same buffer's start. */
static bool join(char joined[PATH_MAX], const char *path, size_t kept, const char *name)
{
    size_t length = strlen(name);
    if (kept + length >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(joined, path, kept);
    memcpy(joined + kept, name, length + 1);
    return true;
}

static size_t directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash - path) + 1;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bool follow_links(char target[PATH_MAX], const char *path)
{
    if (!join(target, "", 0, path)) {
        return false;
    }
    for (int links = 0; links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0) {
            return true;
        }
        link[length] = '\0';
        if (!join(target, target, link[0] == '/' ? 0 : directory_length(target), link)) {
            return false;
        }
    }
    errno = ELOOP;
    return false;
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* The new file starts beside the old one, `existing` if there is one, and takes over its mode. */
static bool open_temporary(output_file *output, const char *path, const struct stat *existing)
{
    if ((existing != NULL && access(path, W_OK) != 0) || !follow_links(output->target, path) ||
        !join(output->temporary, output->target, directory_length(output->target),
              ".mnqp-XXXXXX")) {
        return false;
    }
    int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) {
        return false;
    }
    process_add_temporary(output->temporary);
    /* Some file systems have no modes; the answer matters more. */
    (void)fchmod(descriptor, existing != NULL ? existing->st_mode & 0777 : new_file_mode());
    output->stream = fdopen(descriptor, "w");
    if (output->stream == NULL) {
        int cause = errno;
        close(descriptor);
        output_discard(output);
        errno = cause;
        return false;
    }
    return true;
}

/* /dev/stdout and the like may be a regular file that the shell has opened, perhaps to append. */
static bool is_open_as_stdout(const struct stat *file)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && same_inode(file, &standard);
}

static bool open_file(output_file *output, const char *path)
{
    *output = (output_file){.label = label_of(path)};
    struct stat existing;
    bool exists = !is_standard(path) && stat(path, &existing) == 0;
    if (is_standard(path) || (exists && is_open_as_stdout(&existing))) {
        output->stream = stdout;
        return true;
    }
    if (exists && !S_ISREG(existing.st_mode)) {
        output->stream = fopen(path, "w");
        return output->stream != NULL || console_file_error("write", path);
    }
    return open_temporary(output, path, exists ? &existing : NULL) ||
           console_file_error("write", path);
}

bool output_open(output_file *output, const char *path)
{
    const compressor *method = is_standard(path) ? NULL : compress_by_suffix(path);
    if (!open_file(output, path)) {
        return false;
    }
    FILE *plain = method != NULL ? compress_open(method, output->stream) : output->stream;
    if (plain == NULL) {
        output_discard(output);
        console_out_of_memory();
        return false;
    }
    output->packed = method != NULL ? output->stream : NULL;
    output->stream = plain;
    return true;
}

/* Leaves the file itself as the stream. */
static bool end_compression(output_file *output)
{
    FILE *plain = output->stream;
    if (output->packed == NULL) {
        return true;
    }
    output->stream = output->packed;
    output->packed = NULL;
    bool whole = !ferror(plain);
    return fclose(plain) == 0 && whole;
}

bool output_is_possible(const char *path, const cli_request *request)
{
    struct stat existing;
    /* Opening a FIFO on trial would show its reader an end of file. */
    if (is_standard(path) || (stat(path, &existing) == 0 && S_ISFIFO(existing.st_mode))) {
        return true;
    }
    output_file trial;
    if (!output_spares_inputs(path, request) || !open_file(&trial, path)) {
        return false;
    }
    output_discard(&trial);
    return true;
}

void output_discard(output_file *output)
{
    (void)end_compression(output);
    if (output->stream != NULL && output->stream != stdout) {
        (void)fclose(output->stream);
    }
    output->stream = NULL;
    if (output->temporary[0] != '\0') {
        unlink(output->temporary);
        process_forget_temporary(output->temporary);
    }
}

bool output_flush(FILE *stream, const char *path)
{
    return (fflush(stream) == 0 && !ferror(stream)) || console_file_error("write", label_of(path));
}

static bool complete(output_file *output)
{
    FILE *stream = output->stream;
    if (fflush(stream) != 0 || ferror(stream)) {
        return false;
    }
    if (output->temporary[0] == '\0') {
        return true;
    }
    if (fsync(fileno(stream)) != 0 && errno != EINVAL) {
        return false;
    }
    output->stream = NULL;
    if (fclose(stream) != 0 || rename(output->temporary, output->target) != 0) {
        return false;
    }
    process_forget_temporary(output->temporary);
    output->temporary[0] = '\0';
    return true;
}

bool output_commit(output_file *output)
{
    bool written =
        (end_compression(output) && complete(output)) || console_file_error("write", output->label);
    output_discard(output);
    return written;
}

bool output_finish(output_file *output, mnqp_code code, const mnqp_error *error)
{
    if (code == MNQP_OK) {
        return output_commit(output);
    }
    if (code == MNQP_ERROR_IO) {
        console_say("%s: %s", output->label, error->message);
    } else {
        console_say("%s", error->message);
    }
    output_discard(output);
    return false;
}
