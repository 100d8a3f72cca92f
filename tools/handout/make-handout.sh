#!/bin/sh
# For make handout: a tree in which EXERCISE is a skeleton, and what would give it away is left out.
set -eu
exercise=$(printf '%s' "${EXERCISE:-}" | tr 'A-Z-' 'a-z_')
case ${PMMLAB_LANG:-${LC_ALL:-${LC_MESSAGES:-${LANG:-}}}} in
zh*) catalogue=tools/po/zh.po ;;
*) catalogue=/dev/null ;;
esac

# Usage: translate TEXT
translate() {
    LC_ALL=C awk -v wanted="$1" -f tools/po/read.awk -f tools/po/lookup.awk "$catalogue"
}

prefix=$exercise skeleton=fit.c.in rule='' our_heap='' policy=''
case $exercise in
first_fit) prefix=default rule=$(translate 'the lowest hole that is large enough') ;;
next_fit) rule=$(translate 'the first hole that is large enough, searching on from where the last block ended') ;;
best_fit) rule=$(translate 'the smallest hole that is large enough') ;;
worst_fit) rule=$(translate 'the largest hole') ;;
buddy) rule=$(translate 'aligned blocks of 2^k pages') skeleton=buddy.c.in ;;
slub) policy=heap our_heap=list_heap skeleton=slub.c.in ;;
malloc) policy=list_malloc our_heap=slub skeleton=malloc.c.in ;;
*)
    echo "pmmlab: EXERCISE=${EXERCISE:-} is not one of first_fit, next_fit, best_fit, worst_fit, buddy, slub and malloc" >&2
    exit 2
    ;;
esac
out=${OUT:-handout-$exercise} file=kern/mm/${prefix}_pmm.c
[ -n "$our_heap" ] && file=exercise/$exercise.c
case $out in /*) ;; *) out=./$out ;; esac
if [ -n "$(ls -A "$out" 2>/dev/null)" ]; then
    echo "pmmlab: $out already exists; remove it, or choose another place with OUT=" >&2
    exit 2
fi

# Usage: fill_in TEMPLATE
fill_in() {
    LC_ALL=C awk -f tools/po/read.awk -f tools/po/template.awk "$catalogue" "tools/handout/$1" |
        sed -e "s|@EXERCISE@|$exercise|g" -e "s|@PREFIX@|$prefix|g" -e "s|@RULE@|$rule|g" -e "s|@FILE@|$file|g" \
            -e "s|@OUR_HEAP@|$our_heap|g"
}

hand_out_a_page_manager() {
    # Any fit shows how to write every other, so a fit's handout keeps only buddy.
    if [ "$exercise" = buddy ]; then
        fallback=default working=first_fit
        grep '^MANAGER' kern/mm/managers.def | grep -v '^MANAGER(buddy' >"$out/kern/mm/managers.def"
        rm "$out"/kern/mm/more/buddy_*_pmm.c
    else
        fallback=buddy working=buddy
        grep '^MANAGER(buddy,' kern/mm/managers.def >"$out/kern/mm/managers.def"
        rm "$out"/kern/mm/*_pmm.c "$out"/kern/mm/more/*_pmm.c "$out"/kern/mm/more/hole* "$out"/libs/*_tree.[ch]
        cp kern/mm/buddy_pmm.c "$out/kern/mm/"
    fi
    # The kernel boots the exercise. pmmlab itself cannot hold it, and falls back on a manager that it has.
    awk -v exercise="$prefix" -v fallback="$fallback" '/^    pmm_manager = &/ {
        print "#if __STDC_HOSTED__ /* in pmmlab, which runs yours only inside QEMU */"
        print "    pmm_manager = &" fallback "_pmm_manager;\n#else"
        print "    pmm_manager = &" exercise "_pmm_manager;\n#endif"
        next } 1' kern/mm/pmm.c >"$out/kern/mm/pmm.c"
    fill_in header.h.in >"$out/${file%.c}.h"
    fill_in managers.def.in >>"$out/kern/mm/managers.def"
    fill_in README.md.in >"$out/README.md"
}

# The kernel needs both of its heaps, so the one that stays stands in for the other.
hand_out_a_heap() {
    heaps=$out/kern/mm/heap working=first_fit
    if [ "$exercise" = slub ]; then
        rm "$heaps"/slab* "$heaps"/slub*  "$heaps/kmem_cache.c" "$out"/kern/check/check_slub.c
        fill_in kmalloc_stand_in.c.in >"$heaps/kmalloc.c"
        grep -v -e check_slub kern/check/boot_checks.c >"$out/kern/check/boot_checks.c"
    else
        rm "$out/kern/check/check_heap.c"
        fill_in heap_stand_in.c.in >"$heaps/heap.c"
        grep -v check_heap kern/check/boot_checks.c >"$out/kern/check/boot_checks.c"
    fi
    fill_in byte_allocator.c.in | sed "s/@DESCRIBE@/$([ "$exercise" = slub ] && echo heap || echo slab)_describe/" >"$out/tools/guest/lab/byte_allocator.c"
    mkdir "$out/exercise"
    printf 'kmalloc a 24\nkmalloc b 100\nkmalloc c 24\nkfree a\nkmalloc d 500\nkfree b\nkfree c\nkfree d\n' >"$out/exercise/first.trace"
    echo "EXERCISE_POLICY := $policy" >>"$out/handout.mk"
    fill_in heap-README.md.in >"$out/README.md"
}

mkdir -p "$out/docs"
tar cf - --exclude=handout --exclude=gradescope --exclude=library LICENSE grade.sh .clang-format .gitattributes .gitignore \
    kern libs tools docs/students*.md docs/heaps*.md docs/memory*.md docs/teachers.md docs/traces.md docs/pmmlab.md docs/playground.md |
    (cd "$out" && tar xf -)
# A link to a page that the handout lacks becomes plain text.
sed -E 's/\[([^]]*)\]\((performance|architecture)\.md[^)]*\)/\1/g' docs/pmmlab.md >"$out/docs/pmmlab.md"
sed -e '/^handout:/,/^$/d' -e '/^claims:/,/^$/d' -e '/^library:/,/^$/d' Makefile >"$out/Makefile"
printf 'EXERCISE_FILE := %s\nEXERCISE_NAME := %s\n' "$file" "$exercise" >"$out/handout.mk"
if [ -n "$our_heap" ]; then hand_out_a_heap; else hand_out_a_page_manager; fi
# The guide needs a kernel that works, and so not the exercise.
for guide in docs/memory*.md; do
    sed -E "s/make (monitor|debug|qemu)/& PMM=$working/g" "$guide" >"$out/$guide"
done
fill_in "$skeleton" >"$out/$file"
printf '%s %s\n%s %s\n' "$(translate 'The handout is in')" "$out" "$(translate 'The exercise is')" "$file"
