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
audits=$(grep -q "\"$name\"" kern/mm/more/managers.c && echo 0 || echo 1) # as is_trusted() says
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
    cat <<END
/* Joined from pmmlab's own files by make library PMM=$name. pmmlab.h says how to use it. */
#include "pmmlab.h"

#include <stdbool.h>
#include <stdint.h>

#define LIBRARY_MANAGER $symbol
#define LIBRARY_AUDITS $audits
END
    LC_ALL=C awk -v manager="$symbol" -v folders="libs kern/arch kern/mm $(echo kern/mm/*/ | sed 's|/ | |g; s|/$||')" \
        -v skipped='pmmlab.h stdint.h managers.h page_cache.h assert.h boot.h settings.h ram.h' -f tools/library/join.awk \
        tools/library/host_kernel.h kern/arch/events.h libs/bits.c libs/*_tree.c \
        kern/mm/frames/ledger.c kern/mm/frames/referenced.c \
        kern/mm/frames/arena.c kern/mm/frames/guards.c kern/mm/pmm.c "$@" \
        tools/library/interface.c
} >"$out/pmmlab.c"
echo "wrote $out/pmmlab.c and $out/pmmlab.h, with the manager $name"
