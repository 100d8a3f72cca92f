#!/bin/sh
# For make library: writes pmmlab.c and pmmlab.h into $OUT, with the manager $PMM.
set -eu
out=${OUT:-library}

refuse() {
    echo "pmmlab: $1" >&2
    exit 2
}

wanted=$(printf %s "${PMM:-$(sed -n 's/^    pmm_manager = &\(.*\);/\1/p' kern/mm/pmm.c)}" | tr 'A-Z-' 'a-z_')
table=$(sed -n 's/^MANAGER(\([^,]*\), *\([^,]*\),.*/\1 \2/p' kern/mm/managers.def)
row=$(echo "$table" | WANTED=$wanted awk '$1 == ENVIRON["WANTED"] || $2 == ENVIRON["WANTED"] || $1 == ENVIRON["WANTED"] "_fit"')
[ -n "$row" ] || refuse "unknown manager '$wanted'; the managers are: $(echo "$table" | cut -d ' ' -f 1 | xargs)"
name=${row% *} symbol=${row#* }
source=$(grep -l "pmm_manager $symbol = " kern/mm/*.c kern/mm/*/*.c) || refuse "no file in kern/mm defines $symbol"
audits=$(sh tools/scripts/unedited.sh | grep -qF "($symbol)" && echo 0 || echo 1)
set -- "$source"
! grep -q '^#include.*hole' "$source" || set -- kern/mm/more/hole*.c "$source"

licence() {
    echo '/*'
    sed 's/^/ * /; s/ $//' LICENSE
    printf ' */\n\n'
}

mkdir -p -- "$out" || refuse "cannot write to $out"
for file in "$out/pmmlab.c" "$out/pmmlab.h"; do
    [ ! -e "$file" ] || grep -q 'The pmmlab authors' -- "$file" || refuse "$file is in the way, and is not ours"
done
{ licence && cat tools/library/pmmlab.h; } >"$out/pmmlab.h"
{
    licence
    echo "/* Joined from pmmlab's own files by make library PMM=$name. */"
    cat tools/library/types.h.in
    sed '/^#ifndef PMMLAB_NO_STANDARD_HEADERS/,/^$/d' tools/library/pmmlab.h
    printf '\n#define LIBRARY_MANAGER %s\n#define LIBRARY_AUDITS %s\n' "$symbol" "$audits"
    LC_ALL=C awk -v manager="$symbol" -v folders="libs kern/arch kern/mm $(echo kern/mm/*/ | sed 's|/ | |g; s|/$||')" \
        -v skipped='pmmlab.h stdint.h stddef.h stdbool.h managers.h page_cache.h assert.h boot.h ram.h' -f tools/library/join.awk \
        tools/library/host_kernel.h kern/arch/events.h libs/bits.c libs/*_tree.c \
        kern/mm/frames/ledger.c kern/mm/frames/arena.c \
        kern/mm/frames/guards.c kern/mm/frames/owners.c kern/mm/pmm.c "$@" \
        tools/library/interface.c
} >"$out/pmmlab.c"
echo "wrote $out/pmmlab.c and $out/pmmlab.h, with the manager $name"
