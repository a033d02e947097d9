AC_PREREQ([2.69])
AC_INIT([mnqp], [0.1.0])
AC_CONFIG_SRCDIR([include/mnqp.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([build-aux/m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O3 -g}"
AC_PROG_CC
AM_PROG_AR
# One set of position-independent objects serves the shared library, the program and the tests.
LT_INIT([disable-static pic-only])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

dnl MNQP_ADD_FLAG(VARIABLE, FLAG) appends the flag if the compiler takes it.
AC_DEFUN([MNQP_ADD_FLAG], [
    saved_CFLAGS=$CFLAGS
    CFLAGS="$CFLAGS -Werror $2"
    AC_LINK_IFELSE([AC_LANG_PROGRAM()], [$1="$$1 $2"])
    CFLAGS=$saved_CFLAGS])

# Double-double arithmetic needs every operation rounded as written: no contraction, and never
# fast-math. These flags are kept apart from CFLAGS, which belongs to the user.
MNQP_CFLAGS="-std=c11 -ffp-contract=off -fno-math-errno -pthread"
MNQP_ADD_FLAG([MNQP_CFLAGS], [-fno-semantic-interposition])

# CFLAGS comes last in the build, so it does here. A cross-compiler's programs cannot be run, and
# are then only checked for the macros that such flags define.
AC_MSG_CHECKING([whether each operation is rounded as written])
saved_CFLAGS=$CFLAGS
saved_CPPFLAGS=$CPPFLAGS
CFLAGS="$MNQP_CFLAGS $CFLAGS"
CPPFLAGS="$CPPFLAGS -I$srcdir/src"
LIBS=-lm
m4_define([MNQP_PROBE], [AC_LANG_SOURCE([[#include "../tests/install/arithmetic.c"]])])
AC_RUN_IFELSE([MNQP_PROBE], [exact=yes], [exact=no],
    [AC_LINK_IFELSE([MNQP_PROBE], [exact=yes], [exact=no])])
AC_MSG_RESULT([$exact])
CFLAGS=$saved_CFLAGS
CPPFLAGS=$saved_CPPFLAGS
LIBS=
AS_IF([test $exact = no], [AC_MSG_ERROR([these flags change the arithmetic, which breaks the
certificate. Remove -Ofast, -ffast-math, its parts and -ffp-contract=fast from CFLAGS and LDFLAGS.
config.log has the details])])

AC_CHECK_TYPE([__int128], [], [AC_MSG_ERROR([the exact proof needs a 64-bit target with __int128])])

AC_ARG_ENABLE([native], [AS_HELP_STRING([--disable-native],
    [has no effect: AVX2 and FMA are chosen at run time])])

WARNING_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes"
WARNING_CFLAGS="$WARNING_CFLAGS -Wmissing-prototypes -Wvla -Wformat=2"
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "x$enable_werror" = xyes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])

dnl MNQP_NEED(HEADER, LIBRARY, FUNCTION, DEBIAN-PACKAGE) links the library or notes it as missing.
AC_DEFUN([MNQP_NEED], [
    found=no
    AC_CHECK_HEADER([$1], [AC_CHECK_LIB([$2], [$3], [found=yes])])
    AS_IF([test $found = yes], [LIBS="-l$2 $LIBS"], [missing="$missing $2 (Debian: $4)"])])

# SuiteSparse has pkg-config files only from version 7.2. Other projects' headers are included
# as system headers, so that our warnings do not apply to them.
PKG_CHECK_MODULES([CHOLMOD], [CHOLMOD], [], [CHOLMOD_CFLAGS=-I/usr/include/suitesparse])
PKG_CHECK_MODULES([OPENBLAS], [openblas], [], [:])
for module in yaml-0.1 libzstd liblzma bzip2 zlib; do
    PKG_CHECK_EXISTS([$module], [
        OTHERS_CFLAGS="$OTHERS_CFLAGS `$PKG_CONFIG --cflags $module`"
        OTHERS_LIBS="$OTHERS_LIBS `$PKG_CONFIG --libs $module`"])
done
DEPENDENCY_CPPFLAGS=`echo " $CHOLMOD_CFLAGS $OPENBLAS_CFLAGS $OTHERS_CFLAGS" |
    sed 's/ -I/ -isystem /g'`
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $DEPENDENCY_CPPFLAGS"
library_paths=
for flag in $CHOLMOD_LIBS $OPENBLAS_LIBS $OTHERS_LIBS; do
    AS_CASE([$flag], [-L*|-Wl,-rpath*], [library_paths="$library_paths $flag"])
done
saved_LDFLAGS=$LDFLAGS
LDFLAGS="$LDFLAGS $library_paths"
missing=
MNQP_NEED([math.h], [m], [fma], [libc6-dev])
MNQP_NEED([zlib.h], [z], [inflate], [zlib1g-dev])
MNQP_NEED([bzlib.h], [bz2], [BZ2_bzDecompress], [libbz2-dev])
MNQP_NEED([lzma.h], [lzma], [lzma_code], [liblzma-dev])
MNQP_NEED([zstd.h], [zstd], [ZSTD_decompressStream], [libzstd-dev])
MNQP_NEED([yaml.h], [yaml], [yaml_parser_parse], [libyaml-dev])
MNQP_NEED([gmp.h], [gmp], [__gmpz_roinit_n], [libgmp-dev])
MNQP_NEED([glpk.h], [glpk], [glp_simplex], [libglpk-dev])
MNQP_NEED([cblas.h], [openblas], [dpotrf_], [libopenblas-dev])
MNQP_NEED([SuiteSparse_config.h], [suitesparseconfig], [SuiteSparse_malloc], [libsuitesparse-dev])
MNQP_NEED([metis.h], [metis], [METIS_NodeNDP], [libmetis-dev])
MNQP_NEED([amd.h], [amd], [amd_order], [libsuitesparse-dev])
MNQP_NEED([cholmod.h], [cholmod], [cholmod_start], [libsuitesparse-dev])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([missing libraries:$missing])])
DEPENDENCY_LIBS="$library_paths $LIBS"
LIBS=

# CHOLMOD has four OpenMP threads compiled in, which the program and the tests turn off.
AC_CHECK_LIB([gomp], [omp_set_max_active_levels],
    [OPENMP_LIBS=-lgomp; AC_DEFINE([HAVE_GOMP], [1], [GNU OpenMP is linked.])])

# Loading some twenty shared objects takes longer than solving a small problem, so the program
# links archives where they exist. libtool would reorder -Bstatic, but keeps -l:NAME in place.
AC_ARG_ENABLE([archives], [AS_HELP_STRING([--disable-archives],
    [link the program against shared libraries only; it then starts several times slower])])
PROGRAM_LIBS="$DEPENDENCY_LIBS $OPENMP_LIBS"
library_folders=`echo " $LDFLAGS" | tr ' ' '\n' | sed -n 's/^-L//p'`
has_library_file() {
    for folder in $library_folders; do
        test -f "$folder/$[1]" && return
    done
    test -f "`$CC -print-file-name=$[1]`"
}
AS_IF([test "x$enable_archives" != xno], [
    AC_MSG_CHECKING([whether the program can link static archives])
    archives=$library_paths
    no_archive=
    for name in cholmod glpk amd camd colamd ccolamd suitesparseconfig metis openblas gfortran \
        quadmath gomp gmp ltdl yaml zstd lzma bz2 z; do
        found=
        for file in "lib$name.a" "lib$name.so"; do
            AS_IF([has_library_file "$file"], [found=$file; break])
        done
        AS_IF([test -n "$found"], [archives="$archives -l:$found"])
        # METIS is small and Debian has no archive of it; not every processor has libquadmath.
        AS_CASE([$found:$name], [*.a:*|*:metis|:quadmath], [], [no_archive="$no_archive lib$name.a"])
    done
    LIBS="$archives -pthread -lm"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[
char cholmod_analyze(void), cholmod_factorize(void), glp_simplex(void), glp_exact(void);
char dsyev_(void), yaml_parser_parse(void), ZSTD_decompressStream(void), lzma_code(void);
char BZ2_bzDecompress(void), inflate(void);]], [[
return cholmod_analyze() + cholmod_factorize() + glp_simplex() + glp_exact() + dsyev_() +
    yaml_parser_parse() + ZSTD_decompressStream() + lzma_code() + BZ2_bzDecompress() + inflate();
]])], [PROGRAM_LIBS="$archives -lm"; linked=yes], [linked=no])
    AC_MSG_RESULT([$linked])
    AS_IF([test $linked = no || test -n "$no_archive"], [AC_MSG_WARN([the program falls back on
shared libraries, and will start more slowly. Missing archives:${no_archive:- none; see config.log}.
--disable-archives silences this.])])
    # OpenBLAS's tables of kernels hold 13,000 addresses, which a program that may be loaded
    # anywhere must rewrite at each start.
    AS_IF([test $linked = yes], [
        MNQP_ADD_FLAG([PROGRAM_LDFLAGS], [-no-pie])
        MNQP_ADD_FLAG([PROGRAM_LDFLAGS], [[-Wl,-z,now]])
        MNQP_ADD_FLAG([PROGRAM_LDFLAGS], [-static-libgcc])])
    LIBS=])
CPPFLAGS=$saved_CPPFLAGS
LDFLAGS=$saved_LDFLAGS

PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([make check needs Check (Debian: check)])])

# ASL has no pkg-config file. Debian puts its headers in a folder of their own.
AC_ARG_WITH([ampl], [AS_HELP_STRING([--without-ampl],
    [do not build mnqp-ampl, even if the AMPL solver library is found])])
AC_ARG_VAR([ASL_CPPFLAGS], [finds the headers of the AMPL solver library])
: "${ASL_CPPFLAGS=-isystem /usr/include/ampl-netlib-solvers}"
have_asl=no
AS_IF([test "x$with_ampl" != xno], [
    CPPFLAGS="$CPPFLAGS $ASL_CPPFLAGS"
    AC_CHECK_HEADER([getstub.h], [AC_CHECK_LIB([amplsolver], [qp_read_ASL], [have_asl=yes], [], [-lm])])
    CPPFLAGS=$saved_CPPFLAGS
    AS_CASE([$have_asl:$with_ampl],
        [no:yes], [AC_MSG_ERROR([mnqp-ampl needs the AMPL solver library (Debian: libamplsolver-dev)])],
        [no:*], [AC_MSG_WARN([mnqp-ampl is left out for want of the AMPL solver library (Debian:
libamplsolver-dev). --without-ampl silences this.])])])
AM_CONDITIONAL([HAVE_ASL], [test $have_asl = yes])

# The system's own Python comes first, since it is the one that sees the system's packages.
AC_ARG_VAR([PYTHON], [the Python for which `make python` builds])
AC_PATH_PROG([PYTHON], [python3], [false], [/usr/bin$PATH_SEPARATOR$PATH])
python_headers=`"$PYTHON" -c 'import sysconfig; print(sysconfig.get_path("include"))' 2>/dev/null`
AC_SUBST([PYTHON_CPPFLAGS], ["-isystem '$python_headers'"])
AC_ARG_ENABLE([python-tests], [AS_HELP_STRING([--disable-python-tests],
    [leave the Python package out of make check])])
can_test_python=no
AS_IF([test "x$enable_python_tests" != xno], [
    AS_IF([test -f "$python_headers/Python.h" && "$PYTHON" -c 'import importlib.util, sys
sys.exit(sys.version_info < (3, 11) or not all(map(importlib.util.find_spec, sys.argv[[1:]])))' \
        numpy scipy pytest], [can_test_python=yes],
        [AC_MSG_WARN([make check will leave out the Python package, which needs Python 3.11 with its
headers, numpy, scipy and pytest. --disable-python-tests silences this.])])])
AM_CONDITIONAL([CAN_TEST_PYTHON], [test $can_test_python = yes])

AC_SUBST([MNQP_CFLAGS])
AC_SUBST([WARNING_CFLAGS])
AC_SUBST([DEPENDENCY_CPPFLAGS])
AC_SUBST([DEPENDENCY_LIBS])
AC_SUBST([OPENMP_LIBS])
AC_SUBST([PROGRAM_LDFLAGS])
AC_SUBST([PROGRAM_LIBS])

# GNU make prefers GNUmakefile, so configuring in the source tree leaves Makefile alone.
AC_CONFIG_FILES([GNUmakefile:src/build.in mnqp.pc:src/mnqp.pc.in])
AC_OUTPUT
