#!/bin/sh
# run.sh SECONDS [TARGET...]: runs one target to a core, in the folder that holds the fuzzer.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
seconds=$1
shift
[ $# -gt 0 ] || set -- lmi m csv json npy mtx col dat-s dat cbf octave mat

fuzz() {
    rm -rf "seeds/$1"
    mkdir -p "seeds/$1" "corpus/$1" findings
    find "$root/tests/cases" "$root/tests/fuzz" "$root/models" \( -name "*.$1" -o -name "*.$1.gz" \) -size -9 \
        -exec cp --backup=numbered -t "seeds/$1" {} +
    FUZZ_INPUT=input.$1 OPENBLAS_NUM_THREADS=1 ./fuzzer -max_total_time="$seconds" -max_len=2048 -timeout=300 \
        -rss_limit_mb=1024 -malloc_limit_mb=256 -print_final_stats=1 -artifact_prefix="findings/$1-" \
        "corpus/$1" "seeds/$1" >"$1.log" 2>&1 || {
        echo "$1: FAILED, see $PWD/$1.log"
        return 1
    }
    echo "$1: $(grep '^Done' "$1.log")"
}

if [ $# -eq 1 ]; then
    fuzz "$1"
else
    printf '%s\n' "$@" | xargs -n 1 -P "$(nproc)" "$0" "$seconds"
fi
