#!/bin/sh
# What `make demo` runs: one comparison for each verdict. It fails if any comes out otherwise.
set -eu

# show EXPECTED-EXIT ARGUMENT...
show() {
    expected=$1
    shift
    printf '\n$ hypecheck %s\n' "$*"
    status=0
    "${HYPECHECK:-build/hypecheck}" "$@" || status=$?
    [ "$status" = "$expected" ]
}

show 0 modes models/repressilator.hype --count
show 0 bisim models/protein.hype models/protein-unrolled.hype
show 0 bisim models/protein.hype models/protein-merged.hype --equiv flow
show 1 bisim models/protein.hype models/protein-leaky.hype --equiv flow
