#!/bin/bash
# Pipes, terminals and signals.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

test_generate_solve_and_check_join_up() {
    mnqp generate transport --seed 7 --sources 4 --sinks=5 --answer known.json |
        tee problem.qps | mnqp solve - --format json >answer.json
    cat known.json answer.json >both
    holds both '[.[].x | [.[]]] | transpose | length > 0 and all(.[0] - .[1] | near(0))'
    mnqp solve problem.qps --format json | mnqp check problem.qps - >out
    has out '^verified'
}

test_compressed_input_is_known_by_its_content() {
    for tool in gzip bzip2 xz zstd; do
        $tool -c many.qps >packed
        exits 0 mnqp solve - <packed
        has out '^objective +88$'
        head -c -9 packed >short
        exits 1 mnqp solve short
    done
}

test_the_same_input_gives_the_same_bytes() {
    mnqp generate figure1 --planted --n 30 -o problem.qps
    for threads in 1 2; do
        for run in 1 2; do
            mnqp solve problem.qps --threads $threads --format json | without_timings >"run$run"
        done
        cmp run1 run2
    done
}

test_a_closed_pipe_ends_the_program_quietly() {
    mkfifo problem answer
    (trap '' PIPE && exec mnqp solve problem >answer 2>err) &
    : <answer
    cat many.qps >problem
    ends_with 141 $!
    lacks err .
}

test_only_a_terminal_gets_a_progress_line() {
    local slow='(sleep 1.5; cat many.qps) | mnqp solve - -o /dev/null'
    script -qec "$slow" /dev/null >terminal </dev/null &
    script -qec "$slow -q" /dev/null >quiet </dev/null &
    sh -c "$slow" 2>&1 | cat >pipe
    wait
    has terminal ' s, .*iteration'
    lacks quiet .
    lacks pipe .
}

test_a_signal_gives_the_best_point() {
    mnqp generate figure2 --n 200 --planted -o problem.qps
    for signal in INT TERM; do
        close_gate
        mnqp solve problem.qps -v --format json >out 2>gate &
        solver=$!
        eventually is_waiting $solver
        kill -$signal $solver
        open_gate
        ends_with 5 $solver
        remove_gate
        holds out '.[0] | .status == "limit" and (.x | length) == 400'
    done
}

test_a_signal_ends_a_wait_for_input() {
    mkfifo silent
    mnqp solve silent --format json >out 2>err &
    eventually is_waiting $!
    kill -TERM $!
    ends_with 5 $!
    same "$(statuses out)" limit
}

test_no_thread_starts_unless_asked_for() {
    mkfifo problem
    mnqp solve problem >out &
    eventually is_waiting $!
    threads=$(ps -o nlwp= -p $!)
    cat many.qps >problem
    ends_with 0 $!
    # A shared OpenBLAS starts its threads before the program has any say.
    ldd "$MNQP" | grep -q openblas || same $((threads)) 1
}

run_tests
