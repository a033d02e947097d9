#include "cli/interrupt.h"

#include "cli/request.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static _Atomic(const last_words *) prepared;

static void write_all(int descriptor, const char *bytes, size_t length)
{
    ssize_t count = 0;
    while (length > 0 && (count = write(descriptor, bytes, length)) > 0) {
        bytes += count;
        length -= (size_t)count;
    }
}

static void end_process(int number)
{
    (void)number;
    const last_words *words = prepared;
    if (words != NULL) {
        alarm(1); /* in case a full pipe holds the words up */
        write_all(STDERR_FILENO, words->message, words->message_length);
        write_all(STDOUT_FILENO, words->record, words->record_length);
    }
    _exit(CODE_UNCERTIFIED);
}

void interrupt_ends_process(const last_words *words)
{
    prepared = words;
    struct sigaction action = {.sa_handler = end_process};
    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, SIGINT);
    sigaddset(&action.sa_mask, SIGTERM);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}
