#!/bin/sh
# usage: tests/bench/paper.sh [-t THREADS] [-l SECONDS] [-n SIZE]
#
# Reruns Tables 1 and 2 of Ketabchi, Moosaei and Hladik (2021) with AN, TR and MS, as printed (the
# answer is 0) and with a planted answer, and ranks the methods.
#   -t  threads (1)
#   -l  the time limit of one run, in whole seconds (300)
#   -n  leave out the rows with n above this
# "steps" are the iterations after x*; "error" is AN's distance from the known answer.
set -eu
# shellcheck source=tests/bench/common.sh
. "$(dirname "$0")/common.sh"

largest=30000
while getopts t:l:n: flag; do
    case $flag in
    t) threads=$OPTARG ;;
    l) limit=$OPTARG ;;
    n) largest=$OPTARG ;;
    *) usage ;;
    esac
done
[ $# -lt "$OPTIND" ] || usage

# One row of a table: its label, then the arguments of mnqp generate.
run_row() {
    label=$1
    shift
    generate known "$@"
    run_mnqp --method an "$work/problem"
    "$mnqp" compare --methods an,tr,ms --format json --threads "$threads" --time-limit "$limit" \
        "$work/problem" >"$work/compared" || true
    jq -r --arg size "$label" --arg error "$(known_error)" '
        [$size, .method, .status, .kkt_residual, .norm, ((.iterations // 0) - (.first_optimum_iterations // 0)),
         .seconds, .first_optimum_seconds, .peak_megabytes, if .method == "an" then $error else "" end]
        | map(. // "-") | @tsv' "$work/compared" | tee -a "$work/rows" | awk -F '\t' '{
            printf "%-9s %-6s %-10s %8.1e %12.6g %6d %9.4f %9.4f %7.1f %8s\n",
                $1, $2, $3, $4, $5, $6, $7, $8, $9, $10 }'
}

begin_table() {
    : >"$work/rows"
    printf '\n%s\n%-9s %-6s %-10s %8s %12s %6s %9s %9s %7s %8s\n' "$1" \
        size method status KKT norm steps seconds 'for x*' MB error
}

# By certified answers, then by the geometric mean of the seconds where all methods have one.
rank_methods() {
    awk -F '\t' '
        { sizes[$1]; certified[$2] += $3 == "optimal"; all[$1] += $3 == "optimal"; seconds[$1, $2] = $7 }
        END {
            for (method in certified) {
                sum = common = rows = 0
                for (size in sizes) {
                    rows++
                    if (all[size] == 3) { sum += log(seconds[size, method]); common++ }
                }
                printf "  %s: %d of %d certified, %.5f s (geometric mean of %d)\n",
                    method, certified[method], rows, common ? exp(sum / common) : 0, common
            }
        }' "$work/rows" | sort -k2,2nr -k6,6n
}

prepare
for planted in 0 1; do
    begin_table "Table 1, planted=$planted (size is m,n)"
    for size in 10,50 20,100 30,200 40,500 50,600 70,700 80,800 90,900 100,1000 150,1500 200,2000; do
        [ "${size#*,}" -gt "$largest" ] ||
            run_row "$size" figure1 --m "${size%,*}" --n "${size#*,}" --planted "$planted"
    done
    rank_methods
    begin_table "Table 2, planted=$planted (size is n)"
    for n in 1000 2000 4000 5000 10000 12000 15000 18000 25000 30000; do
        [ "$n" -gt "$largest" ] || run_row "$n" figure2 --n "$n" --planted "$planted"
    done
    rank_methods
done
