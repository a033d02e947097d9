#!/bin/bash
# Installs to a fresh prefix, from the tarball and from a clone. Run by make check-install.
# shellcheck source=tests/cli/harness.sh
. "$SOURCE_ROOT/tests/cli/harness.sh"

# The tests look at what is installed, so they build without optimisation to save time.
install_and_use() {
    local prefix=$PWD/prefix
    make -s -C "$1" install CONFIGURE_FLAGS="--prefix='$prefix' CFLAGS=-O0" >log
    mv "$1" moved
    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

    exits 0 "$prefix/bin/mnqp" solve many.qps
    has out '^objective +88$'
    same "mnqp $(pkg-config --modversion mnqp)" "$("$prefix/bin/mnqp" --version)"

    # The program in the manual and in the README is the one that is built here.
    sed -e '1,/^...c$/d' -e '/^...$/,$d' moved/README.md | cmp - "$SOURCE_ROOT/tests/install/example.c"
    sed -n '/^\.SH EXAMPLES/,$p' "$prefix/share/man/man3/libmnqp.3" |
        sed -e '1,/^\.EX/d' -e '/^\.EE/,$d' -e 's/\\-/-/g' -e 's/\\e/\\/g' >example.c
    cmp example.c "$SOURCE_ROOT/tests/install/example.c"
    # shellcheck disable=SC2046
    cc example.c $(pkg-config --cflags --libs mnqp) -o example
    same "$(LD_LIBRARY_PATH=$prefix/lib ./example)" 'x = (1, 1)'

    nm -D --defined-only "$prefix/lib/libmnqp.so" | awk '{ print $3 }' | sort >exported
    cc -E -P "$prefix/include/mnqp.h" | grep -v '^typedef' | grep -oE 'mnqp_[a-z_]+\(' |
        tr -d '(' | sort -u | diff - exported
    while read -r symbol; do
        has "$prefix/share/man/man3/libmnqp.3" "$symbol\\b"
    done <exported
    ldd -r "$prefix/lib/libmnqp.so" >links 2>&1
    lacks links 'undefined symbol'

    test -f "$prefix/share/bash-completion/completions/mnqp"
    for page in "$SOURCE_ROOT"/man/*.[1-9]; do
        groff -man -t -ww -z "$prefix/share/man/man${page##*.}/${page##*/}" 2>warnings
        lacks warnings .
    done

    mv moved "$1"
    make -s -C "$1" uninstall >log
    same "$(find "$prefix" ! -type d)" ''
}

test_from_the_tarball() {
    tar xzf "$TARBALL"
    install_and_use "$(basename "$TARBALL" .tar.gz)"
}

test_from_a_clone() {
    git clone -q "file://$SOURCE_ROOT" clone
    install_and_use clone
}

configure_tarball() {
    tar xzf "$TARBALL" --strip-components=1
    ./configure --quiet "$@"
}

test_configure_refuses_a_part_of_fast_math() {
    exits 1 configure_tarball CFLAGS='-O2 -funsafe-math-optimizations'
    has err 'these flags change the arithmetic'
}

# With the compiler's own macros hidden, only the results can give the flags away.
arithmetic_under() {
    cc -std=c11 -O2 -ffp-contract=off "$@" -U__FAST_MATH__ -U__ASSOCIATIVE_MATH__ \
        -U__RECIPROCAL_MATH__ -U__FINITE_MATH_ONLY__ -I"$SOURCE_ROOT/src" \
        "$SOURCE_ROOT/tests/install/arithmetic.c" -lm -o arithmetic
    ./arithmetic
}

test_the_guard_tries_the_arithmetic_itself() {
    exits 0 arithmetic_under -fno-math-errno -fno-trapping-math
    exits 1 arithmetic_under -fassociative-math -fno-signed-zeros -fno-trapping-math
    has out "sum's rounding error"
    exits 1 arithmetic_under -freciprocal-math
    has out quotient
    exits 1 arithmetic_under -ffinite-math-only
    has out NaN
    if grep -qw avx2 /proc/cpuinfo; then
        exits 1 arithmetic_under -ffp-contract=fast -mavx2 -mfma
        has out 'rounded before a sum'
    fi
}

# An empty archive, found through pkg-config's path, spoils the static link.
test_configure_follows_pkg_config_and_warns_when_it_falls_back() {
    mkdir elsewhere
    ar rc elsewhere/libyaml.a
    ln -s "$(cc -print-file-name=libyaml.so)" elsewhere/
    printf 'Name: yaml\nDescription: moved\nVersion: 1\nLibs: -L%s -lyaml\n' "$PWD/elsewhere" \
        >elsewhere/yaml-0.1.pc
    exits 0 configure_tarball --disable-native PKG_CONFIG_PATH="$PWD/elsewhere"
    has err 'WARNING: the program falls back'
    lacks err unrecognized
    has GNUmakefile "^PROGRAM_LIBS = .*-L$PWD/elsewhere "
    has mnqp.pc "^Libs.private: .*-L$PWD/elsewhere "
}

run_tests
