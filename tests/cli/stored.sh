#!/bin/bash
# What release 0.1.0 wrote in format 1, a problem and its answer for each name, must still open.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

test_stored_answers_are_verified() {
    for answer in "$SOURCE_ROOT"/tests/cases/format-1/*.json; do
        exits 0 mnqp check "${answer%.json}.yaml" "$answer"
    done
}

test_stored_problems_open_whole() {
    for problem in "$SOURCE_ROOT"/tests/cases/format-1/*.yaml; do
        mnqp convert "$problem" --format yaml | cmp - "$problem"
        mnqp solve "$problem" --digits exact --format json -q >new.json || true
        cat "${problem%.yaml}.json" new.json >both
        holds both '.[0].status == .[1].status and .[0].unique == .[1].unique'
    done
}

run_tests
