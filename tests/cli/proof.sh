#!/bin/bash
# The exact proof: what it finds, what both of its checkers reject, and when it is tried.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

cases=$SOURCE_ROOT/tests/cases/exact

check_fractions() {
    python3 "$SOURCE_ROOT/tests/check_proof.py" "$1"
}

# lp OBJECTIVE ROW... [Bounds BOUND...]
lp() {
    printf 'Minimize\n %s\nSubject To\n' "$1"
    printf '%s\n' "${@:2}" End
}

# Leaves answer.json and proof.txt, which both checkers accept.
prove() {
    mnqp solve "$@" --proof-file proof.txt -o answer.json || true
    holds answer.json '.[0].proof == "exact"'
    exits 0 mnqp check "$1" answer.json
    has out ' exactly'
    exits 0 check_fractions proof.txt
}

# breaks PROBLEM FILTER REASON: mnqp check rejects the changed answer.
breaks() {
    jq -c "$2" answer.json >false.json
    exits 5 mnqp check "$1" false.json
    has out "$3"
}

# both_reject PROBLEM PROBLEM-EDIT PROOF-EDIT REASON FRACTIONS-REASON: the proof is for other data.
both_reject() {
    sed "$2" "$1" >changed.lp
    breaks changed.lp . "$4"
    fractions_break "$3" "$5"
}

fractions_break() {
    sed "$1" proof.txt >false.txt
    exits 1 check_fractions false.txt
    has err "^rejected: .*$2"
}

test_badly_scaled_models_get_their_true_answers() {
    local file outcome objective x
    while IFS='|' read -r file outcome objective x _; do
        if [[ $outcome =~ optimal|infeasible|unbounded ]]; then
            mnqp solve "$cases/$file" --format json >auto.json || true
            prove "$cases/$file" --duals shortest
            cat auto.json answer.json >both
            holds both "all(.status == \"$outcome\" and .proof == \"exact\")"
            [ -z "$x" ] || holds both "all([.x[]] == [$x] and .objective == $objective)"
        fi
    done < <(tr '\t' '|' <"$cases/expected.tsv")
}

test_the_truth_refutes_a_forged_numerical_answer() {
    exits 5 mnqp check "$cases/forged-tiny.lp" "$cases/forged-tiny.json"
    for name in shortest ray; do
        exits 5 mnqp check "$cases/forged-$name.lp" "$cases/forged-$name.json" --tolerance 1e-15
    done
}

test_every_sample_is_proved() {
    for problem in "$SOURCE_ROOT"/data/*.yaml; do
        prove "$problem" -q
    done
}

# x = (5/6, 1/3, 1/3, 0), with a face of dimension 1 on which cap is active.
optimum() {
    lp 'a + b + c + 2 d + [ 2 b^2 - 4 b * c + 2 c^2 ] / 2' 'sum: a + b + c + d >= 1.5' \
        'cap: 3 b <= 1' Bounds 'd <= 7'
}

test_each_condition_of_an_optimum_is_needed() {
    optimum >p.lp
    prove p.lp
    holds answer.json '.[0] | [.x[]] == [5/6, 1/3, 1/3, 0] and .dimension == 1'
    has proof.txt '^x 0 5/6$'
    both_reject p.lp 's/^d <= 7/a <= 0.8333333333333333/' 's/^column 0 0 inf/column 0 0 0.8333333333333333/' \
        'a bound is violated' 'not feasible'
    both_reject p.lp 's/2 d +/0.9999999999999999 d +/' 's/^column 3 0 7 2/column 3 0 7 0.9999999999999999/' \
        'column d: a multiplier belongs to no active bound' 'not optimal'
    both_reject p.lp 's/^ a + b/ 1.0000000000000002 a + b/' 's/^column 0 0 inf 1/&.0000000000000002/' \
        'exact proof fails|nearest double' 'not optimal'
    both_reject p.lp 's/2 c^2/1.999999999999999 c^2/' 's/^q 2 2 2/q 2 2 1.999999999999999/' \
        'not convex' 'not convex'
    both_reject p.lp 's/3 b <= 1/3 b <= 1.6/' 's/^row 1 -inf 1/&.6/' \
        'row cap: a multiplier belongs to no active bound' 'not the shortest'
    breaks p.lp '.options.near = {a: 1e-9}' 'nearest double'
    fractions_break 's/^column 0 0 inf 1 0/&.000000001/' 'not the shortest'
    breaks p.lp '.x.a = 0.8333333333333333' 'x at column a is stated as'
    fractions_break 's|^x 0 .*|x 0 0.8333333333333334|' 'not optimal'
    breaks p.lp '.objective = 1.5000000000000002' 'the objective is stated as'
    fractions_break 's|^objective .*|objective 1.5000000000000002|' 'objective'
    breaks p.lp '.row_duals.sum = 1.0000000000000002' 'the dual at row sum'
    fractions_break 's|^y 0 1|y 0 -1|' 'not optimal'
    breaks p.lp '.certificate.w.cap = 0' 'exact proof fails|nearest double'
    fractions_break '/^w 1/d' 'not the shortest'
    breaks p.lp '.certificate.v = {}' 'exact proof fails|nearest double'
    fractions_break '/^v /d' 'not the shortest'
    breaks p.lp '.norm += 1e-14' 'the norm is stated as'
    breaks p.lp '.unique = true' 'stated to be unique'
    breaks p.lp '.dimension = 2' 'dimension'
    breaks p.lp '.certificate.active = [{rows: {sum: "sideways"}}]' 'no known state'
    breaks p.lp '.certificate.active = [{}, {}, {}]' 'certificate.active'
}

test_each_condition_of_a_farkas_ray_is_needed() {
    lp 'a' 'low: 0.1 a + 0.2 b >= 0.30000000001' Bounds 'a <= 1' 'b <= 1' >p.lp
    prove p.lp
    both_reject p.lp 's/0.30000000001/0.3/' 's/0.30000000001/0.3/' 'not positive' 'no contradiction'
    both_reject p.lp '/^b <= 1/d' 's/^column 1 0 1/column 1 0 inf/' 'exact proof fails' 'no contradiction'
    breaks p.lp '.certificate.farkas_rows.low *= -1' 'exact proof fails'
    fractions_break 's/^y 0 /&-/' 'no contradiction'
    lp 'a' 'r: a >= 0' Bounds 'a >= 2' 'a <= 1' >crossed.lp
    mnqp solve many.qps -o answer.json
    sed 's/^BOUNDS/&\n LO bound PUMP 9\n UP bound PUMP 8/' many.qps >crossed.qps
    breaks crossed.qps . 'bounds that cross'
    prove crossed.lp
}

test_each_condition_of_an_unbounded_ray_is_needed() {
    lp '- a + [ 2 a^2 - 4 a * b + 2 b^2 ] / 2' 'gap: 0.1 a - 0.1 b >= 0.3' 'far: a + b >= 1' >p.lp
    prove p.lp
    both_reject p.lp 's/^far: a + b >= 1/far: a + b <= 1e15/' 's/^row 1 1 inf/row 1 -inf 1e15/' \
        'exact proof fails|nearest double' 'runs into a bound'
    both_reject p.lp 's/2 b^2/2.0000000000000004 b^2/' 's/^q 1 1 2/&.0000000000000004/' \
        'exact proof fails|nearest double' 'curves'
    both_reject p.lp 's/^ - a +/ - a + b +/' 's/^column 1 0 inf 0/column 1 0 inf 1/' \
        'does not improve' 'does not improve'
    both_reject p.lp 's/^far: a + b >= 1/far: a + b >= 1e15/' 's/^row 1 1 inf/row 1 1e15 inf/' \
        'exact proof fails|nearest double' 'not feasible'
}

test_the_shortest_duals_are_proved() {
    lp 'a' 'one: a >= 1' 'three: 3 a >= 3' >p.lp
    prove p.lp --duals shortest
    holds answer.json '.[0] | [.row_duals[]] == [0.1, 0.3] and .duals_unique == false'
    breaks p.lp '.row_duals = {one: 1, three: 0}' 'the dual at row one'
    breaks p.lp '.duals_unique = true' 'the duals are stated to be unique'
}

test_a_slack_is_a_fraction_of_the_true_objective() {
    lp '- a' 'third: 3 a <= 1' >p.lp
    prove p.lp --slack 0.3 --ranges
    holds answer.json '.[0] | .x.a == 7/30 and .objective == -7/30 and .best_objective == -1/3'
    has proof.txt '^row 1 -inf -7/30 '
    breaks p.lp '.objective = -0.23333333333333336' 'the objective is stated as'
}

test_a_conflict_keeps_the_exact_ray() {
    prove "$cases/clash-optimal.lp" --conflict
    holds answer.json '.[0].conflict | length == 2'
}

test_ranges_follow_a_repair() {
    mnqp solve "$cases/not-unique.lp" --ranges -o answer.json
    holds answer.json '.[0] | .proof == "exact" and .unique == false and .ranges.x == [0, 5]'
    mnqp solve "$cases/penalty-hides-cost.lp" --ranges -o answer.json
    holds answer.json '.[0] | .unique and [.ranges[]] == [[4, 4], [0, 0], [6, 6]]'
}

test_no_bit_depends_on_the_way() {
    mnqp generate transport --seed 3 -o p.qps
    prove p.qps
    mnqp convert p.qps p.lp
    { sed '/^Subject To/q' p.lp && sed '1,/^Subject To/d; /^Bounds\|^End/,$d' p.lp |
        awk '/:/ && NR > 1 { print "" } { printf "%s", $0 } END { print "" }' | tac &&
        sed -n '/^Bounds\|^End/,$p' p.lp; } >reversed.lp
    exits 0 mnqp check reversed.lp answer.json
    for way in 'reversed.lp' 'p.qps --kernels portable' 'p.qps --threads 2' 'p.qps --method ms' \
        'p.qps --engine glpk'; do
        # shellcheck disable=SC2086
        mnqp solve $way --proof exact -o other.json
        same "$(jq -c '.x, .objective' other.json)" "$(jq -c '.x, .objective' answer.json)"
    done
}

test_computed_numbers_keep_their_ties_unless_asked() {
    lp '0.3 a + 0.30000000000000004 b' 'sum: a + b >= 2' >p.lp
    mnqp solve p.lp -o answer.json
    holds answer.json '.[0] | .proof == "numerical" and (.x.a | near(1))'
    prove p.lp
    holds answer.json '.[0] | [.x[]] == [2, 0] and .unique and .options.digits == "exact"'
    exits 0 mnqp solve many.qps --proof numerical
    has out '^status +optimal \(certified numerically'
    lacks out '^exact'
    exits 0 mnqp solve many.qps
    has out '^status +optimal \(proved exactly'
}

test_a_typed_entry_is_no_dust_beside_a_large_one() {
    for entry in 1e-9 1.13687e-9; do
        lp '- a + b' "switch: $entry a - 1e7 b <= 0" 'cap: a + b <= 2e6' >p.lp
        mnqp solve p.lp --format json
        mnqp solve p.lp --format json --proof numerical
    done >out
    holds out 'map(.x.b > 0) == [true, true, false, false] and .[0].proof == "exact"'
}

test_a_range_is_added_as_a_decimal() {
    tie | sed 's/ a cost 1/ a cost -1/; s/ rhs sum 2/ rhs sum 0.1\nRANGES\n range sum 0.2/' >p.mps
    prove p.mps
    holds answer.json '.[0].x.a == 0.3'
}

test_a_computed_limit_makes_no_tie_of_written_costs() {
    lp 'x + 1.00000001 y + z' 'a: 0.99999999 x + y = 1' Bounds 'z <= 0.30000000000000004' >p.lp
    mnqp solve p.lp --format json >out
    holds out '.[0] | .unique and .x == {x: 0, y: 1, z: 0}'
}

test_what_a_ray_leaves_over_counts_against_a_finite_limit() {
    lp 'x + z' 'a: x - 1.00000001 y >= 1e-10' 'b: y - 0.99999999 x >= 0' \
        Bounds 'x <= 1e7' 'y <= 1e7' 'z <= 0.30000000000000004' >p.lp
    mnqp solve p.lp --format json --proof numerical >out || true
    holds out '.[0].status != "infeasible"'
}

test_a_q_that_is_indefinite_below_rounding_gets_a_warning() {
    lp '[ 1.00000001 x^2 + 2 x*y + 0.99999999 y^2 ]/2' Bounds 'x free' 'y free' >p.lp
    mnqp solve p.lp --format json >out 2>err
    holds out '.[0] | .proof == "numerical" and (.notes[0] | test("indefinite as it is written"))'
    grep -q 'warning.*indefinite' err
}

test_an_indefinite_q_is_refused_when_read_exactly() {
    for flag in '--proof=exact' '--digits=exact'; do
        exits 1 mnqp solve "$cases/saddle.lp" "$flag"
        has err 'not convex'
    done
}

# A polynomial of degree 5 on 40 points from 10 to 14, whose powers are rounded to 17 digits.
test_an_ill_conditioned_fit_is_rescued() {
    awk 'BEGIN { for (i = 0; i < 40; i++) { t = 10 + i / 9.7; row = "1"
        for (k = 1; k <= 5; k++) row = row sprintf(",%.17g", t ^ k)
        print row >"m.csv"; printf "%.17g\n", sin(3 * t) >"b.csv" } }'
    printf 'form: least-squares\nmatrix: {file: m.csv}\ntarget: {file: b.csv}\n' >fit.yaml
    prove fit.yaml
    mnqp solve fit.yaml --tolerance 1e-30 -o rescued.json
    same "$(jq -c '.proof, .x, .residual' rescued.json)" "$(jq -c '.proof, .x, .residual' answer.json)"
}

test_a_rescue_leaves_what_rounding_decides() {
    lp '0.3 a + 0.30000000000000004 b' 'sum: 3 a + 3 b >= 1' >p.lp
    exits 5 mnqp solve p.lp --tolerance 1e-30 -o answer.json
    holds answer.json '.[0] | .status == "inaccurate" and (has("proof") | not)
        and any(.notes[]; test("the last digits of the data decide"))'
}

# Each of so many variables adds ten digits to the denominator.
long_chain() {
    awk -v n="$1" 'BEGIN { print "Minimize\n x0\nSubject To\n x0 = 1"
        for (i = 1; i < n; i++) printf " 3.000000019 x%d - x%d = 1\n", i, i - 1; print "End" }'
}

test_the_time_limit_ends_the_proof() {
    long_chain 5000 >p.lp
    exits 0 mnqp solve p.lp -o answer.json
    holds answer.json '.[0].proof == "numerical"'
    exits 5 mnqp solve p.lp --time-limit "$(jq '.seconds.solve * 3 + 0.1' answer.json)" \
        --proof-file proof.txt -o answer.json
    holds answer.json '.[0] | .status == "limit" and (has("proof") | not)'
    [ ! -e proof.txt ]
}

test_numbers_too_long_for_memory_end_with_a_note() {
    (ulimit -v 100000 && mnqp --version) >/dev/null 2>&1 || return 0 # as under AddressSanitizer
    long_chain 5000 >p.lp
    (ulimit -v 100000 && exits 5 mnqp solve p.lp --proof exact)
    has out 'too long for the memory'
}

test_a_series_backs_off_from_proofs_that_take_long() {
    long_chain 1000 >p.lp
    { echo scenario,change,name,value && seq -f '%g,upper,x0,2' 7; } >table.csv
    mnqp solve p.lp --scenarios table.csv --format json >out
    holds out 'all(.proof == "numerical") and (map(.stages[] | select(.name == "exact")) | length == 2)'
}

test_wrong_usage() {
    exits 2 mnqp solve many.qps --proof exact --digits 6
    exits 2 mnqp solve many.qps --proof numerical --proof-file proof.txt
    exits 2 mnqp solve many.qps many.qps --proof-file proof.txt
    exits 2 mnqp solve many.qps --proof-file same -o same
    exits 2 mnqp solve many.qps --proof maybe
    exits 1 mnqp solve many.qps --proof-file many.qps
}

run_tests
