/* measure LIMIT OUTPUT COMMAND...
 *
 * Runs a command for at most LIMIT whole seconds, with its two streams in the files OUTPUT and
 * OUTPUT.err, and prints its wall time in seconds, its peak memory in MB and its exit status. A
 * shell's own clock is too coarse for a process that takes two milliseconds. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "model/run.h"

enum { CANNOT_RUN = 127, SIGNALLED = 128 };

static int create(const char *path, const char *suffix)
{
    char name[PATH_MAX];
    (void)snprintf(name, sizeof name, "%s%s", path, suffix);
    return open(name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

int main(int argc, char *argv[])
{
    long limit = argc > 3 ? strtol(argv[1], NULL, 10) : 0;
    if (limit <= 0 || limit > INT_MAX) {
        fputs("usage: measure LIMIT OUTPUT COMMAND...\n", stderr);
        return 2;
    }
    int output = create(argv[2], "");
    int errors = create(argv[2], ".err");
    if (output < 0 || errors < 0) {
        perror(argv[2]);
        return EXIT_FAILURE;
    }
    double began = clock_seconds();
    pid_t child = fork();
    if (child == 0) {
        if (dup2(output, STDOUT_FILENO) >= 0 && dup2(errors, STDERR_FILENO) >= 0) {
            alarm((unsigned)limit); /* survives the exec */
            execvp(argv[3], argv + 3);
        }
        perror(argv[3]);
        _exit(CANNOT_RUN);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || waitpid(child, &status, 0) < 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0) {
        perror("measure");
        return EXIT_FAILURE;
    }
    printf("%.6f %.1f %d\n", clock_seconds() - began, (double)usage.ru_maxrss / 1024,
           WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status));
    return EXIT_SUCCESS;
}
