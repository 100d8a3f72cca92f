#!/bin/sh
# Fuzzes the trace readers and archives' names, starting from samples. Arguments go to libFuzzer.
set -eu
cd "$(dirname "$0")/../.."
corpus=$(mktemp -d)
trap 'rm -rf "$corpus"' EXIT
cp tools/traces/*.trace tests/data/formats/* tests/data/homework/*.trace tests/data/recordings/* "$corpus"
for recording in tests/data/raw/*-*.txt; do
    grep -v '^#' "$recording" | head -n 8 >"$corpus/${recording##*/}"
done
build/tests/trace_fuzzer -max_len=1500 -timeout=20 -artifact_prefix=build/tests/ "$@" "$corpus"

rm "$corpus"/*
printf '%s\n' 'Jane Doe_2210001_assignsubmission_file_/lab2_v2.zip' 'doejane_LATE_1234_567890_best_fit-1.c' \
    '2210001-张三 (1).zip' '../../a\..\b - Copy.c' '/CON/attempt3/final.tar.gz' >"$corpus/names"
iconv -f UTF-8 -t GBK "$corpus/names" >"$corpus/gbk"
# A roster lasts until pmmlab ends, so nothing frees it.
ASAN_OPTIONS=detect_leaks=0 build/tests/name_fuzzer -detect_leaks=0 -max_len=700 -timeout=20 -artifact_prefix=build/tests/ "$@" "$corpus"
