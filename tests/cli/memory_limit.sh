#!/bin/bash
# Under a limit on its address space the program solves, or says that memory is short.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

# AddressSanitizer reserves terabytes, so it cannot start under any such limit.
(ulimit -v 4000000 && "$MNQP" --version) >/dev/null 2>&1 || exit 77

# limited MEGABYTES ARGUMENT...: OpenBLAS's wait is a busy one, which the limit on CPU time ends.
limited() (
    ulimit -v $(($1 * 1024)) -t 60
    exec mnqp "${@:2}"
)

# From too little for OpenBLAS's buffer to enough for everything.
solves_or_says_so() {
    local megabytes code codes=
    for megabytes in 120 160 200 240 280 320 360 400 600; do
        code=0
        limited "$megabytes" "$@" >out 2>err || code=$?
        [ $code -eq 0 ] || has err 'out of memory'
        codes+=$code
    done
    [[ $codes =~ ^1+0+$ ]] || fail "exit statuses $codes: $*"
}

test_a_sparse_problem_needs_no_buffer() {
    exits 0 limited 120 solve many.qps
    has out '^objective +88$'
}

test_a_dense_factor() {
    mnqp generate figure1 --m 100 --n 100 -o dense.qps
    solves_or_says_so solve dense.qps
    has out '^status +optimal'
}

test_the_parametric_engine() {
    solves_or_says_so solve --engine parametric "$SOURCE_ROOT/data/parametric.yaml"
}

test_the_checks_of_a_form() {
    solves_or_says_so solve "$SOURCE_ROOT/data/bundle.yaml"
    solves_or_says_so solve "$SOURCE_ROOT/data/portfolio-rounded.yaml"
}

test_a_generator() {
    solves_or_says_so generate bundle
}

test_threads_need_little_room() {
    mnqp generate figure1 --m 100 --n 100 -o dense.qps
    solves_or_says_so solve --threads 8 dense.qps
    has out '^status +optimal'
}

run_tests
