#!/bin/sh
# usage: tests/bench/bundle.sh
#
# Solves 240 bundle subproblems at the sizes and condition numbers of Zhou's (2018) tables, and
# fails unless each is certified with a KKT error of at most 1e-6.
set -eu
# shellcheck source=tests/bench/common.sh
. "$(dirname "$0")/common.sh"

[ $# -eq 0 ] || usage
build_tools tests/bench/bundle_tables
OPENBLAS_NUM_THREADS=1 OMP_THREAD_LIMIT=1 "$build/tests/bench/bundle_tables"
