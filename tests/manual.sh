#!/bin/sh
# The list of functions in the manual is the one that their table gives.
set -eu
cd "${srcdir:-.}"

awk -f lang/builtins/manual.awk lang/builtins/*.def | diff doc/functions.md - || {
    echo "doc/functions.md is out of date; run make manual"
    exit 1
}
