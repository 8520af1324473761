#!/bin/sh
# Builds with MPI, and checks that several ranks give the bytes of one process. Run it from the top of the checkout.
# HYPECHECK_MPI names a program that is already built.
set -eu

program=${HYPECHECK_MPI:-build/mpi/hypecheck}
[ -n "${HYPECHECK_MPI:-}" ] || make -s MPI=1 BUILD=build/mpi "$program"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# A container often has only root, and fewer cores than ranks.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader

same() {
    ranks=$1
    shift
    "$program" "$@" --threads 1 > "$scratch/one"
    timeout 120 mpirun -n "$ranks" "$program" "$@" > "$scratch/many"
    test -s "$scratch/one"
    cmp "$scratch/one" "$scratch/many"
    echo "ok: $ranks ranks: $*"
}

same 2 simulate models/epidemic.sccp --runs 1500 --step 5
same 3 simulate models/repressilator.sccp --semantics pdmp --runs 50 --step 10 --json
same 2 simulate models/toggle.sccp --runs 1 --step 10
same 2 estimate models/epidemic.sccp --bad "I >= 50" --precision 0.02 --json
same 2 lattice models/toggle.sccp --until 5 --runs 100

timeout 120 mpirun -n 2 "$program" lattice models/toggle.sccp --until 5 --runs 100 -o "$scratch/file"
cmp "$scratch/one" "$scratch/file"
echo "ok: only the first rank writes -o"
