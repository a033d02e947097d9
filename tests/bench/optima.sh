#!/bin/sh
# Usage: optima.sh FOLDER [ranges|duals|conflicts|knock-outs|control]...
#
# Checks and times what docs/optima.md describes; by default all of it. FOLDER holds problems.tsv and
# problems/, and the same in applied/. A problem is small if it has at most 5,000 nonzeros. The
# comparison with cobrapy needs python3-cobra.
set -eu
# shellcheck source=tests/bench/common.sh
. "$(dirname "$0")/common.sh"

if [ $# -eq 0 ] || [ ! -f "$1/problems.tsv" ]; then
    usage
fi
folder=$1
shift
[ $# -gt 0 ] || set -- ranges duals conflicts knock-outs control
export OPENBLAS_NUM_THREADS=1 OMP_THREAD_LIMIT=1

# on SET CONDITION TOOL [ARGUMENT...]: runs a tool on the problems of a set that meet an awk
# condition on their name, family, nonzeros and status.
on() {
    table=$1/problems.tsv condition=$2 tool=tests/bench/$3
    problems=$1/problems
    shift 3
    build_tools "$tool"
    awk -F '\t' -v folder="$problems" "{ name = \$1; family = \$3; nonzeros = \$6; status = \$7 }
        NR > 1 && $condition { print folder \"/\" \$2 }" "$table" |
        tr '\n' '\0' | xargs -0 "$build/$tool" "$@"
}

small='status == "optimal" && nonzeros <= 5000'
for part; do
    echo "== $part"
    case $part in
    ranges)
        /usr/bin/python3 "$bench/ranges_cobra.py" "$mnqp"
        on "$folder" "$small && family != \"maros\"" ranges_plain
        ;;
    duals) on "$folder" "$small" duals_shuffled ;;
    conflicts) on "$folder" 'family == "infeasible"' conflict_dropped ;;
    knock-outs) on "$folder" 'name == "ijo1366"' warm_solves knock-outs ;;
    control) on "$folder/applied" 'family == "control"' warm_solves limits 1e-3 ;;
    *) usage ;;
    esac
done
