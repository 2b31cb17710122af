#!/bin/sh
# Checks --verify of this build folder against rational arithmetic. An argument sets the number of seeds.
set -eu
python=${PYTHON:-/usr/bin/python3}
if ! command -v "$python" >/dev/null; then
    echo "These tests need $python."
    [ -n "${CI:-}" ] || exit 77
    exit 1
fi
exec "$python" -B "${srcdir:-.}/tests/exact/test_verify.py" ./lmi "$@"
