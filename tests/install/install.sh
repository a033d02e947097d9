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

run_tests
