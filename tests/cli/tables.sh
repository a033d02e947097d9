#!/bin/bash
# The rules that hold for every table: labels, empty rows, the leavings of pandas.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

# fit CODE MATRIX TARGET [KEYS]
fit() {
    printf '%b' "$2" >m.csv
    printf '%b' "$3" >t.csv
    printf 'form: least-squares\n%b\n' "${4:-matrix: m.csv\ntarget: t.csv}" >p.yaml
    exits "$1" mnqp solve p.yaml --format json
}

gives() {
    holds out "[.[0].x[]] as \$x | $1 | length == (\$x | length) and
        all(to_entries[]; .value - \$x[.key] | near(0))"
}

gives_quietly() {
    gives "$1"
    same "$(cat err)" ''
}

sites='site,a,b\nford,1,0\nhill,0,1\nmoor,1,1\n'

test_rows_are_matched_by_label() {
    fit 0 "$sites" 'site,y\nmoor,5\nford,2\nhill,3\n'
    gives_quietly '[2, 3]'
    fit 0 ',a,b\n2,1,1\n0,1,0\n1,0,1\n' ',y\n0,2\n1,3\n2,5\n'
    gives_quietly '[2, 3]'
    fit 0 "$sites" 'moor,ford,hill\n5,2,3\n'
    gives_quietly '[2, 3]'
    fit 0 "$sites" 'site,w\nmoor,0\nford,1\nhill,1\n' 'matrix: m.csv\ntarget: [2, 3, 9]\nweights: t.csv'
    gives_quietly '[2, 3]'
    fit 0 "$sites" 'site,y\np,2\nq,3\nr,5\n' 'matrix: m.csv\ntarget: {file: t.csv, labels: false}'
    gives_quietly '[2, 3]'
    fit 0 'id,a,b\n7,1,0\n8,0,1\n' 'y,id\n3,8\n2,7\n' \
        'matrix: {file: m.csv, labels: id}\ntarget: {file: t.csv, labels: id}'
    gives_quietly '[2, 3]'
    fit 0 "$sites" ',y\n0,2\n1,3\n2,5\n'
    has err 'one only numbers its rows'
}

test_a_label_that_only_one_table_has_is_refused() {
    fit 1 "$sites" 'site,y\nmoor,5\nford,2\nvale,3\n'
    has err "t.csv:4: the label 'vale' is not in m.csv"
    fit 1 "$sites" 'site,y\nmoor,5\nford,2\n'
    has err "m.csv:3: the label 'hill' is not in t.csv"
    fit 1 "$sites" 'site,y\np,2\nq,3\nr,5\n'
    fit 1 "$sites" 'site,y\nmoor,5\nford,2\nmoor,3\n'
    has err "'moor' is repeated"
}

test_other_forms_match_labels_too() {
    printf 'row,p,q\nu,1,0\nv,0,1\n' >a.csv
    printf 'row,b\nv,3\nu,2\n' >b.csv
    printf 'form: blocks\nA21: a.csv\nb2: b.csv\n' >p.yaml
    exits 0 mnqp solve p.yaml --format json
    gives_quietly '[2, 3]'
    printf 'variables: 2\nconstraints: [{name: c, matrix: a.csv, equals: b.csv}]\n' >p.yaml
    exits 0 mnqp solve p.yaml --format json
    gives_quietly '[2, 3]'
    printf ',p,q\nq,0,2\np,1,0\n' >q.csv
    printf 'name,c\nq,-6\np,-2\n' >c.csv
    printf 'variables: 2\nobjective: {quadratic: q.csv, linear: c.csv}\n' >p.yaml
    exits 0 mnqp solve p.yaml --format json
    gives_quietly '[2, 3]'
}

test_empty_rows_never_shift_a_pairing_in_silence() {
    fit 1 'a,b\n1,0\n,\n0,1\n1,1\n' 'y\n2\n9\n""\n5\n'
    has err 'm.csv:4: an empty row stands above this one, and t.csv has one elsewhere'
    fit 1 'a,b\n,\n1,0\n0,1\n' 'y\n9\n2\n""\n'
    fit 0 'a,b\n1,0\n,\n0,1\n' 'y\n2\n""\n3\n'
    gives_quietly '[2, 3]'
    fit 0 'a,b\n1,0\n\n0,1\n' 'y\n2\n3\n'
    gives '[2, 3]'
    has err 'm.csv:4: an empty row above this one is skipped'
}

test_values_are_not_dropped_as_labels() {
    fit 0 'a,b\nTrue,0\nFalse,1\nTrue,1\n' 'y\n2\n3\n5\n'
    gives '[2, 3]'
    has err "column 'a' holds words such as 'True'"
    fit 1 'a,b\n\x245,0\n\x246,1\n' 'y\n2\n3\n'
    has err "column 'a': '.5' is not a number"
    fit 1 'a,b\nTrue,0\n,1\n' 'y\n2\n3\n'
    fit 0 'a,b\nred,1\nblue,1\nred,1\n' 'y\n3\n3\n3\n'
    has err "column 'a' is left out as labels.*repeat"
    fit 0 'a,b\n5 kg,1\n6 kg,1\n' 'y\n3\n3\n'
    has err 'look like quantities'
}

test_what_pandas_adds_is_not_fitted() {
    fit 0 ',Unnamed: 0,a,b\n0,4,1,0\n1,6,0,1\n' 'Unnamed: 0,y\n6,3\n4,2\n'
    gives_quietly '[2, 3]'
    fit 0 '0,1\n1.0,0.0\n0.0,1.0\n' '0\n2.0\n3.0\n'
    gives '[2, 3]'
    has err 'm.csv:1: .* read as the header'
    fit 0 '0,1\n1,0\n0,1\n' 'y\n2\n3\n'
    gives '[2, 3]'
    fit 0 'a,b\n1,0\n0,1\n' '0\n2\n3\n'
    gives '[2, 3]'
    fit 0 '0,1\n1,0\n' '3\n2\n'
    gives_quietly '[2, 3]'
    fit 0 '0,1\n1,0\n' '0\n2\n'
    has err 'may be a header'
    fit 0 'index,a\n0,1\n1,2\n' 'y\n2\n4\n'
    has err "'index' is read as numbers, though it may label"
    fit 0 'a,date,y\n1,44200,2\n2,44201,4\n' '' 'table: m.csv\ntarget: y'
    has err "'date' is read as numbers, though it may label"
}

test_one_table_holds_a_whole_fit() {
    local data='site,a,y,b,w,note\nford,1,9,0,1,wet\nhill,0,10,1,2,\nmoor,1,12,1,1,\nvale,0,7,0,1,\ntor,5,0,5,0,\n'
    fit 0 "$data" '' 'table: m.csv\ntarget: y\nregressors: [b, a]\nweights: w\nintercept: true'
    gives_quietly '[3, 2, 7]'
    holds out '.[0].x | keys_unsorted == ["b", "a", "intercept"]'
    fit 0 'site,a,y,b\nford,1,2,0\nhill,0,3,1\n' '' 'table: m.csv\ntarget: y'
    gives_quietly '[2, 3]'
    fit 0 '' '' 'matrix: [[1], [2]]\ntarget: [5, 7]\nintercept: true\nbounds: {lower: {intercept: 0}}'
    gives_quietly '[2, 3]'
    fit 0 'site,a,y\nford,1,2\nTotal,1,2\n' '' 'table: m.csv\ntarget: y'
    has err "m.csv:3: the row 'Total' is read as an observation"
}

test_one_table_refuses_what_it_lacks() {
    fit 1 'a,y\n1,2\n' '' 'table: m.csv\ntarget: z'
    has err "m.csv:1: 'z' heads no column"
    fit 1 'a,y\n1,2\n' '' 'table: m.csv\ntarget: y\nregressors: [a, y]'
    has err "'y' is the target"
    fit 1 'a,y\n1,2\n2,\n3,4\n' '' 'table: m.csv\ntarget: y\nregressors: a'
    has err "m.csv:3: column 'y': an empty cell"
    fit 1 '1,2\n3,4\n' '' 'table: m.csv\ntarget: 2'
    has err 'no header'
    fit 1 'a,y\n1,2\n' '' 'table: m.csv\ntarget: y\nmatrix: m.csv'
}

# change CODE VALUE BASE
change() {
    printf 'variables: [a]\nobjective: {linear: 1}\nbounds: {lower: %s}\n' "$3" >p.yaml
    printf 'scenario,change,name,value\ns,lower,a,%s\n' "$2" >s.csv
    exits "$1" mnqp solve p.yaml --scenarios s.csv --format json
}

test_a_scenario_states_values_and_not_changes() {
    change 1 +10% 60
    has err "s.csv:2: the value '.10%' looks like a change from the base's 60"
    change 1 -10% 60
    change 0 110% 60
    has err "'110%' replaces the base's"
    change 0 +10 60
    has err "'.10' replaces the base's"
    change 0 7% 0.05
    gives_quietly '[0.07]'
}

test_scenarios_whose_names_look_like_one_get_a_warning() {
    for twin in 'Caf\xc3\xa9' 'cafe\xcc\x81' '\xef\xbd\x83af\xc3\xa9.'; do
        printf 'scenario,change,name,value\ncaf\xc3\xa9,,,\nother,,,\n%b,,,\n' "$twin" >s.csv
        exits 0 mnqp solve many.qps --scenarios s.csv
        has err "'caf.*' and '.*' are two scenarios"
    done
}

run_tests
