#!/bin/bash
# mnqp-ampl, called as a modelling system calls it, on the files of tests/cases/nl and variants.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

# model NAME [SED-SCRIPT] writes m.nl.
model() {
    sed -e "${2:-}" "$SOURCE_ROOT/tests/cases/nl/$1.nl" >m.nl
}

# answers CODE [OPTION...]: m.sol has that solve_result_num.
answers() {
    rm -f m.sol
    exits 0 mnqp-ampl m.nl -AMPL "${@:2}"
    has m.sol "^objno 0 $1\$"
}

# The duals and then the values in m.sol, to nine decimals.
numbers() {
    sed -e '1,/^Options/d' -e '/^objno/,$d' m.sol | tail -n +9 |
        awk '{ print sprintf("%.9f", $1) + 0 }' | sed 's/^-0$/0/' | paste -sd ' '
}

refuses() {
    answers 510
    has m.sol "error: .*$1"
    same "$(numbers)" ''
}

test_an_lp_with_a_tie_has_the_shortest_point_and_its_duals() {
    model tie
    answers 0
    has m.sol 'optimal; objective 16; .*unique no'
    same "$(numbers)" '2 0 1.5 1.5 1'
    same "$(sed '1,/^rc$/d' m.sol | tail -n 1)" '2 1'
}

test_a_square_gives_its_linear_and_constant_parts() {
    model valley
    answers 0
    has m.sol 'objective 1;'
    same "$(numbers)" '-2 1 1'
}

test_a_model_without_an_objective_has_its_shortest_point() {
    model valley '2s/1 1 0/1 0 0/; 3s/0 1/0 0/; 5s/2/0/; 8s/2 2/2 0/; /^O0/,/^n2/d; s/^1 2$/2 2/; /^G0/,/^1 0/d'
    answers 0
    same "$(numbers)" '0 1 1'
}

test_suffixes_change_the_norm() {
    model tie '10a S4 1 near\n0 1'
    answers 0
    same "$(numbers)" '2 0 2 1 1'
    model tie '10a S0 1 weight\n0 2'
    answers 0
    same "$(numbers)" '2 0 1 2 1'
    has m.sol 'warning: the suffix weight is 0 or unset on 2 '
    model tie '10a S0 1 auxiliary\n0 1'
    answers 0
    same "$(numbers)" '2 0 3 0 1'
}

test_statuses_have_their_codes() {
    model tie 's/^2 -5$/2 9/; /^b$/,/^k/s/^1 1$/4 1/'
    answers 200
    model tie 's/^1 5$/3/'
    answers 300
    model tie
    answers 400 time_limit=1e-9
    mnqp_options='time_limit=1e-9 method=tr' answers 400
}

test_what_cannot_be_solved_is_refused_by_name() {
    model valley '7s/0 0 0 0 0/0 0 0 0 1/'
    refuses integer
    answers 0 relax=1
    model valley 's/^n2$/n3/'
    refuses 'not quadratic'
    model valley '13s/O0 0/O0 1/'
    refuses 'con(vex|cave)'
    model valley '3s/0 1/1 1/; 5s/0 2 0/2 2 2/; s/^n0$/o2\nv0\nv1/'
    echo product >m.row
    refuses "'product' is nonlinear"
    model tie '10a S0 2 sosno\n0 1\n1 1'
    refuses SOS
    model tie '/^G0/,/^2 3/d'
    refuses truncated
    exits 1 mnqp-ampl m
}

test_a_bad_call_writes_no_answer() {
    model tie
    exits 1 mnqp-ampl m -AMPL method=guess
    has err method
    exits 1 mnqp-ampl m -AMPL colour=red
    exits 1 mnqp-ampl absent -AMPL
    test ! -e m.sol
}

test_the_version_is_that_of_mnqp() {
    exits 0 mnqp-ampl -v
    has out "^mnqp-ampl $(mnqp --version | cut -d ' ' -f 2)"
}

run_tests
