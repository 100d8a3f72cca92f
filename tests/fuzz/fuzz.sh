#!/bin/sh
# Fuzzes the trace readers, starting from a sample of each format. Arguments go to libFuzzer.
set -eu
cd "$(dirname "$0")/../.."
corpus=$(mktemp -d)
trap 'rm -rf "$corpus"' EXIT
cp tools/traces/*.trace tests/data/formats/* "$corpus"
for recording in tests/data/raw/*-*.txt; do
    grep -v '^#' "$recording" | head -n 8 >"$corpus/${recording##*/}"
done
iconv -t UTF-16 tools/traces/four-processes.trace >"$corpus/utf-16"
build/tests/trace_fuzzer -max_len=1500 -timeout=20 -artifact_prefix=build/tests/ "$@" "$corpus"
