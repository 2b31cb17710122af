#!/bin/sh
# Runs the ./lmi of this build folder on what differs between systems: threads, files and the stack.
set -eu
lmi=$PWD/lmi
cases=$(cd "$(dirname "$0")/cases" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# solves VALUE ARGUMENT...: the solve ends, and is optimal at that value to three digits.
solves() {
    wanted=$1
    shift
    timeout 300 "$lmi" solve "$@" >out.txt || { echo "failed: lmi solve $*"; exit 1; }
    awk -v wanted="$wanted" '$1 == "objective:" { is_right = ($2 - wanted)^2 <= 1e-6 * wanted^2 } END { exit !is_right }' out.txt ||
        { echo "not $wanted: lmi solve $*"; cat out.txt; exit 1; }
}

solves 2.065591 hinf_norm -o r.mat
solves 2.065591 hinf_norm --tol 1e-20 -o r.json
"$lmi" check hinf_norm --point r.mat >/dev/null

for name in mat73_handle_first mat73_hdf5storage_dict mat_object_beside mat_sparse_logical_bytes; do
    case=$cases/readers/$name
    solves "$(sed -n 's/^# expect objective: //p' "$case.lmi")" "$case.lmi" --data "$case.mat"
done

printf '# 20 \260C\nvar t\nminimize t\nt >= 3\n' >windows.lmi
solves 3 windows.lmi

# The inverse of a grid's Laplacian L has no negative entry, so the optimum is x = 1. The factor of the Schur complement
# has supernodes of hundreds of rows, which OpenBLAS splits among its threads.
cat >grid.lmi <<'END'
n = 16
T = toeplitz([2, -1, zeros(1, n - 2)])
E = eye(n)
L = kron(T, kron(E, E)) + kron(E, kron(T, E)) + kron(E, kron(E, T))
var x : vector(n^3)
minimize sum(x)
L*x >= L*ones(n^3, 1)
END
solves 4096 grid.lmi --threads 2 --method ipm

printf 'def f(x) = f(x + 1)\nvar t\nt >= f(1)\n' >endless.lmi
"$lmi" check endless.lmi 2>&1 | grep -q 'error: .*f'
echo 'other_system: passed'
