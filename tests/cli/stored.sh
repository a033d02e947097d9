#!/bin/bash
# What release 0.1.0 wrote in format 1, a problem and its answer for each name, must still open.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

# That release certified this one at a saddle: read exactly, its Q is indefinite.
saddle=gram-12-digits

test_stored_answers_are_verified() {
    for answer in "$SOURCE_ROOT"/tests/cases/format-1/*.json; do
        if [[ $answer == */$saddle.json ]]; then
            exits 5 mnqp check "${answer%.json}.yaml" "$answer"
            has out 'not convex'
        else
            exits 0 mnqp check "${answer%.json}.yaml" "$answer"
        fi
    done
}

test_stored_problems_open_whole() {
    for problem in "$SOURCE_ROOT"/tests/cases/format-1/*.yaml; do
        mnqp convert "$problem" --format yaml | cmp - "$problem"
        [[ $problem != */$saddle.yaml ]] || continue
        mnqp solve "$problem" --digits exact --format json -q >new.json || true
        cat "${problem%.yaml}.json" new.json >both
        holds both '.[0].status == .[1].status and .[0].unique == .[1].unique'
    done
}

# same_answers STORED: the records in the file out have its scenarios, statuses and points.
same_answers() {
    local gist='[.scenario, .changes, .status, (.x // {} | map_values(. * 1e9 | round + 0))]'
    same "$(jq -c "$gist" out)" "$(jq -c "$gist" "$1")"
}

tables=$SOURCE_ROOT/tests/cases/format-1-tables

test_stored_scenarios_are_verified_and_solved_alike() {
    for answers in "$tables"/*.jsonl; do
        exits 0 mnqp check "$tables/model.yaml" "$answers" --scenarios "${answers%.jsonl}.csv"
        mnqp solve "$tables/model.yaml" --scenarios "${answers%.jsonl}.csv" --format json -q >out || true
        same_answers "$answers"
    done
}

test_stored_fits_are_verified_and_solved_alike() {
    for answer in "$tables"/*.json; do
        exits 0 mnqp check "${answer%.json}.yaml" "$answer"
        exits 0 mnqp solve "${answer%.json}.yaml" --format json
        same_answers "$answer"
    done
}

run_tests
