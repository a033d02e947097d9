# shellcheck shell=bash
# Sourced by the end-to-end tests. run_tests runs each function named test_* in an empty directory
# of its own, where the first command that fails ends it. MNQP and SOURCE_ROOT come from make.

export LC_ALL=C
PATH=$(dirname "$MNQP"):$PATH

# The directory starts with many.qps, whose answer is NORTH 3, SOUTH 5, PUMP 4.
run_tests() {
    local name status failures=0
    for name in $(compgen -A function test_); do
        mkdir "$scratch/$name"
        (
            set -eEuo pipefail
            trap 'echo "line $LINENO failed: $BASH_COMMAND" >&2' ERR
            trap 'jobs -p | xargs -r kill -KILL 2>/dev/null || true' EXIT
            cd "$scratch/$name"
            cat "$SOURCE_ROOT/data/many-optima.qps" >many.qps
            "$name"
        )
        status=$?
        if [ $status -eq 0 ]; then
            echo "ok $name"
        else
            echo "not ok $name"
            failures=$((failures + 1))
        fi
    done
    [ $failures -eq 0 ]
}

scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT

fail() {
    echo "$*" >&2
    return 1
}

same() {
    [ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

# exits CODE COMMAND...: leaves the command's output in the files out and err.
exits() {
    local code=0
    "${@:2}" >out 2>err || code=$?
    [ "$code" -eq "$1" ] || fail "exit $code, expected $1: ${*:2}: $(cat err)"
}

# ends_with CODE PID, for a background job.
ends_with() {
    local code=0
    wait "$2" || code=$?
    same "$code" "$1"
}

has() {
    grep -qE -- "$2" "$1" || fail "no '$2' in $1: $(head -c 2000 "$1")"
}

lacks() {
    [ "$(grep -acE -- "$2" "$1")" = 0 ] || fail "'$2' in $1: $(head -c 2000 "$1")"
}

# holds FILE FILTER: the filter is true of the array of all JSON records in the file.
holds() {
    jq -es "def near(\$v): (. - \$v | fabs) < 1e-8; $2" "$1" >/dev/null ||
        fail "'$2' is not true of $1: $(head -c 2000 "$1")"
}

statuses() {
    jq -r .status "$@" | paste -sd ' '
}

without_timings() {
    jq -c 'del(.seconds, .stages[]?.seconds)'
}

eventually() {
    for _ in $(seq 3000); do
        "$@" && return
        sleep 0.02
    done
    fail "never true: $*"
}

is_waiting() {
    [[ $(ps -o stat=,comm= -p "$1") == S*mnqp ]]
}

# Prints the child of a process once it has one that waits.
waiting_child() {
    eventually has_waiting_child "$1"
    pgrep -P "$1"
}

has_waiting_child() {
    local child
    child=$(pgrep -P "$1") && is_waiting "$child"
}

# A solve with -v 2>gate stops at its first line of log, since that pipe is full, until open_gate.
# This holds a solve in mid-course without depending on its speed.
close_gate() {
    mkfifo gate
    exec 7<>gate
    dd if=/dev/zero of=gate bs=1 oflag=nonblock 2>/dev/null || true
}

open_gate() {
    cat <&7 >/dev/null &
    drain=$!
}

remove_gate() {
    kill "$drain"
    wait "$drain" || true
    exec 7<&-
    rm gate
}

# Minimise a + b subject to a + b >= 2, whose answer is (1, 1).
tie() {
    printf 'NAME tie\nROWS\n N cost\n G sum\nCOLUMNS\n a cost 1 sum 1\n b cost 1 sum 1\n'
    printf 'RHS\n rhs sum 2\nENDATA\n'
}

# refers.yaml has the row a + b >= 2, whose coefficients are in rows.csv.
make_referring_problem() {
    printf '1,1\n' >rows.csv
    printf 'variables: [a, b]\nconstraints: [{matrix: {file: rows.csv}, lower: 2}]\n' >refers.yaml
}

infeasible() {
    tie | sed 's/^ENDATA/BOUNDS\n UP bound a 0.5\n UP bound b 0.5\n&/'
}

unbounded() {
    tie | sed 's/a cost 1/a cost -1/'
}

# Writes the first script under that heading of docs/batches.md to the file recipe.
recipe_from() {
    awk -v heading="## $1" '/^## / { inside = $0 == heading } inside && /^```$/ { exit }
        copying { print } inside && /^```sh$/ { copying = 1 }' "$SOURCE_ROOT/docs/batches.md" >recipe
}
