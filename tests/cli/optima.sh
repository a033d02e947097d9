#!/bin/bash
# Ranges, the slack, shortest duals and conflicts.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

plants=$SOURCE_ROOT/data/two-plants.yaml
overbooked=$SOURCE_ROOT/data/overbooked.yaml

# rejects PROBLEM ANSWER FILTER PATTERN: check refuses the answer once the filter has changed it.
rejects() {
    jq -c "$3" "$2" >changed.json
    exits 5 mnqp check "$1" changed.json
    has out "$4"
}

test_rows_have_values() {
    mnqp solve many.qps -o answer.json
    holds answer.json '.[0] | .row_values == {HEAT: 12} and (has("ranges") | not)'
}

test_ranges_in_every_format() {
    mnqp solve many.qps --ranges -o answer.json --plot ranges.svg
    holds answer.json '.[0].ranges == {NORTH: [1, 3], SOUTH: [5, 7], PUMP: [4, 4]}'
    exits 0 mnqp check many.qps answer.json
    has out 'the ranges are not verified'
    has ranges.svg '2 of 3 variables can vary'
    has ranges.svg '>5 to 7<'
    exits 0 mnqp solve many.qps --ranges
    has out '^NORTH +1 +3 +3$'
    exits 0 mnqp solve many.qps --ranges-of SOUTH --format csv
    same "$(cut -d, -f1,7- out | paste -sd ' ')" 'name,least,greatest NORTH,, SOUTH,5,7 PUMP,,'
    mv out ranges.csv
    exits 0 mnqp solve many.qps --near ranges.csv
    exits 2 mnqp solve many.qps --ranges --format sol
}

test_a_range_without_a_limit() {
    printf 'variables: [a, "b[1,2]"]\nconstraints: [{linear: [1, -1], lower: 1}]\nbounds: {lower: 0}\n' >open.yaml
    exits 0 mnqp solve open.yaml --ranges-of 'b[1,2], a' --format json --plot open.svg
    holds out '.[0].ranges == {a: [1, null], "b[1,2]": [0, null]}'
    has open.svg '>1 to inf<'
    exits 0 mnqp solve open.yaml --ranges --format csv
    has out '^a,.*,1,inf$'
    exits 1 mnqp solve open.yaml --ranges-of a,c
    has err "'c', which is no variable"
}

test_a_batch_with_ranges_is_one_table() {
    infeasible >none.qps
    exits 1 mnqp solve missing.qps many.qps none.qps --ranges --format csv
    same "$(awk -F, '{ print NF }' out | sort -u)" 8
}

test_resume_knows_the_new_options() {
    mnqp solve many.qps --output-dir answers -q
    mnqp solve many.qps --output-dir answers --resume --ranges -q
    holds answers/many.json '.[0].ranges.NORTH == [1, 3]'
}

test_slack_widens_the_answer_and_the_ranges() {
    tie | sed 's/^ENDATA/BOUNDS\n LO bound a -1\n&/; s/a cost 1/a cost 2/' >lp.qps
    mnqp solve lp.qps --slack 0.5 --ranges -o answer.json
    holds answer.json '.[0] | .status == "optimal" and .options.slack == 0.5 and .best_objective == 1
        and (.objective | near(1.5)) and (.x.a | near(-0.5)) and (.x.b | near(2.5))
        and .ranges == {a: [-1, -0.5], b: [2.5, 3.5]} and .row_duals == {sum: 1}'
    exits 0 mnqp check lp.qps answer.json
    has out 'within the fraction 0.5 of the best objective'
    rejects lp.qps answer.json '.options.slack = 0.6' 'not the solution of its own active sets'
    rejects lp.qps answer.json '.options.slack = 0.4' 'primal feasibility fails at row objective'
    rejects lp.qps answer.json '.options.slack = 0' "'certificate.v' is missing"
    rejects lp.qps answer.json '.best_objective = 2' 'best objective'
    rejects lp.qps answer.json '.objective = 1' 'the objective is stated as 1'
    rejects lp.qps answer.json '.row_duals.sum = 2' 'dual feasibility'
    mnqp solve lp.qps -o plain.json
    rejects lp.qps plain.json '.options.slack = 0.5 | .best_objective = 1' 'not one for a slack'
}

test_slack_of_a_maximum_with_a_constant() {
    printf 'sense: maximize\nvariables: [a]\nobjective: {linear: 1, constant: 10}\nbounds: {upper: 10}\n' >max.yaml
    for digits in auto 6; do
        mnqp solve max.yaml --slack 0.1 --digits "$digits" -o answer.json
        holds answer.json '.[0] | (.x.a | near(8)) and (.objective | near(18))'
        mnqp check max.yaml answer.json >out
    done
}

test_slack_is_refused_for_a_qp_and_keeps_other_statuses() {
    exits 2 mnqp solve many.qps --slack 0.1
    has err 'slack is for linear programs'
    exits 2 mnqp solve many.qps --slack -1
    infeasible | exits 3 mnqp solve - --slack 0.1
    unbounded | exits 4 mnqp solve - --slack 0.1
    tie | sed 's/sum 2/sum 0/' >zero.qps
    mnqp solve zero.qps --slack 0.1 -o zero.json
    holds zero.json '.[0].best_objective == 0'
    mnqp check zero.qps zero.json >out
}

test_shortest_duals() {
    mnqp solve "$plants" --duals shortest -o answer.json
    holds answer.json '.[0] | .row_duals == {mill: 0, dock: 0, east: 2, west: 3}
        and .column_duals.bought == 7 and .duals_shortest and .duals_unique == false'
    mnqp check "$plants" answer.json >out
    rejects "$plants" answer.json '.row_duals.east = 1' 'dual feasibility'
    rejects "$plants" answer.json '.certificate.duals.row_duals.east = 100' 'dual feasibility'
    exits 0 mnqp solve many.qps --duals shortest
    has out '^duals +unique$'
    has out '^HEAT +12 +10$'
    mnqp solve "$plants" --duals shortest --slack 0.1 --ranges --format json | mnqp check "$plants" - >out
}

test_conflict() {
    exits 3 mnqp solve "$overbooked" --conflict -o answer.json
    holds answer.json '.[0] | .conflict_minimal and [.conflict[] | "\(.kind) \(.name) \(.side)"] ==
        ["row hours upper", "row seats lower", "column tables lower", "column stools lower"]'
    mnqp check "$overbooked" answer.json >out
    rejects "$overbooked" answer.json 'del(.conflict[1])' 'lacks a limit of row seats'
    rejects "$overbooked" answer.json '.conflict[0].side = "lower"' 'lacks a limit of row hours'
    exits 3 mnqp solve "$overbooked" --conflict
    has out '^  hours: 2 chairs \+ 5 tables \+ stools <= 80$'
    has out '^  tables >= 8$'
    exits 0 mnqp solve many.qps --conflict --format json
    holds out '.[0] | has("conflict") | not'
}

test_crossed_bounds_are_a_conflict() {
    tie | sed 's/^ENDATA/BOUNDS\n LO bound a 2\n UP bound a 1\n&/' >crossed.qps
    exits 3 mnqp solve crossed.qps --conflict -o answer.json
    holds answer.json '[.[0].conflict[] | .name + .side] == ["alower", "aupper"]'
    mnqp check crossed.qps answer.json >out
    rejects crossed.qps answer.json 'del(.conflict[0])' 'lacks a limit of column a'
}

run_tests
