#!/bin/sh
# Usage: vary.sh OUT. Copies the tests' data to OUT, and adds the files of variants.diff.
set -eu
rm -rf "$1" && mkdir -p "$1" && cp -pR "$(dirname "$0")/." "$1" && cd "$1"
awk '/^--- / {from = $2} /^\+\+\+ / {print from, $2}' variants.diff | while read -r from to; do
    cp "$from" "$to"
done
sed '/^--- /d' variants.diff | sed 's/^+++ \(.*\)/--- \1\
&/' | patch -s -p0
