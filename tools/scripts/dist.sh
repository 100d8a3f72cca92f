#!/bin/sh
# For make dist. It needs no git, so a tarball can make a tarball.
set -eu
set -- "pmmlab-$(cat "$(dirname "$0")/../version.txt")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/$1"
for entry in Makefile README.md README.zh.md CHANGELOG.md LICENSE grade.sh handout.mk package.json package-lock.json \
    .ci .clang-format .clang-tidy .gitattributes .gitignore docs kern libs tests tools; do
    [ ! -e "$entry" ] || cp -R "$entry" "$scratch/$1/"
done
tar czf "$1.tar.gz" -C "$scratch" "$1"
echo "wrote $1.tar.gz"
