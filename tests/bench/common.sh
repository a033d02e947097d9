# shellcheck shell=sh
# What the benchmarks share. BUILD is the build directory, and PEER_PREFIX holds PIQP and HiGHS.

bench=$(cd "$(dirname "$0")" && pwd)
build=${BUILD:-$bench/../../build}
mnqp=${MNQP:-$build/mnqp}
threads=1
limit=300
export LC_ALL=C

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

# Prints the comment at the top of the script.
usage() {
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0" >&2
    exit 2
}

# Builds programs of this folder, given as tests/bench/NAME.
build_tools() {
    make -s -C "$build" PEER_PREFIX="${PEER_PREFIX:-/usr/local}" "$@" >&2 ||
        fail "cannot build $*"
}

# Checks what is needed, and makes the folder $work, which goes when the script ends.
prepare() {
    [ -x "$mnqp" ] || fail "$mnqp is missing; run make first"
    command -v jq >/dev/null || fail "jq is not installed"
    build_tools tests/bench/measure
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    trap 'exit 130' INT TERM
}

# Runs a command with its output in $work/out, and sets $wall (seconds) and $peak (MB).
measure() {
    figures=$("$build/tests/bench/measure" $((limit + 10)) "$work/out" "$@") || exit 1
    wall=${figures%% *}
    peak=${figures#* }
    peak=${peak%% *}
}

# Solves a file, and sets $status, $solve_seconds, $read_seconds and $stages (name=seconds,...).
run_mnqp() {
    measure "$mnqp" solve --format json --threads "$threads" --time-limit "$limit" "$@"
    jq -r '[.status, .seconds.solve // 0, .seconds.read // 0,
            ([.stages[]? | "\(.name)=\(.seconds)"] | join(","))] | join(" ")' \
        "$work/out" >"$work/fields" 2>/dev/null || true
    # shellcheck disable=SC2034 # for the caller
    if ! read -r status solve_seconds read_seconds stages <"$work/fields"; then
        status=crashed solve_seconds=$wall read_seconds=0 stages=
    fi
}

# Writes $work/problem and, with "known" first, its answer. The rest goes to mnqp generate.
generate() {
    if [ "$1" = known ]; then
        shift
        set -- "$@" --answer "$work/known.json"
    fi
    "$mnqp" generate "$@" >"$work/problem" || fail "cannot generate $*"
}

# Prints |x - known| / max(1, |known|) for the last run of mnqp.
known_error() {
    jq '.x[]' "$work/known.json" >"$work/known"
    jq '.x[]?' "$work/out" 2>/dev/null | paste "$work/known" - | awk '
        NF < 2 { missing = 1 }
        { apart += ($1 - $2) ^ 2; size += $1 ^ 2 }
        END { if (missing) print "-"; else printf "%.1e\n", sqrt(apart / (size > 1 ? size : 1)) }'
}
