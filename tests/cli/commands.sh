#!/bin/bash
# compare, check, convert, generate and info.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

test_compare_gives_a_row_for_each_method() {
    tie >tie.mps
    exits 0 mnqp compare many.qps tie.mps --format json --jobs 2
    holds out 'map(.method) == ["an", "tr", "ms", "an", "tr", "ms", "kqq"] and
        all(.status == "optimal" and .distance < 1e-6 and .kkt_residual <= 1e-9 and
            .peak_megabytes > 1 and .first_optimum_seconds <= .seconds) and
        (.[0] | (.objective | near(88)) and .first_optimum_iterations > 0)'
    exits 0 mnqp compare - --methods ms,auto --format csv <many.qps
    same "$(cut -d , -f 3,4 out | paste -sd ' ')" 'method,status ms,optimal auto,optimal'
    exits 0 mnqp compare many.qps
    has out '^an +optimal +88 +7.07106'
}

test_compare_measures_from_the_certified_answer() {
    mnqp solve many.qps --method tr --tr-weights 10 -o rough.json || true
    exits 0 mnqp compare many.qps --methods tr --tr-weights 10 --format json
    cat rough.json >>out
    holds out '.[0].status == "inaccurate" and .[0].distance > 0.01 and (.[0].distance -
        (.[1].x | (pow(.NORTH - 3; 2) + pow(.SOUTH - 5; 2) + pow(.PUMP - 4; 2)) / 50 | sqrt) |
        near(0))'
}

test_compare_survives_a_failure() {
    exits 0 mnqp compare many.qps --methods kqq,an --format json
    same "$(statuses out)" 'error optimal'
    exits 1 mnqp compare absent.qps many.qps --methods an --format json
    same "$(statuses out)" 'error optimal'

    close_gate
    mnqp compare many.qps --methods an,ms -v --format json >out 2>gate &
    comparer=$!
    kill -KILL "$(waiting_child "$(waiting_child $comparer)")"
    open_gate
    ends_with 0 $comparer
    remove_gate
    holds out 'map(.status) == ["error", "optimal"] and (.[0].message | test("Killed"))'
}

count_lines() {
    xmllint --xpath 'count(//*[local-name() = "polyline"])' "$1"
}

test_compare_plots() {
    mnqp generate figure2 --n 50 --planted -o planted.qps
    exits 0 mnqp compare planted.qps --plot one.svg
    has one.svg 'Convergence on planted.qps'
    test "$(count_lines one.svg)" -ge 6
    exits 1 mnqp compare planted.qps many.qps absent.qps --plot several.svg
    has several.svg 'ms: 2 of 3'
    same "$(count_lines several.svg)" 3
    exits 1 mnqp compare absent.qps --plot none.svg
    same "$(count_lines none.svg)" 0
    lacks <(cat ./*.svg) '\b(nan|inf)\b'
}

# rejects PROBLEM FILTER: the answer holds, but not once the filter has changed it.
rejects() {
    mnqp solve "$1" -o answer.json || true
    exits 0 mnqp check "$1" answer.json
    jq -c "$2" answer.json >false.json
    exits 5 mnqp check "$1" false.json
    has out '^rejected: .'
}

test_check_rejects_false_claims() {
    rejects many.qps '.x.NORTH = 2 | .x.SOUTH = 6 | .norm = (56 | sqrt)'
    rejects many.qps '.x.PUMP -= 0.001'
    rejects many.qps '.objective = 87'
    rejects many.qps '.status = "limit"'
    unbounded >unbounded.mps
    rejects unbounded.mps '.certificate.ray = {b: 1}'
    infeasible >infeasible.mps
    rejects infeasible.mps '.certificate.farkas_rows.sum *= -1'
    exits 1 mnqp check many.qps absent.json
}

test_convert_keeps_every_bit() {
    mnqp generate figure1 --n 6 --m 2 --planted -o first.qps
    mnqp convert first.qps second.yaml
    mnqp convert second.yaml | cmp - first.qps
    mnqp convert - --format yaml <first.qps | cmp - second.yaml
}

test_convert_refuses_what_qps_cannot_hold() {
    printf 'variables: [a]\nnorm: {near: 1}\n' >near.yaml
    echo old >near.qps
    exits 1 mnqp convert near.yaml -o near.qps
    has err 'near|norm'
    same "$(cat near.qps)" old
}

test_generate_is_seeded() {
    for family in figure1 figure2 transport portfolio bundle; do
        mnqp generate $family --seed 3 >first
        mnqp generate $family --seed 3 | cmp - first
        mnqp generate $family --seed 4 >other
        exits 1 cmp -s first other
        exits 0 mnqp info first
    done
}

test_info_counts_and_judges_convexity() {
    exits 0 mnqp info many.qps --format json
    holds out '.[0] | .columns == 3 and .two_sided_columns == 2 and .one_sided_rows == 1 and
        .a_nonzeros == 3 and .q_nonzeros == 4 and .cost_min == 2 and .cost_max == 10 and
        .bound_min == 3 and .rhs_max == 12 and .convexity == "convex"'
    sed 's/NORTH     SOUTH     1/NORTH     SOUTH     3/' many.qps >saddle.qps
    exits 0 mnqp info saddle.qps
    has out 'not convex.*-2'
    exits 1 mnqp info absent.qps many.qps --format json
    same "$(statuses out)" 'error read'
}

run_tests
