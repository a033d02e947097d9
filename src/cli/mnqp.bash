# shellcheck shell=bash
# Bash completion for mnqp. Flags and families come from the program's own --help.

_mnqp_words() {
    local program=$1 command=$2 current=$3 previous=$4
    case $command:$previous in
    *:--method | *:--methods) echo auto an tr ms kqq ;;
    *:--engine) echo auto glpk ipm parametric bundle ;;
    *:--kernels) echo auto portable avx2 avx512 ;;
    *:--digits) echo auto exact ;;
    *:--proof) echo auto exact numerical ;;
    *:--an-line-search) echo exact armijo ;;
    *:--duals) echo any shortest ;;
    *:--sense) echo min max ;;
    *:--constant-sign) echo minus plus ;;
    solve:--format) echo text json csv sol ;;
    compare:--format | info:--format) echo text json csv ;;
    *:--format) echo qps mps lp yaml ;;
    *)
        if [[ $current == -* ]]; then
            "$program" "$command" --help 2>/dev/null |
                sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p'
        elif [[ $command:$previous == generate:generate ]]; then
            "$program" generate --help | sed -n '/^Families/,$s/^  \([^ ]*\).*/\1/p'
        fi
        ;;
    esac
}

_mnqp() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
    # Bash splits --flag=value into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD == 1)); then
        words='solve compare check convert generate info --help --version'
    else
        words=$(_mnqp_words "${COMP_WORDS[0]}" "${COMP_WORDS[1]}" "$current" "$previous")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _mnqp mnqp
