#!/bin/bash
# Nothing is lost to -o, and no name escapes its format.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

no_temporary_is_left() {
    same "$(find . -name '.mnqp-*')" ''
}

test_a_file_is_replaced_and_keeps_its_mode() {
    echo old >answer.json
    chmod 640 answer.json
    ln answer.json earlier
    exits 0 mnqp solve many.qps -o answer.json
    lacks out .
    same "$(statuses answer.json) $(stat -c %a answer.json) $(cat earlier)" 'optimal 640 old'
    no_temporary_is_left
}

test_links_and_streams_are_written_through() {
    mkdir links
    ln -s ../target.sol links/answer.sol
    mnqp solve many.qps -o links/answer.sol
    test -L links/answer.sol
    has target.sol '^SOUTH '
    mkfifo stream
    mnqp solve many.qps -o stream &
    has <(cat stream) '^SOUTH '
    ends_with 0 $!
    echo first >log
    mnqp solve many.qps -o /dev/stdout >>log
    has log '^first'
    has log '^SOUTH '
}

test_an_input_is_never_overwritten() {
    mnqp solve many.qps -o plan.json
    ln -s many.qps link
    make_referring_problem
    exits 0 mnqp solve refers.yaml
    cksum many.qps plan.json rows.csv >before
    local words
    while read -ra words; do
        exits 1 mnqp "${words[@]}" <many.qps
        has err 'overwrite an input'
    done <<'END'
solve many.qps -o ./many.qps
solve many.qps -o link
solve - -o many.qps
solve many.qps --near plan.json -o plan.json
solve refers.yaml -o rows.csv
solve many.qps refers.yaml -o rows.csv
compare refers.yaml -o rows.csv
compare many.qps --plot many.qps
convert many.qps many.qps
convert refers.yaml rows.csv --format qps
info refers.yaml -o rows.csv
END
    cksum many.qps plan.json rows.csv | cmp - before
    no_temporary_is_left
}

with_little_space() {
    (ulimit -f 1 && "$@")
}

test_a_full_disk_leaves_the_old_file() {
    mnqp generate transport -o big.qps
    echo old >answer.json
    exits 1 with_little_space mnqp solve big.qps -o answer.json
    has err 'answer.json.*too large'
    exits 1 with_little_space mnqp solve many.qps big.qps -o answer.json
    exits 1 with_little_space mnqp convert big.qps --format yaml -o answer.json
    same "$(cat answer.json)" old
    no_temporary_is_left
    for command in 'solve many.qps' 'info many.qps' 'generate transport' --help; do
        exits 1 sh -c "mnqp $command >/dev/full"
        has err 'No space left'
    done
}

test_an_error_leaves_the_old_file() {
    echo old >answer.json
    exits 1 mnqp solve absent.qps -o answer.json
    same "$(cat answer.json)" old
    exits 1 mnqp solve many.qps -o absent/answer.json
    has err 'absent/answer.json: cannot write'
}

test_messages_stay_out_of_the_answers_without_standard_error() {
    exits 1 sh -c 'mnqp solve absent.qps many.qps -o answers.json 2>&-'
    same "$(statuses answers.json)" 'error optimal'
}

test_names_stay_text() {
    local file=$'<b>\e[2J\xff"&.mps'
    tie | sed -e 's/^ a / =SUM(A1),"x" /' -e 's/^ b / #<i>é /' >"$file"
    exits 0 mnqp solve "$file" --format json
    iconv -f UTF-8 -t UTF-8 out >/dev/null
    holds out '.[0].x | keys_unsorted == ["=SUM(A1),\"x\"", "#<i>é"]'
    exits 0 mnqp solve "$file" --format csv
    has out "^\"'=SUM"
    for format in json csv sol; do
        mnqp solve "$file" -o plan.$format
        exits 0 mnqp solve "$file" --near plan.$format --format json
        holds out '.[0].norm | near(0)'
    done
    for command in solve info compare; do
        exits 0 mnqp $command "$file"
        lacks out $'\e'
        exits 1 mnqp $command "absent$file"
        has err '\\x1b'
        lacks err $'\e'
    done
    exits 0 mnqp compare "$file" --plot plot.svg
    same "$(xmllint --xpath 'count(//*[local-name() = "b"])' plot.svg)" 0
}

# The row's dual is the cost of either variable.
test_csv_and_sol_list_the_rows_on_request() {
    tie >tie.mps
    infeasible >none.mps
    exits 1 mnqp solve tie.mps none.mps absent.mps --format csv --rows
    same "$(head -5 out | paste -sd ' ')" "name,value,dual,status,file,message,kind \
a,1,0,optimal,tie.mps,,variable b,1,0,optimal,tie.mps,,variable sum,2,1,optimal,tie.mps,,row \
,,,infeasible,none.mps,,"
    has out '^,,,error,absent.mps,".*",$'
    for answer in a.csv a.sol; do
        exits 0 mnqp solve tie.mps --rows -o $answer
        exits 0 mnqp solve tie.mps --near $answer --format json
        holds out '.[0].norm | near(0)'
    done
    same "$(tail -1 a.sol)" '# row sum 2 1'
    mnqp solve tie.mps --format sol | cmp - <(head -n -1 a.sol)
}

test_a_suffix_of_compression_is_honoured() {
    for packing in gz:'\x1f\x8b' bz2:BZh xz:'\xfd7zXZ' zst:'\x28\xb5\x2f\xfd'; do
        local suffix=${packing%%:*}
        printf '%b' "${packing#*:}" >magic
        exits 0 mnqp convert many.qps "many.lp.$suffix"
        exits 0 mnqp solve "many.lp.$suffix" -o "a.json.$suffix"
        cmp -n "$(wc -c <magic)" magic "a.json.$suffix"
        exits 0 mnqp check "many.lp.$suffix" "a.json.$suffix"
    done
    gzip -dc a.json.gz >a.json
    holds a.json '.[0].x.PUMP | near(4)'
    exits 0 mnqp solve many.qps -o a.jsonl
    holds a.jsonl '.[0].x.PUMP | near(4)'
}

test_an_output_of_several_blocks_is_whole() {
    mnqp generate transport --sources 400 --sinks 400 -o big.qps
    test "$(wc -c <big.qps)" -gt $((8 << 20))
    mnqp convert big.qps big.qps.zst
    mnqp convert big.qps.zst --format qps | cmp - big.qps
}

test_a_suffix_that_would_mislead_is_refused() {
    exits 2 mnqp solve many.qps --ranges --plot x.png
    has err "'x.png' is named .png, but it would be svg"
    exits 2 mnqp compare many.qps --plot x.pdf
    exits 2 mnqp solve many.qps -o x.yaml
    exits 2 mnqp solve many.qps -o x.xlsx --format csv
    exits 2 mnqp info many.qps -o x.sol
    exits 2 mnqp convert many.qps x.zip --format lp
    exits 2 mnqp generate transport --answer x.yaml
    same "$(echo x.*)" 'x.*'
    exits 0 mnqp solve many.qps -o x.out
}

run_tests
