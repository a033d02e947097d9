#!/bin/bash
# Batches, --output-dir and --resume.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

mixed_batch() {
    infeasible >infeasible.mps
    unbounded >unbounded.mps
    echo nonsense >bad.mps
}

test_exit_code_is_an_error_or_the_highest() {
    mixed_batch
    exits 0 mnqp solve many.qps many.qps
    exits 4 mnqp solve infeasible.mps unbounded.mps many.qps
    exits 1 mnqp solve many.qps bad.mps unbounded.mps --jobs 2 --format json
    same "$(statuses out)" 'optimal error unbounded'
    holds out '.[1].message | test("bad.mps")'
    exits 5 mnqp solve many.qps many.qps --time-limit 0 --format json
    same "$(statuses out)" 'limit limit'
}

test_csv_is_one_table() {
    mixed_batch
    exits 1 mnqp solve bad.mps many.qps infeasible.mps --format csv
    same "$(cut -d , -f 4 out | paste -sd ' ')" 'status error optimal optimal optimal infeasible'
}

# The first problem arrives only after the second has been read, so both run at once.
test_records_keep_their_order() {
    mkfifo first second
    mnqp solve first second --jobs 2 --format json >out &
    infeasible >second
    cat many.qps >first
    ends_with 3 $!
    same "$(statuses out)" 'optimal infeasible'
}

# batch_with_signal SIGNAL CODE FLAG...: the signal hits the worker of the first of two problems.
batch_with_signal() {
    mkfifo stuck
    mnqp solve stuck many.qps --format json "${@:3}" >out 2>err &
    kill "-$1" "$(waiting_child $!)"
    ends_with "$2" $!
    rm stuck
}

test_a_crash_or_an_overrun_costs_one_record() {
    batch_with_signal KILL 1
    holds out 'map(.status) == ["error", "optimal"] and (.[0].message | test("Killed"))'
    batch_with_signal ALRM 5
    holds out 'map(.status) == ["limit", "optimal"] and (.[0].message | test("time limit"))'
    batch_with_signal KILL 1 --output-dir answers
    same "$(statuses answers/stuck.json answers/many.json)" 'error optimal'
}

test_a_signal_stops_the_whole_batch() {
    mkfifo stuck
    mnqp solve stuck many.qps --format json >out 2>err &
    waiting_child $! >/dev/null
    kill -INT $!
    ends_with 5 $!
    holds out 'map(.status) == ["limit", "limit"] and (.[1].message | test("before it started"))'
}

test_directory_gets_one_answer_for_each_problem() {
    mixed_batch
    gzip many.qps
    exits 1 mnqp solve many.qps.gz bad.mps infeasible.mps --output-dir new/answers --jobs 2
    lacks out .
    same "$(cd new/answers && echo *)" 'bad.json infeasible.json many.json'
    same "$(statuses new/answers/*)" 'error infeasible optimal'
    exits 0 mnqp check many.qps.gz new/answers/many.json
}

test_equal_names_do_not_collide() {
    mkdir a b together apart
    tie >a/p.mps
    infeasible >b/p.mps
    exits 3 mnqp solve a/p.mps b/p.mps --output-dir together
    exits 0 mnqp solve a/p.mps --output-dir apart
    exits 3 mnqp solve b/p.mps --output-dir apart
    for directory in together apart; do
        exits 3 mnqp solve b/p.mps a/p.mps --output-dir $directory --resume
        has err '2 skipped'
        same "$(jq -r .file $directory/* | sort | paste -sd ' ')" 'a/p.mps b/p.mps'
    done
}

test_directory_spares_inputs_and_foreign_files() {
    echo precious >many.json
    exits 0 mnqp solve many.qps --output-dir .
    same "$(cat many.json) $(statuses many-*.json)" 'precious optimal'
    mnqp solve many.qps --output-dir answers -q
    exits 1 mnqp solve many.qps --output-dir answers --near answers/many.json
    has err 'overwrite an input'
}

# resume_skips COUNT FLAG...
resume_skips() {
    exits 0 mnqp solve many.qps refers.yaml --output-dir answers --resume "${@:2}"
    has err " $1 skipped"
}

test_resume_redoes_only_what_changed() {
    make_referring_problem
    resume_skips 0
    inode=$(stat -c %i answers/many.json)
    touch many.qps
    resume_skips 2 --jobs 2 --time-limit 100
    same "$(stat -c %i answers/many.json)" "$inode"

    sed -i 's/HEAT      12/HEAT      13/' many.qps
    resume_skips 1
    holds answers/many.json '.[0].objective | near(98)'
    printf '2,2\n' >rows.csv
    resume_skips 1
    holds answers/refers.json '.[0].x.a | near(0.5)'
    truncate -s 20 answers/many.json
    resume_skips 1
    rm answers/refers.json
    resume_skips 1
    resume_skips 0 --tolerance 1e-8
}

test_resume_watches_the_near_file() {
    local solve=(mnqp solve many.qps --near wish.sol --output-dir answers --resume)
    for north in 1 2; do
        printf 'NORTH %d\nSOUTH %d\nPUMP 4\n' $north $((8 - north)) >wish.sol
        exits 0 "${solve[@]}"
        holds answers/many.json ".[0].x.NORTH | near($north)"
    done
    exits 0 "${solve[@]}"
    has err '1 skipped'
}

test_resume_retries_what_did_not_finish() {
    exits 5 mnqp solve many.qps --output-dir answers --time-limit 0
    exits 0 mnqp solve many.qps --output-dir answers --resume
    same "$(statuses answers/many.json)" optimal
}

# The recipes of docs/batches.md, on this machine alone.
recipe() {
    mkdir problems
    mv many.qps problems
    tie >problems/tie.qps
    recipe_from "$1"
}

test_gnu_parallel_recipe() {
    recipe 'GNU parallel over ssh'
    echo : >hosts
    HOME=$PWD bash -e recipe
    same "$(statuses answers.jsonl)" 'optimal optimal'
}

test_slurm_recipe() {
    recipe 'A Slurm job array'
    for task in 0 1 2; do
        SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=3 SLURM_CPUS_PER_TASK=2 bash -e recipe
    done
    same "$(statuses answers/*)" 'optimal optimal'
}

run_tests
