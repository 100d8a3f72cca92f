#!/bin/sh
# Prints every text that needs a translation, as a .pot file. make translations and the tests use it.
set -eu
cd "$(dirname "$0")/../.."
extract() {
    xgettext -o - --from-code=UTF-8 --no-location -k "$@"
}
{
    find tools/pmmlab tools/wasm -name '*.[ch]' | LC_ALL=C sort |
        extract -k_ -kN_ -kP_:1,2 --flag=N_:1:pass-c-format -f -
    extract -L C -kMANAGER:4 kern/mm/managers.def | sed '1,/^$/d'
    extract -L JavaScript -ksay tools/web/*.js | sed '1,/^$/d'
    sed -sn '1s/^# \([^.]*\)\. \(.*\)/say("\1"); say("\2");/p' tools/traces/*.trace | extract -L JavaScript -ksay - | sed '1,/^$/d'
    extract -L Shell -ktranslate tools/handout/make-handout.sh | sed '1,/^$/d'
    for template in buddy.c fit.c malloc.c slub.c README.md heap-README.md; do
        awk -v extract=1 -f tools/po/template.awk "tools/handout/$template.in"
    done
} | sed 's/charset=CHARSET/charset=UTF-8/' | msguniq --use-first --no-wrap
