#!/bin/sh
# Runs the fuzz target on each reader, starting from the models and bad files of the checkout.
#   run.sh TARGET WORK-FOLDER SECONDS ENDING...
set -eu
target=$1 work=$2 seconds=$3
shift 3

seed() {
    [ "$1" != aut ] || printf 'des (0, 3, 3)\n(0, "a(1, 2)", 1)\n(1,b,2)\n(0,"b",0)\n' > "$2/seed"
    find models tests -name "*.$1" | while read -r file; do
        { cat "$file"; [ ! -f "${file%.*}.cfg" ] || { printf '\f'; cat "${file%.*}.cfg"; }; } > "$2/$(echo "$file" | tr / -)"
    done
}

status=0
for ending in "$@"; do
    mkdir -p "$work/$ending"
    seed "$ending" "$work/$ending"
    if FUZZ_ENDING=$ending "$target" -max_total_time="$seconds" -timeout=60 -rss_limit_mb=4096 -max_len=8192 \
        -artifact_prefix="$work/$ending-" "$work/$ending" > "$work/$ending.log" 2>&1; then
        echo "$ending: $(tail -n 1 "$work/$ending.log")"
    else
        echo "$ending: FAILED; the input and the report are in $work/$ending-* and $work/$ending.log"
        status=1
    fi
done
exit $status
