# Each folder lists its own files in sources.am.
ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir) -I$(builddir) $(DEPENDENCY_CPPFLAGS) -D_GNU_SOURCE -DINSTALLED_MODELS='"$(modeldir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra -fvisibility=hidden -fno-math-errno -fopenmp-simd $(strict_flags)
AM_YFLAGS = -d -o y.tab.c -Wall -Werror

# configure's STRICT_CFLAGS apply to our own source: not to tests, nor to what flex and bison write.
strict_flags = `case $@ in tests/* | */grammar.lo | */scanner.lo) ;; *) echo $(STRICT_CFLAGS) ;; esac`

BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = .ci/run .clang-format .clang-tidy CHANGELOG.md LICENSE bootstrap doc pyproject.toml

# libcore.la holds every library source. The command and the unit tests link it directly.
noinst_LTLIBRARIES = libcore.la libquad.la
libcore_la_SOURCES = src/lmi.h $(real_sources)
libcore_la_LIBADD = libquad.la

# These are compiled a second time, in double-double. See src/linalg/real.h.
real_sources =
libquad_la_SOURCES = $(real_sources)
libquad_la_CPPFLAGS = $(AM_CPPFLAGS) -DQUAD_PRECISION

check_PROGRAMS = tests/unit/run
tests_unit_run_SOURCES = tests/unit/harness.c tests/unit/harness.h
tests_unit_run_LDADD = libcore.la $(CHECK_LIBS)
TESTS = tests/layers.sh tests/unit/run
TESTS_ENVIRONMENT = CC='$(CC)' CFLAGS='$(CFLAGS)' LDFLAGS='$(LDFLAGS)'
EXTRA_DIST += tests/cases tests/command/README.md tests/layers.sh

modeldir = $(pkgdatadir)/models
dist_model_DATA = \
	models/barrier_certificate.lmi \
	models/box_qp.lmi \
	models/circle_criterion.lmi \
	models/circle_criterion_discrete.lmi \
	models/covering_ellipsoid.lmi \
	models/decay_rate.lmi \
	models/decay_rate_discrete.lmi \
	models/descriptor_hinf_norm.lmi \
	models/fastest_mixing.lmi \
	models/finite_frequency_gain.lmi \
	models/graph_bisection.lmi \
	models/graphical_lasso.lmi \
	models/h2_norm.lmi \
	models/h2_norm_discrete.lmi \
	models/h2_state_feedback.lmi \
	models/h2_state_feedback_discrete.lmi \
	models/hinf_norm.lmi \
	models/hinf_norm_discrete.lmi \
	models/hinf_output_feedback.lmi \
	models/hinf_output_feedback_discrete.lmi \
	models/hinf_state_feedback.lmi \
	models/hinf_state_feedback_discrete.lmi \
	models/invariant_ellipsoid.lmi \
	models/invariant_ellipsoid_discrete.lmi \
	models/iqc_gain.lmi \
	models/kalman_filter.lmi \
	models/kalman_filter_discrete.lmi \
	models/lpv_gain.lmi \
	models/lqr.lmi \
	models/lqr_discrete.lmi \
	models/lyapunov.lmi \
	models/lyapunov_discrete.lmi \
	models/matrix_completion.lmi \
	models/maxcut.lmi \
	models/maxcut_dual.lmi \
	models/mixed_sensitivity.lmi \
	models/mixed_state_feedback.lmi \
	models/model_matching.lmi \
	models/mu_bound.lmi \
	models/nearest_correlation.lmi \
	models/network_feedback.lmi \
	models/network_hinf.lmi \
	models/network_lyapunov.lmi \
	models/norm_bounded_stability.lmi \
	models/norm_bounded_stability_discrete.lmi \
	models/observer.lmi \
	models/observer_discrete.lmi \
	models/parametric_stability.lmi \
	models/passivity.lmi \
	models/passivity_discrete.lmi \
	models/passivity_index.lmi \
	models/passivity_index_discrete.lmi \
	models/pole_region.lmi \
	models/polynomial_lyapunov.lmi \
	models/polynomial_minimum.lmi \
	models/polytopic_stability.lmi \
	models/polytopic_stability_discrete.lmi \
	models/ppt_entanglement.lmi \
	models/reachable_ellipsoid.lmi \
	models/reachable_ellipsoid_discrete.lmi \
	models/region_of_attraction.lmi \
	models/robust_state_feedback.lmi \
	models/robust_state_feedback_discrete.lmi \
	models/saturated_state_feedback.lmi \
	models/saturation_region.lmi \
	models/stabilize.lmi \
	models/stabilize_discrete.lmi \
	models/switched_stability.lmi \
	models/switched_stability_discrete.lmi \
	models/theta.lmi \
	models/theta_dual.lmi \
	models/time_delay.lmi \
	models/time_delay_discrete.lmi

modellibdir = $(modeldir)/lib
dist_modellib_DATA = models/lib/control.lmi models/lib/polynomial.lmi models/lib/systems.lmi

include src/base/sources.am
include src/linalg/sources.am
include src/linalg/matrix/sources.am
include src/sdp/sources.am
include src/io/sources.am
include src/chordal/sources.am
include src/judge/sources.am
include src/restore/sources.am
include src/prepare/sources.am
include src/admm/sources.am
include src/ipm/sources.am
include src/lowrank/sources.am
include lang/sources.am
include src/solve/sources.am
include src/verify/sources.am
include src/explain/sources.am
include src/api/sources.am
include src/cli/sources.am
include packaging/sources.am
include bindings/octave/sources.am
include bindings/python/sources.am
include examples/sources.am
include editors/sources.am
include tests/sources.am
include tests/bench/sources.am
include tests/fuzz/sources.am

# In a separate build folder, configure has made this link.
distclean-local:
	test ! -L models || rm models

# Bison leaves an unchanged header with its old date, and a separate build folder would then rebuild forever.
dist-hook:
	touch $(distdir)/lang/syntax/grammar.h

# Our own C: not what flex and bison write.
FIND_C = cd $(srcdir) && find src lang tests examples ! -name 'grammar.[ch]' ! -name scanner.c

format:
	$(FIND_C) -name '*.[ch]' -exec clang-format -i {} +

check-format:
	$(FIND_C) -name '*.[ch]' -exec clang-format --dry-run --Werror {} +

# The analyzer's deep mode would take many minutes.
tidy: $(BUILT_SOURCES)
	$(FIND_C) -name '*.c' | xargs -P "$$(getconf _NPROCESSORS_ONLN)" -I FILE clang-tidy --quiet FILE -- -std=c11 -I. -Isrc \
		-I$(abs_builddir) $(DEFS) $(AM_CPPFLAGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang mode=shallow

.PHONY: bench bench-choice bench-feedback bench-functions bench-graphs bench-polynomials bench-projection bench-sweeps check-format editor-words format tidy
