#!/bin/sh
# usage: tests/bench/peers.sh [-t THREADS] [-r REPEATS] [-l SECONDS] [-p PEERS] [-o RUNS]
#                             [-f FAMILIES] PATH...
#
# Times mnqp against the peers that are installed, on problem files or folders of them.
#   -t  threads for every solver that takes a count (1)
#   -r  the most rounds for a problem (5); a solver stops repeating once it has used two seconds
#   -l  the time limit of one run, in whole seconds (300)
#   -p  the peers to use, from piqp,highs,clp,glpsol (all that are found)
#   -o  a file that keeps every run, for summary.awk
#   -f  a table with problems in its first column and their families in its third
# PIQP (set-up plus solve) gets every problem; the others (whole process) get the LPs. PIQP's C
# library and HiGHS are looked for under PEER_PREFIX, and programs also on PATH.
set -eu
# shellcheck source=tests/bench/common.sh
. "$(dirname "$0")/common.sh"

repeats=5
wanted=piqp,highs,clp,glpsol
kept_runs=
families=
while getopts t:r:l:p:o:f: flag; do
    case $flag in
    t) threads=$OPTARG ;;
    r) repeats=$OPTARG ;;
    l) limit=$OPTARG ;;
    p) wanted=$OPTARG ;;
    o) kept_runs=$OPTARG ;;
    f) families=$OPTARG ;;
    *) usage ;;
    esac
done
shift $((OPTIND - 1))
[ $# -gt 0 ] || usage

prefix=${PEER_PREFIX:-/usr/local}
PATH=$prefix/bin:$PATH
export OMP_NUM_THREADS="$threads" OPENBLAS_NUM_THREADS="$threads"

find_peers() {
    general_peers='' lp_peers=''
    for peer in $(echo "$wanted" | tr , ' '); do
        case $peer in
        piqp | highs | clp | glpsol) ;;
        *) fail "unknown peer $peer" ;;
        esac
        if [ "$peer" = piqp ] && [ -f "$prefix/include/piqp_c/piqp.h" ]; then
            build_tools tests/bench/piqp_solve
            general_peers=piqp
        elif [ "$peer" != piqp ] && command -v "$peer" >/dev/null; then
            lp_peers="$lp_peers $peer"
        else
            echo "$peer is not installed, and is left out" >&2
            continue
        fi
        if [ "$peer" = highs ] && [ -f "$prefix/include/highs/interfaces/highs_c_api.h" ]; then
            build_tools tests/bench/highs_read
            lp_peers="$lp_peers highs_read"
        fi
    done
}

# Sets $name, and $plain to a decompressed copy, so that no solver pays for decompression.
unpack() {
    name=$(basename "$1")
    case $name in
    *.gz) unpacker='gzip' ;;
    *.bz2) unpacker='bzip2' ;;
    *.xz) unpacker='xz' ;;
    *.zst) unpacker='zstd' ;;
    *) unpacker= ;;
    esac
    plain=$1
    if [ -n "$unpacker" ]; then
        name=${name%.*}
        plain=$work/problem.${name##*.}
        "$unpacker" -dc "$1" >"$plain"
    fi
}

reported() {
    if grep -q "$1" "$work/out"; then status=optimal; else status=failed; fi
}

# One run in a fresh process, appended to $work/runs in the columns of summary.awk.
run_once() {
    solve_seconds=0 read_seconds=0 stages=
    case $1 in
    mnqp) run_mnqp "$plain" ;;
    piqp | highs_read)
        tool=$1
        [ "$1" != piqp ] || tool=piqp_solve
        measure "$build/tests/bench/$tool" "$plain"
        reported '^solved'
        solve_seconds=$(awk '/^(solved|failed) / { s = $2 } END { print s + 0 }' "$work/out")
        ;;
    highs)
        # HiGHS writes a log file where it runs unless it is told otherwise.
        echo "log_file = $work/highs.log" >"$work/highs.options"
        measure highs --options_file "$work/highs.options" --threads "$threads" \
            --time_limit "$limit" "$plain"
        reported '^Model status *: Optimal'
        ;;
    clp)
        measure clp "$plain" -seconds "$limit" -solve
        reported '^Optimal objective'
        ;;
    glpsol)
        measure glpsol "$glpsol_format" "$plain" --tmlim "$limit"
        reported '^OPTIMAL .*SOLUTION FOUND'
        ;;
    esac
    printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n' "${name%.*}" "$1" "$status" "$wall" \
        "$solve_seconds" "$read_seconds" "$peak" "$stages" >>"$work/runs"
}

# The solvers take turns, so that a change in the machine's speed reaches them all.
run_problem() {
    unpack "$1"
    solvers="mnqp $general_peers"
    if [ "${name##*.}" = mps ] && ! grep -qiE '^(QUADOBJ|QMATRIX|QSECTION)' "$plain"; then
        solvers="$solvers $lp_peers"
        glpsol_format=--mps
        glpsol --check --mps "$plain" >/dev/null 2>&1 || glpsol_format=--freemps
    fi
    : >"$work/runs"
    for _ in $(seq "$repeats"); do
        for solver in $solvers; do
            if awk -F '\t' -v solver="$solver" '$2 == solver { used += $4 } END { exit used >= 2 }' \
                "$work/runs"; then
                run_once "$solver"
            fi
        done
    done
    cat "$work/runs" >>"$all_runs"
    awk -v part=rows -f "$bench/summary.awk" "$work/runs"
}

prepare
find_peers
all_runs=${kept_runs:-$work/all}
: >"$all_runs"
awk -v part=header -f "$bench/summary.awk" /dev/null
for path in "$@"; do
    [ -e "$path" ] || fail "$path does not exist"
    if [ -d "$path" ]; then
        for file in "$path"/*.mps* "$path"/*.qps* "$path"/*.yaml*; do
            [ ! -f "$file" ] || run_problem "$file"
        done
    else
        run_problem "$path"
    fi
done
printf '\nThreads: %s\n' "$threads"
awk -v part=totals -v families="$families" -f "$bench/summary.awk" "$all_runs"
