/* What belongs to the whole process, and so not to the library: threads, signals and the clock. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include <stdbool.h>

void process_start(void);
double process_seconds(void); /* since process_start */

/* From now on SIGINT and SIGTERM ask for a stop instead of killing; another one, a second or more
 * later, kills. */
void process_catch_stops(void);
bool process_must_stop(void);

/* Names a file to remove if a signal kills the process, or forgets it again. */
void process_add_temporary(const char *path);
void process_forget_temporary(const char *path);

/* In a new child: it owns no temporary file, and dies with its parent. */
void process_become_worker(void);

#endif
