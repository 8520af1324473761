#!/bin/sh
# Installs into a scratch folder, and uses the program and the library from there.
set -eu
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
${MAKE:-make} -s install DESTDIR="$root/stage" PREFIX="$root/prefix" >/dev/null
mv "$root/stage$root/prefix" "$root/prefix"
"$root/prefix/bin/hypecheck" bisim models/protein.hype models/protein-unrolled.hype | grep -q '^bisimilar'
# shellcheck disable=SC2046
cc tests/install/client.c $(PKG_CONFIG_PATH="$root/prefix/lib/pkgconfig" pkg-config --cflags --libs hypecheck) -o "$root/client"
"$root/client" models/protein.hype models/protein-merged.hype "$root/graph.aut" | grep -q '"verdict": "bisimilar"'
grep -q '^des (0,2,2)' "$root/graph.aut"
echo "The installed program and library work."
