#!/bin/bash
# How a file is read, what the report says of that, and signals meanwhile.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

test_overrides_are_recorded_and_checked() {
    tie | sed 's/rhs sum 2/& cost 100/; s/^ENDATA/BOUNDS\n UP bound a 3\n UP bound b 4\n&/' >p.mps
    exits 0 mnqp solve p.mps --sense max --constant-sign plus -o answer.json
    holds answer.json '.[0] | (.objective | near(107)) and .options.sense == "max"'
    exits 0 mnqp check p.mps answer.json
    has out 'maximised.*sign plus'
    for change in 'del(.options.sense)' 'del(.options.constant_sign)' '.options.sense = 1'; do
        jq -c "$change" answer.json >changed.json
        exits 5 mnqp check p.mps changed.json
    done
    mnqp solve p.mps --format json | jq -c 'del(.options.sense, .options.constant_sign)' >old.json
    exits 0 mnqp check p.mps old.json
    mnqp convert p.mps --sense max --constant-sign plus | mnqp solve - >out
    has out '^objective +107$'
    exits 2 mnqp solve p.mps --sense up
}

test_a_resumed_batch_notices_another_sense() {
    tie >p.mps
    exits 0 mnqp solve p.mps --output-dir answers
    exits 4 mnqp solve p.mps --output-dir answers --resume --sense max
}

test_yaml_keeps_its_own_sense_in_any_case() {
    printf 'variables: [a]\nsense: MAXIMIZE\nobjective: {linear: 1}\nbounds: {upper: 4}\n' >p.yaml
    exits 0 mnqp solve p.yaml --sense max
    has out '^objective +4$'
    exits 1 mnqp solve p.yaml --sense min
    has err "key 'sense'"
}

test_a_name_may_begin_with_a_colon() {
    printf 'name : ":odd"\nvariables: [a]\n' | mnqp convert - --format qps >p.qps
    exits 0 mnqp solve p.qps --format json
    holds out '.[0].name == ":odd"'
}

test_windows_1252_is_read_and_named() {
    printf 'year,\x8cuvre \x80,b\n2001,0.1,0.2\n2002,0.1,0.4\n' >r.csv
    printf '# r\n# \x80\nform: portfolio\nreturns: r.csv\n' >p.yaml
    exits 0 mnqp solve p.yaml --format json
    holds out '.[0].x["\u0152uvre \u20ac"] | near(1)'
    has err 'p.yaml:2: .*Windows-1252'
    has err 'r.csv:1: .*Windows-1252'
}

test_surrogate_pairs_are_one_character_only_in_double_quotes() {
    printf '%s' '{"variables": ["\ud842\udfb7", "\\ud842\\udfb7"]}' >p.json
    exits 0 mnqp solve p.json --format json
    holds out '.[0].x | keys_unsorted | map(length) == [1, 12]'
    printf '%s\n' "variables: ['\\ud842\\udfb7']" >p.yaml
    exits 0 mnqp solve p.yaml --format json
    holds out '.[0].x | keys | map(length) == [12]'
    printf '%s\n' "variables: [\"\\ud842\\udfb7\", '\\ud842\\udfb7']" >p.yaml
    exits 1 mnqp solve p.yaml
}

# The weights are 11/19 and 8/19, the return is 1.1/19 and the variance 0.12/19.
test_a_portfolio_reports_its_data_return_and_volatility() {
    printf 'Date,A,B\n2021-01,,\n2021-02,0.1,0.2\n2021-03,-0.1,0.1\n2021-04,0.3,-0.3\n' >r.csv
    printf 'form: portfolio\nreturns: r.csv\n' >p.yaml
    exits 0 mnqp solve p.yaml
    has out "^data +3 periods of returns, 2 assets, .*columns 'A', 'B'; .*2021-02 to 2021-04.*'Date'"
    has out '^return +0.05789473684$'
    has out '^volatility +0.07947194142$'
    printf 'form: portfolio\ncovariance: [[4, 0], [0, 4]]\nregularize: {alpha: 1}\n' >p.yaml
    exits 0 mnqp solve p.yaml --format json
    holds out '.[0] | (.objective | near(2.25)) and (.portfolio.volatility | near(2 | sqrt))'
    holds out '.[0].portfolio.return == null'
}

test_the_example_table_survives_being_saved_again() {
    cat "$SOURCE_ROOT/data/portfolio-long.yaml" >p.yaml
    mnqp solve "$SOURCE_ROOT/data/portfolio-long.yaml" --format sol | grep -v '^# file' >wanted
    for date in '&' '&-12-31' '31.12.&' '12/31/&' '31-Dec-&' 'Dec &' '&Q4' '&12' '&-12-31 16:00:00'; do
        for cells in 's/,/,/g' 's/,/\t/g' 's/,/|/g' 's/,/;/g; s/;\([01]\)\./;\1,/g'; do
            for encoding in UTF-8 UTF-16 CP1252; do
                sed "s/^year/P"$'\xc3\xa9'"riode/; s#^19..#$date#; $cells" "$SOURCE_ROOT/data/returns.csv" |
                    iconv -f UTF-8 -t $encoding >returns.csv
                mnqp solve p.yaml -q --format sol | grep -v '^# file' | cmp - wanted
            done
        done
    done
}

# Once the pipe is closed the input is whole, and many seconds of eigenvalues follow.
interrupt_reading() {
    rm -f input
    mkfifo input
    mnqp "$@" --format json >out 2>err &
    printf 'form: portfolio\nvariables: 4000\ncovariance: {diagonal: 1}\nrepair: clip\n' >input
    sleep 0.2
    local began=$SECONDS
    kill -INT $!
    ends_with 5 $!
    test $((SECONDS - began)) -le 1
    holds out '.[0] | .status == "limit" and (.message | test("interrupted while reading"))'
}

test_a_signal_ends_a_long_reading() {
    interrupt_reading solve input
    has err '^mnqp: input: interrupted while reading$'
    interrupt_reading solve input many.qps
    interrupt_reading compare input
}

test_plots_name_their_subject_and_end_at_the_answer() {
    mnqp generate figure2 --n 40 --planted | mnqp compare - --methods an --plot one.svg >out
    lacks one.svg 'Convergence on -'
    same "$(grep -c '<circle.*fill="none"' one.svg)" 2
    tie >tie.mps
    exits 0 mnqp compare tie.mps many.qps --methods an,kqq --plot several.svg
    has several.svg 'kqq: 1 of 1 LP'
    same "$(grep -c '<polyline.* 926.0,84.0 "' several.svg)" 2 # both end at the top right
}

test_an_lp_file_is_written_by_its_suffix_and_known_by_its_content() {
    exits 0 mnqp convert many.qps many.lp
    mnqp convert many.qps --format lp | cmp - many.lp
    gzip <many.lp >packed
    exits 0 mnqp solve packed --format json
    holds out '.[0].x | (.NORTH | near(3)) and (.SOUTH | near(5)) and (.PUMP | near(4))'
    exits 1 mnqp solve many.lp --sense max
    has err 'an LP file states its own'
}

run_tests
