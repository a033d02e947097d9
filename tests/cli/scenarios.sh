#!/bin/bash
# Tables of scenarios.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

make_table() {
    cat >table.csv <<'END'
scenario,change,name,value
base,,,
no pump,upper,PUMP,0
cold,row-lower,HEAT,14
free north,upper,NORTH,inf
cheap pump,cost,PUMP,1
habit,near,NORTH,1
habit,weight,NORTH,100
mild,row-upper,HEAT,12
cold,lower,SOUTH,6
END
}

# refuses LINES PATTERN, for the lines of a table after its header.
refuses() {
    printf 'scenario,change,name,value\n%b' "$1" >bad.csv
    exits 1 mnqp solve many.qps --scenarios bad.csv
    has err "$2"
    [ ! -s out ]
}

test_each_scenario_starts_from_the_base() {
    make_table
    exits 3 mnqp solve many.qps --scenarios table.csv -o answers.json
    holds answers.json 'map(.scenario) ==
        ["base", "no pump", "cold", "free north", "cheap pump", "habit", "mild"]'
    holds answers.json 'map([.x[]? * 1e6 | round / 1e6]) == [[3, 5, 4], [], [2, 6, 6], [4, 4, 4],
        [0, 0, 12], [1.069307, 6.930693, 4], [3, 5, 4]]'
    holds answers.json '.[2].changes == {lower: {SOUTH: 6}, "row-lower": {HEAT: 14}}
        and .[3].changes == {upper: {NORTH: null}}'
    exits 3 mnqp solve many.qps --scenarios - --jobs 3 --format json <table.csv
    same "$(jq -c '[.scenario, .status, .objective]' out)" \
        "$(jq -c '[.scenario, .status, .objective]' answers.json)"
}

test_check_verifies_every_record() {
    make_table
    exits 3 mnqp solve many.qps --scenarios table.csv --conflict --duals shortest -o answers.json
    exits 0 mnqp check many.qps answers.json
    has out '^verified: 7 scenarios: 6 optimal, 1 infeasible'
    exits 0 mnqp check many.qps answers.json --scenarios table.csv
    sed -n 3p answers.json | exits 0 mnqp check many.qps -
    has out "scenario's changes"
    jq -c 'if .scenario == "mild" then .x.PUMP = 3 else . end' answers.json >wrong.json
    exits 5 mnqp check many.qps wrong.json
    has out '^rejected: line 7, scenario "mild": primal'
    sed 's/HEAT,14/HEAT,15/' table.csv >other.csv
    exits 5 mnqp check many.qps answers.json --scenarios other.csv
    has out 'line 3.*no scenario with this name and these changes'
    sed 2d answers.json | exits 5 mnqp check many.qps - --scenarios table.csv
    has out "have no answer, first 'no pump'"
    sed 2p answers.json | exits 5 mnqp check many.qps -
    has out 'answered before'
    head -c -20 answers.json | exits 1 mnqp check many.qps -
    has err ':7:.*invalid JSON'
}

test_the_other_formats_name_the_scenario() {
    make_table
    exits 3 mnqp solve many.qps --scenarios table.csv --ranges --format csv
    same "$(head -1 out)" name,value,dual,status,file,message,least,greatest,scenario
    has out '^NORTH,4,0,optimal,many.qps,,1,8,"free north"$'
    has out '^,,,infeasible,many.qps,,,,"no pump"$'
    exits 3 mnqp solve many.qps --scenarios table.csv --format sol
    has out '^# scenario cold$'
    exits 3 mnqp solve many.qps --scenarios table.csv --plot order.svg
    has out '^scenario +cheap pump$'
    has order.svg 'optimum: 6 of 7'
    has order.svg '>cheap pump<'
    has order.svg '>infeasible<'
}

test_a_failed_scenario_costs_one_record() {
    printf 'variables: [a]\nobjective: {quadratic: [[-1]]}\nbounds: {lower: 1, upper: 1}\n' >fixed.yaml
    printf 'scenario,change,name,value\nloose,upper,a,2\nsame,,,\n' >table.csv
    exits 1 mnqp solve fixed.yaml --scenarios table.csv --format json
    holds out 'map([.scenario, .status]) == [["loose", "error"], ["same", "optimal"]]'
    has err 'scenario loose: .*not convex'
}

count_lines_reaches() {
    [ "$(wc -l <"$1")" -ge "$2" ]
}

has_two_children() {
    [ "$(pgrep -c -P "$1")" = 2 ]
}

# Nothing is read for a while, so the pipes fill and hold both workers in mid-course.
test_a_dead_worker_costs_one_record() {
    { echo scenario,change,name,value && seq 1200 | sed 's/.*/s&,cost,PUMP,&/'; } >table.csv
    mkfifo records
    mnqp solve many.qps --scenarios table.csv --jobs 2 --format json >records 2>err &
    exec 8<records
    eventually has_two_children $!
    kill -KILL "$(pgrep -P $! | head -1)"
    cat <&8 >out
    ends_with 1 $!
    holds out 'map(.scenario) == [range(1200) | "s\(. + 1)"]'
    holds out 'map(select(.status != "optimal") | .message) | length == 1 and (.[0] | test("signal"))'
}

# The worker is held once its log has filled a pipe, long before a third of the table is done.
test_a_record_does_not_wait_for_later_ones() {
    { echo scenario,change,name,value && seq 9000 | sed 's/.*/s&,cost,PUMP,&/'; } >table.csv
    mkfifo log
    exec 8<>log
    mnqp solve many.qps --scenarios table.csv --digits 9 --format json -v >out 2>log 8<&- &
    eventually count_lines_reaches out 1
    kill -TERM $!
    local solver=$!
    exec 9<log 8<&-
    cat <&9 >/dev/null
    ends_with 5 $solver
    holds out '.[0].status == "optimal" and .[2999].status == "limit"'
}

test_scenarios_resume() {
    make_table
    printf 'Cold,upper,PUMP,9\n../up,upper,PUMP,8\n' >>table.csv
    exits 3 mnqp solve many.qps --scenarios table.csv --output-dir answers --jobs 2
    holds answers/many-no_pump.json '.[0] | .scenario == "no pump" and .status == "infeasible"'
    cat answers/*.json | exits 0 mnqp check many.qps - --scenarios table.csv
    rm answers/many-mild.json
    sed -i 's/cost,PUMP,1/cost,PUMP,2/' table.csv
    exits 3 mnqp solve many.qps --scenarios table.csv --output-dir answers --resume
    has err '8 optimal, 1 infeasible.* 7 skipped'
    cat answers/*.json | exits 0 mnqp check many.qps - --scenarios table.csv
    exits 3 mnqp solve many.qps --scenarios table.csv --output-dir answers --resume --digits exact
    has err ' 0 skipped'
}

test_bad_tables_are_refused_by_line() {
    refuses '' 'bad.csv:1: no scenario follows'
    refuses 'a,upper,PUMP,1\nb,top,PUMP,1\n' "bad.csv:3: the change is 'top'"
    refuses 'a,upper,HEAT,1\n' "no variable 'HEAT', but such a row"
    refuses 'a,row-upper,PUMP,1\n' "no row 'PUMP', but such a variable"
    refuses 'a,upper,PUMP,\n' 'the value is missing'
    refuses 'a,upper,PUMP,1,5\n' 'more cells than there are headings'
    refuses 'a,upper,PUMP,"1,500"\n' "'1,500' is ambiguous"
    refuses 'a,lower,PUMP,inf\n' "bad.csv:2: the lower bound of column 'PUMP' cannot be inf"
    refuses 'a,weight,PUMP,-1\n' 'cannot be -1'
    refuses 'a,upper,PUMP,1\nfootnote\n' "bad.csv:3: the change is ''"
    refuses ',upper,PUMP,1\n' 'names no scenario'
    refuses 'a,upper,PUMP,1\nb,,,\na,upper,PUMP,2\n' 'bad.csv:4: .* already, on line 2'
    printf 'a,upper,PUMP,1\n' | exits 1 mnqp solve many.qps --scenarios -
    has err 'headings scenario, change, name and value'
}

test_a_table_as_a_spreadsheet_saves_it() {
    printf '\xef\xbb\xbfWinter\r\nName;Value;Scenario;Change;Why\r\nHEAT;12,5;"a ""b""";Row_Lower;x\r\n' >sheet.csv
    exits 0 mnqp solve many.qps --scenarios sheet.csv --format json
    holds out '.[0] | .scenario == "a \"b\"" and .row_values.HEAT == 12.5'
    has err 'taken as a title'
    has err "'Why' is not used"
    printf 'scenario,change,name,value\na|1,cost,PUMP,20\n' | exits 0 mnqp solve many.qps --scenarios -
    has out '^scenario +a\|1$'
}

test_wrong_usage() {
    make_table
    exits 2 mnqp solve many.qps many.qps --scenarios table.csv
    exits 2 mnqp solve many.qps --part 1/2
    exits 2 mnqp solve many.qps --scenarios table.csv --part 0/2
    exits 2 mnqp solve many.qps --scenarios table.csv --part 3/2
    exits 2 mnqp solve many.qps --scenarios table.csv --slack 0.1
    exits 2 mnqp solve many.qps --plot nothing.svg
    exits 1 mnqp solve many.qps --scenarios table.csv -o table.csv
    has table.csv '^scenario,change'
}

test_efficient_frontier() {
    mnqp solve "$SOURCE_ROOT/data/portfolio-long.yaml" --scenarios "$SOURCE_ROOT/data/frontier.csv" \
        --plot frontier.svg -o frontier.json
    holds frontier.json 'map(.portfolio.volatility) | length == 7 and . == sort and .[0] < .[6]'
    holds frontier.json '.[6].portfolio.return | near(1.125)'
    has frontier.svg 'Frontier of portfolio-long.yaml'
    same "$(grep -c '<circle' frontier.svg)" 7
    has frontier.svg ">$(jq -r .scenario frontier.json | tail -1)<"
}

test_a_long_name_gets_room_or_keeps_its_ends() {
    local long=flow_from_Gothenburg_to_Ljubljana_week_51
    printf 'scenario,change,name,value\n%s,,,\nfirst_%s_last,,,\n' $long $long$long >table.csv
    exits 0 mnqp solve many.qps --scenarios table.csv --plot names.svg
    has names.svg "x=\"410.0\".*>$long<"
    has names.svg $'>first_flow[A-Za-z_]*\xe2\x80\xa6[A-Za-z0-9_]*_last<'
}

# The recipe of docs/batches.md, with more tasks than scenarios.
test_slurm_splits_a_table() {
    make_table
    mv many.qps model.qps
    mv table.csv scenarios.csv
    recipe_from 'Scenarios in a Slurm job array'
    for task in $(seq 16); do
        SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=16 SLURM_CPUS_PER_TASK=2 bash -e recipe
    done
    cat parts/*.json | exits 0 mnqp check model.qps - --scenarios scenarios.csv
    holds <(cat parts/*.json) '.[0].scenario == "base" and .[6].scenario == "mild"'
}

run_tests
