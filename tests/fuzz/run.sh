#!/bin/sh
# Builds tests/fuzz/fuzz_NAME.c with clang's libFuzzer, AddressSanitizer and UBSan, and runs it.
#
#     tests/fuzz/run.sh NAME [SECONDS [SEED_FOLDER...]]
#
# The default is 600 seconds, seeded from the folder tests/fuzz/NAME, or else from data/ and
# tests/cases/. The words of tests/fuzz/NAME.dict are used if it exists. The corpus and any failing
# input stay in build/fuzz/.
set -eu

top=$(cd "$(dirname "$0")/../.." && pwd)
name=${1:-}
if [ ! -f "$top/tests/fuzz/fuzz_$name.c" ]; then
    echo "usage: $0 NAME [SECONDS [SEED_FOLDER...]], for a harness tests/fuzz/fuzz_NAME.c" >&2
    exit 2
fi
seconds=${2:-600}
shift $(($# < 2 ? 1 : 2))
if [ $# -eq 0 ] && [ -d "$top/tests/fuzz/$name" ]; then
    set -- "$top/tests/fuzz/$name"
elif [ $# -eq 0 ]; then
    set -- "$top/data" "$top"/tests/cases/*/
fi
if [ -f "$top/tests/fuzz/$name.dict" ]; then
    set -- "-dict=$top/tests/fuzz/$name.dict" "$@"
fi

work=$top/build/fuzz
flags='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
mkdir -p "$work/corpus-$name"
[ -f "$top/configure" ] || make -C "$top" configure
[ -f "$work/GNUmakefile" ] || (cd "$work" && "$top/configure" --quiet CC=clang CFLAGS="$flags")
make -C "$work" libinternal.la
libraries=$(sed -n 's/^DEPENDENCY_LIBS = //p' "$work/GNUmakefile")

# shellcheck disable=SC2086 # both variables are lists of words
clang $flags -fsanitize=fuzzer -std=c11 -D_POSIX_C_SOURCE=200809L -DSOURCE_ROOT="\"$top\"" \
    -I"$top/include" -I"$top/src" -I"$top/tests" "$top/tests/fuzz/fuzz_$name.c" \
    "$work/.libs/libinternal.a" $libraries -o "$work/fuzz_$name"

OPENBLAS_NUM_THREADS=1 exec "$work/fuzz_$name" -max_total_time="$seconds" -max_len=4096 \
    -timeout=30 -print_final_stats=1 -artifact_prefix="$work/$name-" "$work/corpus-$name" "$@"
