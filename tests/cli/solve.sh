#!/bin/bash
# One problem: statuses, formats, flags and wrong usage.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

test_json_holds_the_whole_answer() {
    exits 0 mnqp solve many.qps --format=json
    same "$(wc -l <out) $(wc -c <err)" '1 0'
    holds out '.[0] | .format == 1 and .name == "many-optima" and .file == "many.qps" and
        .status == "optimal" and .unique == false and (.objective | near(88)) and
        (.norm | near(50 | sqrt)) and (.x | keys_unsorted) == ["NORTH", "SOUTH", "PUMP"] and
        (.x.NORTH | near(3)) and (.x.SOUTH | near(5)) and (.row_duals.HEAT | near(10)) and
        (.certificate | has("v") and has("w") and has("s")) and .options.tolerance == 1e-9 and
        (.residuals | length == 4 and all(. <= 1e-9)) and (.stages | length > 0)'
}

test_text_csv_and_sol_name_the_solution() {
    exits 0 mnqp solve many.qps
    has out '^status +optimal'
    has out '^objective +88$'
    has out '^unique +no'
    has out '^SOUTH +5$'
    exits 0 mnqp solve many.qps --format csv
    same "$(awk -F , '$1 == "SOUTH" { printf "%g %s", $2, $4 }' out)" '5 optimal'
    exits 0 mnqp solve many.qps --format sol
    same "$(awk '!/^#/ { printf "%s=%g ", $1, $2 }' out)" 'NORTH=3 SOUTH=5 PUMP=4 '
}

test_each_status_has_its_exit_code() {
    exits 3 mnqp solve - --format json < <(infeasible)
    holds out '.[0] | .status == "infeasible" and .certificate.farkas_rows.sum > 0'
    exits 4 mnqp solve - --format json < <(unbounded)
    holds out '.[0] | .status == "unbounded" and .certificate.ray.a > 0'
    exits 5 mnqp solve many.qps --time-limit 0 --format json
    same "$(statuses out)" limit
    exits 1 mnqp solve absent.qps --format json
    holds out '.[0] | .status == "error" and (.message | test("absent.qps"))'
    has err 'absent.qps.*No such file'
    exits 1 mnqp solve absent.qps
    same "$(cat out)" ''
}

test_a_named_method_runs_alone() {
    tie >tie.mps
    for method in an tr ms kqq; do
        exits 0 mnqp solve tie.mps --method $method --format json
        holds out ".[0] | (.x.a | near(1)) and .options.method == \"$method\" and
            ([.stages[].name | select(IN(\"an\", \"tr\", \"ms\", \"kqq\"))] | unique) == [\"$method\"]"
    done
}

test_constants_of_the_methods_are_flags() {
    tie >tie.mps
    exits 0 mnqp solve tie.mps --method an --an-rho 2 --an-delta 1e-6 --an-line-search armijo
    # With this weight the regularised point is far from any optimum.
    exits 5 mnqp solve many.qps --method tr --tr-weights 10 --format json
    holds out '.[0] | .status == "inaccurate" and .objective > 88.1'
}

test_what_does_not_apply_is_refused() {
    exits 2 mnqp solve many.qps --method kqq
    exits 1 mnqp solve many.qps --engine parametric
    has err 'definite|strictly'
    exits 1 mnqp solve many.qps --engine bundle
}

test_near_and_weights_take_every_answer_format() {
    printf 'NORTH 2\nSOUTH 6\nPUMP 0\n' >wish.sol
    for format in json csv sol; do
        mnqp solve many.qps --near wish.sol -o plan.$format
        exits 0 mnqp solve many.qps --near plan.$format --format json
        holds out '.[0] | (.x.NORTH | near(2)) and (.norm | near(0))'
    done
    printf 'NORTH 3\nSOUTH 1\nPUMP 1\n' >weights.sol
    exits 0 mnqp solve many.qps --weights weights.sol --format json
    holds out '.[0] | (.x.NORTH | near(2)) and .options.weights == {"NORTH": 3}'
}

test_relax_drops_integrality() {
    tie | sed 's/^ENDATA/BOUNDS\n UI bound a 5\n&/' >integer.mps
    exits 1 mnqp solve integer.mps
    exits 0 mnqp solve integer.mps --relax -o answer.json
    exits 0 mnqp check integer.mps answer.json
}

test_log_and_warnings_go_to_standard_error() {
    exits 0 mnqp solve many.qps -v --format json
    has err .
    same "$(statuses out)" optimal
    tie | sed 's/^ENDATA/BOUNDS\n UP bound a -1\n&/' >warned.mps
    exits 0 mnqp solve warned.mps
    has err '^mnqp: warning: '
    exits 0 mnqp solve warned.mps -q
    lacks err .
}

test_wrong_usage_is_exit_2() {
    local words
    while read -ra words; do
        exits 2 mnqp "${words[@]}" </dev/null
        has err .
        lacks out .
    done <<'END'

resolve many.qps
solve
solve many.qps --tol 1e-6
solve many.qps --tolerance
solve many.qps --tolerance nan
solve many.qps --method simplex
solve many.qps --format xml
solve many.qps --jobs 0
solve many.qps --threads 1.5
solve many.qps --relax=no
solve many.qps --resume
solve many.qps -o a --output-dir b
solve many.qps -o --relax
solve many.qps -v -q
solve many.qps many.qps --near -
solve - -
check many.qps
check - -
compare many.qps --methods an,,tr
compare many.qps --methods an,an
compare many.qps --format sol
convert many.qps many.nl
generate nothing
generate transport --colour red
generate transport --seed -1
END
}

test_a_file_may_be_named_like_a_flag() {
    mv many.qps ./--relax
    exits 0 mnqp solve -- --relax
}

test_help_manual_and_completion_agree() {
    exits 0 mnqp --version
    has out '^mnqp [0-9]+\.[0-9]+\.[0-9]+$'
    # shellcheck source=src/cli/mnqp.bash
    . "$SOURCE_ROOT/src/cli/mnqp.bash"
    sed 's/\\-/-/g' "$SOURCE_ROOT/man/mnqp.1" >manual
    COMP_CWORD=2
    for command in solve compare check convert generate info; do
        exits 0 mnqp $command --help
        COMP_WORDS=(mnqp "$command" --)
        _mnqp
        same "${#COMPREPLY[@]}" "$(grep -c '^  -' out)"
        for flag in "${COMPREPLY[@]}"; do
            has manual "$flag\\b"
        done
    done
    COMP_WORDS=(mnqp generate tr)
    _mnqp
    same "${COMPREPLY[*]}" transport
}

run_tests
