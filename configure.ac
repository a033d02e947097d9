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
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
#ifdef __FAST_MATH__
#error fast-math
#endif
]])], [], [AC_MSG_ERROR([-ffast-math and -Ofast break the certificate; remove them from CFLAGS])])

AC_ARG_ENABLE([native], [AS_HELP_STRING([--disable-native],
    [do not use AVX2 and FMA even if this machine has them; for portable packages])])
AS_IF([test "x$enable_native" != xno], [
    AC_MSG_CHECKING([whether this machine runs AVX2 and FMA])
    AC_RUN_IFELSE([AC_LANG_PROGRAM([],
        [[return !(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"));]])],
        [native=yes], [native=no], [native=no])
    AC_MSG_RESULT([$native])
    AS_IF([test $native = yes], [MNQP_CFLAGS="$MNQP_CFLAGS -mavx2 -mfma"])])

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
DEPENDENCY_CPPFLAGS=`echo " $CHOLMOD_CFLAGS $OPENBLAS_CFLAGS" | sed 's/ -I/ -isystem /g'`
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $DEPENDENCY_CPPFLAGS"
missing=
MNQP_NEED([math.h], [m], [fma], [libc6-dev])
MNQP_NEED([zlib.h], [z], [inflate], [zlib1g-dev])
MNQP_NEED([bzlib.h], [bz2], [BZ2_bzDecompress], [libbz2-dev])
MNQP_NEED([lzma.h], [lzma], [lzma_code], [liblzma-dev])
MNQP_NEED([zstd.h], [zstd], [ZSTD_decompressStream], [libzstd-dev])
MNQP_NEED([yaml.h], [yaml], [yaml_parser_parse], [libyaml-dev])
MNQP_NEED([glpk.h], [glpk], [glp_simplex], [libglpk-dev])
MNQP_NEED([cblas.h], [openblas], [dpotrf_], [libopenblas-dev])
MNQP_NEED([SuiteSparse_config.h], [suitesparseconfig], [SuiteSparse_malloc], [libsuitesparse-dev])
MNQP_NEED([amd.h], [amd], [amd_order], [libsuitesparse-dev])
MNQP_NEED([cholmod.h], [cholmod], [cholmod_start], [libsuitesparse-dev])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([missing libraries:$missing])])
DEPENDENCY_LIBS=$LIBS
LIBS=

# CHOLMOD has four OpenMP threads compiled in, which the program and the tests turn off.
AC_CHECK_LIB([gomp], [omp_set_max_active_levels],
    [OPENMP_LIBS=-lgomp; AC_DEFINE([HAVE_GOMP], [1], [GNU OpenMP is linked.])])

# Loading some twenty shared objects takes longer than solving a small problem, so the program
# links archives where they exist. libtool would reorder -Bstatic, but keeps -l:NAME in place.
AC_ARG_ENABLE([archives], [AS_HELP_STRING([--disable-archives],
    [link the program against shared libraries only; it then starts several times slower])])
PROGRAM_LIBS="$DEPENDENCY_LIBS $OPENMP_LIBS"
AS_IF([test "x$enable_archives" != xno], [
    AC_MSG_CHECKING([whether the program can link static archives])
    archives=
    for name in cholmod glpk amd camd colamd ccolamd suitesparseconfig metis openblas gfortran \
        quadmath gomp gmp ltdl yaml zstd lzma bz2 z; do
        for file in "lib$name.a" "lib$name.so" "lib$name.so.5"; do
            AS_IF([test -f "`$CC -print-file-name=$file`"], [archives="$archives -l:$file"; break])
        done
    done
    LIBS="$archives -pthread -lm"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[
char cholmod_analyze(void), cholmod_factorize(void), glp_simplex(void), glp_exact(void);
char dsyev_(void), yaml_parser_parse(void), ZSTD_decompressStream(void), lzma_code(void);
char BZ2_bzDecompress(void), inflate(void);]], [[
return cholmod_analyze() + cholmod_factorize() + glp_simplex() + glp_exact() + dsyev_() +
    yaml_parser_parse() + ZSTD_decompressStream() + lzma_code() + BZ2_bzDecompress() + inflate();
]])], [PROGRAM_LIBS="$archives -lm"; AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no])])
    LIBS=])
CPPFLAGS=$saved_CPPFLAGS

PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([make check needs Check (Debian: check)])])

AC_SUBST([MNQP_CFLAGS])
AC_SUBST([WARNING_CFLAGS])
AC_SUBST([DEPENDENCY_CPPFLAGS])
AC_SUBST([DEPENDENCY_LIBS])
AC_SUBST([OPENMP_LIBS])
AC_SUBST([PROGRAM_LIBS])

# GNU make prefers GNUmakefile, so configuring in the source tree leaves Makefile alone.
AC_CONFIG_FILES([GNUmakefile:src/build.in mnqp.pc:src/mnqp.pc.in])
AC_OUTPUT
