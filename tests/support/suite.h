/* Each test program defines its suite; support/main.c runs it. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include "model/options.h"

#include <check.h>

Suite *test_suite(void);

/* A case with this tag runs again with each older kind of kernels that the processor has. */
#define NUMERICAL "numerical"

/* The kernels of this run. */
kernel_choice suite_kernels(void);

#endif
