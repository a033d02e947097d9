#!/bin/sh
# usage: tests/bench/scale.sh [-t THREADS] [-l SECONDS] [-r RUNS] [-v 'VARIABLES...'] [-a 'ASSETS...']
#
# How time and memory grow: the transport LP and Figure 2 against their planted answers, then
# portfolios of 250 periods against PIQP on the same factor model, if it is under PEER_PREFIX.
#   -t  threads (1)
#   -l  the time limit of one run, in whole seconds (300)
#   -r  the runs of each problem, of which the median time is shown (5)
#   -v  the numbers of variables ('100000 1000000')
#   -a  the numbers of assets ('625 1250 2500 5000')
# "growth" is the time over that of the row above.
set -eu
# shellcheck source=tests/bench/common.sh
. "$(dirname "$0")/common.sh"

variables='100000 1000000'
portfolios='625 1250 2500 5000'
runs=5
while getopts t:l:r:v:a: flag; do
    case $flag in
    t) threads=$OPTARG ;;
    l) limit=$OPTARG ;;
    r) runs=$OPTARG ;;
    v) variables=$OPTARG ;;
    a) portfolios=$OPTARG ;;
    *) usage ;;
    esac
done
[ $# -lt "$OPTIND" ] || usage

ratio() {
    awk -v top="$1" -v bottom="$2" 'BEGIN { if (bottom > 0) printf "%.2f", top / bottom; else printf "-" }'
}

median() {
    sort -g "$work/times" | sed -n "$(((runs + 1) / 2))p"
}

solve_repeatedly() {
    for _ in $(seq "$runs"); do
        run_mnqp "$work/problem"
        echo "$solve_seconds"
    done >"$work/times"
    solve_seconds=$(median)
}

# Prints the last run: family, size, and what it is compared with.
print_row() {
    printf '%-10s %9s %-10s %9.3f %7s %8s %s\n' "$1" "$2" "$status" "$solve_seconds" \
        "$(ratio "$solve_seconds" "$previous")" "$peak" "$3"
    previous=$solve_seconds
}

# Prints PIQP's seconds on $work/problem, and ours over them.
against_piqp() {
    [ -n "$have_piqp" ] || return 0
    for _ in $(seq "$runs"); do
        measure "$build/tests/bench/piqp_solve" "$work/problem"
        read -r outcome seconds _ <"$work/out" || outcome=failed seconds=0
        echo "$seconds"
    done >"$work/times"
    seconds=$(median)
    printf 'PIQP %s in %.3f s, ratio %s' "$outcome" "$seconds" "$(ratio "$solve_seconds" "$seconds")"
}

prepare
have_piqp=
if [ -f "${PEER_PREFIX:-/usr/local}/include/piqp_c/piqp.h" ]; then
    build_tools tests/bench/piqp_solve
    have_piqp=yes
fi

printf '%-10s %9s %-10s %9s %7s %8s\n' family size status seconds growth MB
previous=0
for count in $variables; do
    side=$(awk -v count="$count" 'BEGIN { printf "%.0f", sqrt(count) }')
    generate known transport --sources "$side" --sinks "$side"
    solve_repeatedly
    print_row transport $((side * side)) "error $(known_error)"
done
previous=0
for count in $variables; do
    generate known figure2 --n $((count / 2)) --planted 1
    solve_repeatedly
    print_row figure2 "$count" "error $(known_error)"
done
previous=0
for assets in $portfolios; do
    generate portfolio --assets "$assets" --periods 250
    solve_repeatedly
    print_row portfolio "$assets" "$(against_piqp)"
done
