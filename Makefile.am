# Each folder lists its own files in sources.am.
ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir) -I$(builddir) -D_GNU_SOURCE
AM_CFLAGS = -std=c11 -Wall -Wextra -fvisibility=hidden -fno-math-errno -fopenmp-simd
AM_YFLAGS = -d -o y.tab.c -Wall -Werror

BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =

# libcore.la holds every library source. The command and the unit tests link it directly.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = src/lmi.h
lib_LTLIBRARIES = liblmi.la
liblmi_la_SOURCES =
liblmi_la_LIBADD = libcore.la
include_HEADERS = src/lmi.h

check_PROGRAMS = tests/unit/run
tests_unit_run_SOURCES = tests/unit/harness.c tests/unit/harness.h
tests_unit_run_LDADD = libcore.la $(CHECK_LIBS)
TESTS = tests/unit/run

include src/base/sources.am
include src/linalg/sources.am
include src/linalg/matrix/sources.am
include src/sdp/sources.am
include src/io/sources.am
include src/chordal/sources.am
include src/admm/sources.am
include lang/sources.am
include src/solve/sources.am
include src/api/sources.am
include src/cli/sources.am
