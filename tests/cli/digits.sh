#!/bin/bash
# Rounded data from the command line: what is said, what is recorded, and what check accepts.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"
cases=$SOURCE_ROOT/tests/cases/rounded

test_inferred_digits_are_told_and_can_be_turned_off() {
    exits 0 mnqp solve "$cases/gram-12-digits.yaml" --format json
    has err '12 digits.*rank 1.*--digits exact'
    holds out '.[0] | .options.digits == 12 and .dimension == 1 and (.x.a | near(98 / 37))'
    holds out '.[0].notes[0] | test("12 digits")'
    exits 1 mnqp solve "$cases/gram-12-digits.yaml" --digits exact
    has err 'not convex'
    sed 's/081633/081634/' "$cases/gram-12-digits.yaml" >definite.yaml
    exits 0 mnqp solve definite.yaml --format json --digits exact
    holds out '.[0] | .options.digits == "exact" and .unique and .certificate.nearby == null'
}

test_the_flag_overrides_the_key() {
    (cat "$cases/balance-infeasible.yaml" && echo 'digits: 11') >p.yaml
    exits 0 mnqp solve p.yaml
    exits 3 mnqp solve p.yaml --digits exact
    mnqp convert p.yaml --format yaml >copy.yaml
    has copy.yaml '^digits: 11$'
    exits 1 mnqp convert p.yaml --format qps
    for bad in 2 18 6.5 many; do
        exits 2 mnqp solve p.yaml --digits $bad
    done
    echo 'digits: few' | cat "$cases/gram-saddle.yaml" - >bad.yaml
    exits 1 mnqp solve bad.yaml
    has err 'bad.yaml:5:.*digits'
}

test_the_digits_that_a_note_names_change_the_status() {
    for name in balance-infeasible fit-unbounded; do
        mnqp solve "$cases/$name.yaml" --format json >literal.json || true
        digits=$(jq -r '.notes[0] | capture("--digits (?<n>[0-9]+)").n' literal.json)
        exits 0 mnqp solve "$cases/$name.yaml" --digits "$digits"
    done
    infeasible >clear.mps
    exits 3 mnqp solve clear.mps --format json
    holds out '.[0].notes == []'
    exits 3 mnqp solve clear.mps --digits 6
}

# rejected PROBLEM FILTER WORDS: the answer in answer.json, changed by the filter.
rejected() {
    jq -c "$2" answer.json >changed.json
    exits 5 mnqp check "$1" changed.json
    has out "$3"
}

test_check_holds_an_answer_to_its_digits() {
    problem=$cases/gram-12-digits.yaml
    mnqp solve "$problem" -q -o answer.json
    exits 0 mnqp check "$problem" answer.json
    has out 'rounding to 12 digits'
    rejected "$problem" 'del(.options.digits)' 'records no digits'
    rejected "$problem" '.options.digits = 15' 'than its rounding explains'
    rejected "$problem" '.options.digits = 1' 'options.digits'
    rejected "$problem" 'del(.certificate.nearby.cost)' 'does not fit'
    rejected "$problem" '.certificate.nearby.factor[].a *= 1.0000001' 'factor differs'
    rejected "$problem" '.certificate.nearby.factor.more = {a: 1e-200}' 'factor differs'
    sed 's/-4,/-4.000001,/' "$problem" >other.yaml
    rejected other.yaml '.certificate.nearby.cost.a //= -4' 'cost is moved'

    problem=$cases/balance-infeasible.yaml
    mnqp solve "$problem" --digits 11 -o answer.json
    exits 0 mnqp check "$problem" answer.json
    rejected "$problem" '.options.digits = 15' 'limit is moved'

    printf 'variables: 2\nconstraints: [{linear: 1, equals: 1}]\n' >line.yaml
    mnqp solve line.yaml --digits 9 -o answer.json
    rejected line.yaml '.status = "infeasible" | .certificate.crossed_row = "r1" |
        .certificate.nearby.row_lower.r1 = 1.000000001' 'do not cross'
}

test_a_fit_reports_its_residual() {
    problem=$SOURCE_ROOT/data/least-squares.yaml
    mnqp solve "$problem" -o answer.json
    holds answer.json '.[0] | (.residual | near(2)) and (.x.base | near(6)) and (.x.west | near(0))'
    exits 0 mnqp check "$problem" answer.json
    exits 0 mnqp solve "$problem"
    has out '^residual +2$'
    printf 'slope,level\n1,1\n2,1\n3,1\n' >m.csv
    printf 'form: least-squares\nmatrix: {file: m.csv}\ntarget: [3, 5, 7]\n' >fit.yaml
    exits 0 mnqp solve fit.yaml --format json
    holds out '.[0].x | (.slope | near(2)) and (.level | near(1))'
}

run_tests
