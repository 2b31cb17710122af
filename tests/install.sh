#!/bin/sh
# usage: tests/install.sh [tarball | clone]
# Installs under a prefix with a space, uses each part from there, and uninstalls. Run it in the build folder.
# Alone it installs that build. With a word it builds a fresh copy, which is gone while the parts are used.
set -eu
unset MAKEFLAGS MFLAGS DESTDIR LMI_MODELS LMI_LIBRARY LD_LIBRARY_PATH

source_folder=$(cd "${srcdir:-.}" && pwd)
build=$PWD
work=$(cd "$(mktemp -d)" && pwd -P)
trap 'rm -rf "$work"' EXIT
prefix="$work/a prefix"

fail() {
    echo "install.sh: $*" >&2
    exit 1
}

quietly() {
    "$@" >"$work/log" 2>&1 || fail "$* failed: $(tail -n 20 "$work/log")"
}

# usage: prints PATTERN COMMAND...
prints() {
    pattern=$1
    shift
    quietly "$@"
    grep -q -F -e "$pattern" "$work/log" || fail "$* did not print $pattern: $(head -n 20 "$work/log")"
}

# A part is passed over where its program is missing, except in CI.
have() {
    "$@" >/dev/null 2>&1 && return
    [ -z "${CI-}" ] || fail "$* failed: run ./bootstrap check"
    return 1
}

# usage: make_staged TARGET LIB. Every folder is named, since configure may have been given any of them.
make_staged() {
    quietly make -C "$build" "$1" DESTDIR="$work/a stage" prefix="$prefix" exec_prefix="$prefix" \
        bindir="$prefix/bin" libdir="$prefix/$2" includedir="$prefix/include" datarootdir="$prefix/share" \
        datadir="$prefix/share" mandir="$prefix/share/man"
}

check_command() {
    prints 2.0655 "$prefix/bin/lmi" solve hinf_norm
    ln -sf "$prefix/bin/lmi" linked
    prints "$prefix/share/lmikit/models/" ./linked check hinf_norm --json
    quietly diff -r "$source_folder/models/" "$prefix/share/lmikit/models"
}

check_library() {
    prints liblmi.so.0 objdump -p "$1/liblmi.so"
    nm -D --defined-only "$1/liblmi.so.0" | awk '{ print $3 }' | sort >exported
    tr '\n' ' ' <"$prefix/include/lmi.h" | grep -o 'LMI_API [a-z][^(;#]*(' | grep -o 'lmi_[a-z0-9_]*($' |
        tr -d '(' | sort >declared
    quietly diff declared exported

    # A program's own folder called models is not the library.
    mkdir -p models
    cat >norm.c <<'END'
#include <lmi.h>
#include <stdio.h>

int main(void)
{
    lmi_model *model = lmi_model_new();
    lmi_result *result = NULL;
    const char *text = NULL;
    int failed = lmi_open(model, "hinf_norm") || lmi_solve(model, &result) ||
                 lmi_result_describe(result, LMI_JSON, &text);
    puts(failed ? lmi_describe_error(model, LMI_TEXT) : text);
    lmi_model_free(model);
    return failed;
}
END
    flags=$(PKG_CONFIG_PATH="$1/pkgconfig" pkg-config --cflags --libs lmi)
    for file in norm.c "$source_folder/examples/gain_schedule.c"; do
        set -- "$file" -o "$(basename "$file" .c)"
        eval "quietly ${CC:-cc} ${CFLAGS-} ${LDFLAGS-} \"\$@\" $flags -lm"
    done
    prints 'length 2.00: K = [-9.91 -4.56]' ./gain_schedule
    prints 2.0655 ./norm
    prints "$prefix/share/lmikit/models/" ./norm
}

check_help() {
    prints _lmi bash -c '. "$0" && complete -p lmi' "$prefix/share/bash-completion/completions/lmi"
    have groff --version || return 0
    groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/lmi.1" >page 2>warnings
    [ ! -s warnings ] || fail "the man page has faults: $(cat warnings)"
    for word in $("$prefix/bin/lmi" --help | grep -o -e '--[a-z-]*' -e '[a-z|]*|[a-z|]*'); do
        grep -q -F -e "$word" page || fail "the man page lacks $word"
    done
}

check_octave() {
    have octave-cli --version || return 0
    prints 2.0655 octave-cli --norc --no-history --path "$prefix/share/lmikit/octave" \
        --eval "r = lmi_solve('hinf_norm'); printf('%.6f\n', r.objective)"
}

# Python cannot load a library that was built with a sanitizer.
check_python() {
    case ${CFLAGS-} in *-fsanitize*) return ;; esac
    python=${PYTHON:-/usr/bin/python3}
    have "$python" -c 'import numpy, scipy' || return 0
    prints 2.0655 env PYTHONPATH="$prefix/lib/python3/site-packages" "$python" \
        -c 'import lmikit; print(lmikit.solve("hinf_norm").objective)'
}

check_parts() {
    check_command
    check_library "$prefix/$1"
    check_help
    check_octave
    check_python
}

check_nothing_left() {
    left=$(find "$1" ! -type d -o -name '*lmi*' ! -path "$1")
    [ -z "$left" ] || fail "make uninstall left $left"
}

check_this_build() {
    make_staged install "$1"
    mv "$work/a stage$prefix" "$prefix"
    check_parts "$1"
    mv "$prefix" "$work/a stage$prefix"
    make_staged uninstall "$1"
    check_nothing_left "$work/a stage"
}

check_fresh_copy() {
    (cd copy && quietly ./configure --prefix="$prefix" --disable-dependency-tracking CFLAGS="${CFLAGS--O0}")
    quietly make -C copy -j"$(nproc)" install
    tar -cf copy.tar copy
    rm -rf copy
    check_parts lib
    tar -xf copy.tar
    quietly make -C copy uninstall
    check_nothing_left "$prefix"
}

cd "$work"
case ${1-} in
'')
    check_this_build lib
    check_this_build lib/multiarch
    ;;
tarball)
    quietly make -C "$build" dist distdir=lmikit-test
    mkdir copy
    tar -xzf "$build/lmikit-test.tar.gz" -C copy --strip-components=1
    rm "$build/lmikit-test.tar.gz"
    check_fresh_copy
    ;;
clone)
    quietly git clone "$source_folder" copy
    quietly autoreconf -i copy
    check_fresh_copy
    ;;
*)
    fail 'usage: tests/install.sh [tarball | clone]'
    ;;
esac
