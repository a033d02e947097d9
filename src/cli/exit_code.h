/* How the program ends. */
#ifndef CLI_EXIT_CODE_H
#define CLI_EXIT_CODE_H

typedef enum {
    CODE_SUCCESS = 0,
    CODE_ERROR = 1,
    CODE_USAGE = 2,
    CODE_INFEASIBLE = 3,
    CODE_UNBOUNDED = 4,
    CODE_UNCERTIFIED = 5
} exit_code;

#endif
