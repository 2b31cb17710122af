AC_INIT([lmikit], [0.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign serial-tests subdir-objects -Wall -Werror])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_ARG_VAR([STRICT_CFLAGS], [more warnings, for the source but not for tests or generated code])
AM_PROG_AR
LT_INIT([disable-static])
AC_CHECK_PROGS([YACC], [bison], [false])
AC_PROG_LEX([noyywrap])

# Without a .pc file, a library is sought in the usual places. Of its flags only the paths are taken, since
# OpenBLAS may ask for -fopenmp.
PKG_PROG_PKG_CONFIG
DEPENDENCY_CPPFLAGS=$($PKG_CONFIG --silence-errors --cflags-only-I openblas; $PKG_CONFIG --silence-errors --cflags-only-I hdf5)
DEPENDENCY_CPPFLAGS=$(echo " "$DEPENDENCY_CPPFLAGS | sed 's/ -I/ -isystem /g')
AC_SUBST([DEPENDENCY_CPPFLAGS])
LIBS="$($PKG_CONFIG --silence-errors --libs-only-L openblas) $LIBS"
lmi_user_cppflags=$CPPFLAGS
CPPFLAGS="$DEPENDENCY_CPPFLAGS $CPPFLAGS"

AC_DEFUN([LMI_REQUIRE], [
  AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 is missing: install $4, or run ./bootstrap])])
  AC_SEARCH_LIBS([$2], [$3], [], [AC_MSG_ERROR([the library with $2 is missing: install $4, or run ./bootstrap])])
])
LMI_REQUIRE([math.h], [sqrt], [m], [libc6-dev])
LMI_REQUIRE([pthread.h], [pthread_create], [pthread], [libc6-dev])
LMI_REQUIRE([dlfcn.h], [dlopen], [dl], [libc6-dev])
# Fedora's libopenblas is the serial build, and libopenblasp the one with threads.
LMI_REQUIRE([cblas.h], [openblas_get_parallel], [openblasp openblas], [libopenblas-pthread-dev])
LMI_REQUIRE([lapacke.h], [LAPACKE_dsyevd_work], [lapacke], [liblapacke-dev])
LMI_REQUIRE([suitesparse/cholmod.h], [cholmod_l_start], [cholmod], [libsuitesparse-dev])
LMI_REQUIRE([jansson.h], [json_object], [jansson], [libjansson-dev])
LMI_REQUIRE([zlib.h], [gzopen], [z], [zlib1g-dev])

# Where iconv is not in the C library, its header may rename the functions.
AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <iconv.h>], [iconv_open("", "");])], [], [LIBS="-liconv $LIBS"])

# matio is loaded at run time, with the HDF5 that it brings, by the name that linking to it would have recorded.
AC_CHECK_HEADER([matio.h], [], [AC_MSG_ERROR([matio.h is missing: install libmatio-dev, or run ./bootstrap])])
AC_CHECK_HEADER([hdf5.h], [], [AC_MSG_ERROR([hdf5.h is missing: install libhdf5-dev, or run ./bootstrap])])
AC_CACHE_CHECK([for the soname of matio], [lmi_cv_matio_soname], [
  lmi_saved_libs=$LIBS
  LIBS="-lmatio $LIBS"
  AC_LINK_IFELSE([AC_LANG_CALL([], [Mat_Open])],
    [AS_CASE([$host_os],
      [darwin*], [lmi_cv_matio_soname=$($OTOOL -L conftest$EXEEXT | $AWK '/libmatio/ { print $1 }')],
      [lmi_cv_matio_soname=$($OBJDUMP -p conftest$EXEEXT | $AWK '$1 == "NEEDED" && /libmatio/ { print $2 }')])])
  LIBS=$lmi_saved_libs
])
AS_IF([test -z "$lmi_cv_matio_soname"],
  [AC_MSG_ERROR([a shared libmatio is missing: install libmatio-dev, or run ./bootstrap])])
AC_DEFINE_UNQUOTED([MATIO_SONAME], ["$lmi_cv_matio_soname"], [The name under which matio is loaded.])

CPPFLAGS=$lmi_user_cppflags

# Each call that only Linux has stands beside a POSIX way.
AC_ARG_ENABLE([linux-calls], [AS_HELP_STRING([--disable-linux-calls], [take the POSIX ways even on Linux])])
AS_IF([test "$enable_linux_calls" != no], [
  AC_CHECK_FUNCS([pthread_getattr_np sched_getaffinity])
  AC_CHECK_MEMBERS([struct stat.st_mtim])
  AS_CASE([$host_os], [linux*], [AC_DEFINE([HAVE_PROC_SELF], [1], [Whether /proc/self and O_TMPFILE may exist.])])
  AS_CASE([$host_os], [linux-gnu*],
    [AC_DEFINE([HAVE_GNU_LOADER], [1], [Whether the loader runs .preinit_array, and chooses among clones.])])
])

PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([Check is missing, so make check will not build])])

# The command looks for its model library beside itself, also in a separate build folder.
AS_IF([test "$srcdir" != .], [test -e models || $LN_S "$srcdir/models" models])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
