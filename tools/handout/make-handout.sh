#!/bin/sh
# For make handout: a tree in which the manager EXERCISE is a skeleton.
set -eu
exercise=$(printf '%s' "${EXERCISE:-}" | tr 'A-Z-' 'a-z_')
prefix=$exercise skeleton=fit.c.in
case $exercise in
first_fit) prefix=default rule='the lowest hole that is large enough' ;;
next_fit) rule='the first hole that is large enough, starting from where the last block ended and wrapping once' ;;
best_fit) rule='the smallest hole that is large enough' ;;
worst_fit) rule='the largest hole' ;;
buddy) rule='aligned blocks of 2^k pages' skeleton=buddy.c.in ;;
*)
    echo "pmmlab: EXERCISE=${EXERCISE:-} is not one of first_fit, next_fit, best_fit, worst_fit and buddy" >&2
    exit 2
    ;;
esac
out=${OUT:-handout-$exercise} file=kern/mm/${prefix}_pmm.c
case $out in /*) ;; *) out=./$out ;; esac
if [ -n "$(ls -A "$out" 2>/dev/null)" ]; then
    echo "pmmlab: $out already exists; remove it, or choose another place with OUT=" >&2
    exit 2
fi

fill_in() {
    sed -e "s|@EXERCISE@|$exercise|g" -e "s|@PREFIX@|$prefix|g" -e "s|@RULE@|$rule|g" -e "s|@FILE@|$file|g" "$@"
}

mkdir -p "$out/docs"
tar cf - --exclude=handout --exclude=gradescope LICENSE grade.sh .clang-format .gitattributes .gitignore \
    kern libs tools docs/students.md docs/heaps.md docs/teachers.md docs/traces.md docs/pmmlab.md docs/monitor.md | (cd "$out" && tar xf -)
sed -e '/^handout:/,/^$/d' -e '/^claims:/,/^$/d' Makefile >"$out/Makefile"
fill_in tools/handout/README.md.in >"$out/README.md"
printf 'EXERCISE_FILE := %s\nEXERCISE_NAME := %s\n' "$file" "$exercise" >"$out/handout.mk"

# Any fit shows how to write every other, so a fit's handout keeps only buddy.
if [ "$exercise" = buddy ]; then
    grep '^MANAGER' kern/mm/managers.def | grep -v '^MANAGER(buddy' >"$out/kern/mm/managers.def"
    rm "$out/kern/mm/more/buddy_fast_pmm.c"
else
    grep '^MANAGER(buddy,' kern/mm/managers.def >"$out/kern/mm/managers.def"
    rm "$out"/kern/mm/*_pmm.c "$out"/kern/mm/more/*_pmm.c "$out"/kern/mm/more/hole* "$out"/libs/*_tree.[ch]
    cp kern/mm/buddy_pmm.c "$out/kern/mm/"
fi
# The kernel boots the exercise. pmmlab itself cannot hold it, and falls back on a manager that it has.
[ "$exercise" = buddy ] && fallback=default || fallback=buddy
awk -v exercise="$prefix" -v fallback="$fallback" '/^    pmm_manager = &/ {
    print "#if __STDC_HOSTED__ /* in pmmlab, which runs yours only inside QEMU */"
    print "    pmm_manager = &" fallback "_pmm_manager;\n#else"
    print "    pmm_manager = &" exercise "_pmm_manager;\n#endif"
    next } 1' kern/mm/pmm.c >"$out/kern/mm/pmm.c"
fill_in "tools/handout/$skeleton" >"$out/$file"
fill_in tools/handout/header.h.in >"$out/${file%.c}.h"
fill_in tools/handout/managers.def.in >>"$out/kern/mm/managers.def"
echo "wrote $out; the exercise is $file"
