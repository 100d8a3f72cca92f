#!/bin/sh
# Prints UNEDITED(symbol) for each of our managers whose file is as it came, as are the files that
# managers share. With --renew it takes the files as they are now for ours.
set -eu
export LC_ALL=C
list=$(dirname "$0")/unedited.txt

checksums() {
    for file in kern/mm/*_pmm.c kern/mm/more/*_pmm.c kern/mm/more/hole* kern/mm/memlayout.h libs/list.h libs/bits.* libs/*_tree.*; do
        [ ! -f "$file" ] || cksum "$file"
    done
}

if [ "${1:-}" = --renew ]; then
    checksums >"$list"
    exit
fi
checksums | awk 'NR == FNR { is_ours[$0] = 1; next }
    !($0 in is_ours) { shared_is_edited = shared_is_edited || $NF !~ /_pmm\.c$/; next }
    sub(/.*\//, "") && sub(/_pmm\.c$/, "_pmm_manager") { symbols = symbols "UNEDITED(" $0 ")\n" }
    END { if (!shared_is_edited) printf "%s", symbols }' "$list" -
