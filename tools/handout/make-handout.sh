#!/bin/sh
# For make handout: a kernel in which EXERCISE is a skeleton, with the grader in one archive beside
# it. What would give the exercise away is in neither.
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
            -e "s|@OUR_HEAP@|$our_heap|g" -e "s|@POLICY@|$policy|g"
}

# Usage: keep_managers TREE NAMES DEFAULT. NAMES is a pattern, and DEFAULT the prefix of a symbol.
keep_managers() {
    grep -E "^MANAGER\(($2)," kern/mm/managers.def >"$1/kern/mm/managers.def"
    for manager in "$1"/kern/mm/*_pmm.c "$1"/kern/mm/more/*_pmm.c; do
        grep -q " $(basename "$manager" .c)_manager," "$1/kern/mm/managers.def" || rm "$manager"
    done
    if ! grep -q '^MANAGER(tlsf' "$1/kern/mm/managers.def"; then
        rm -f "$1"/kern/mm/more/hole* "$1"/libs/*_tree.[ch] "$1/kern/mm/contract/region_story.c"
    fi
    sed "s/^    pmm_manager = &.*/    pmm_manager = \&$3_pmm_manager;/" kern/mm/pmm.c >"$1/kern/mm/pmm.c"
}

# The kernel needs both of its heaps, so the one that stays stands in for the other.
take_out_the_heap() {
    heaps=$grader/kern/mm/heap
    if [ "$exercise" = slub ]; then
        rm "$heaps"/slab* "$heaps"/slub* "$grader/kern/check/check_slub.c"
        fill_in kmalloc_stand_in.c.in >"$heaps/kmalloc.c"
    else
        rm "$grader/kern/check/check_heap.c"
        fill_in heap_stand_in.c.in >"$heaps/heap.c"
    fi
    fill_in byte_allocator.c.in | sed "s/@DESCRIBE@/$([ "$exercise" = slub ] && echo heap || echo slab)_describe/" \
        >"$grader/tools/guest/lab/byte_allocator.c"
}

# Usage: copy_page NAME. The guide needs a kernel that works, and so not the exercise. A link to a
# page that the handout lacks becomes plain text, and the example file becomes the exercise.
copy_page() {
    case $1 in memory*) setting=" PMM=$working" ;; *) setting='' ;; esac
    case $1 in *.zh.md) elsewhere='见完整手册' ;; *) elsewhere='in the full manual' ;; esac
    unlinking=$(for link in $(grep -o '([a-zA-Z./]*\.md[)#]' "docs/$1" | tr -d '()#' | sort -u); do
        echo " $pages " | grep -qF " $link " || printf 's|\\[([^]]*)\\]\\(%s[^)]*\\)|\\1 (%s)|g\n' "$link" "$elsewhere"
    done)
    sed -E -e "$unlinking" -e "s/make (monitor|debug|qemu)/&$setting/g" -e "s#([ =])best_fit_pmm\.c([ \`]|$)#\1$file\2#g" "docs/$1" >"$out/docs/$1"
}

# Any fit shows how to write every other, so a fit's handout has only buddy.
case $exercise in
*_fit) graders_managers=buddy working=buddy usual=buddy ;;
buddy) graders_managers='[^b].*|best.*' working=first_fit usual=default ;;
*) graders_managers='.*' working=first_fit usual=default ;;
esac

grader=$(mktemp -d)
trap 'rm -rf "$grader"' EXIT
tar cf - --exclude=handout --exclude=gradescope --exclude=library LICENSE Makefile kern libs tools | (cd "$grader" && tar xf -)
[ -z "$our_heap" ] || take_out_the_heap

mkdir -p "$out/docs" "$out/tools"
cp -R LICENSE Makefile grade.sh .gitattributes .gitignore "$grader/kern" "$grader/libs" "$out"
cp tools/kernel.ld "$out/tools"
keep_managers "$grader" "$graders_managers" "$usual"
tar czf - -C "$grader" . >"$out/tools/grader.tar.gz"

# Neither the exercise nor the guide needs these.
(cd "$out/kern" && rm -f check/check_*.c check/support.c mm/heap/slub_plain.*)
fill_in handout.mk.in >"$out/handout.mk"
cp tools/handout/setup.sh.in "$out/tools/setup.sh" && chmod +x "$out/tools/setup.sh"
pages='students.md students.zh.md memory.md memory.zh.md traces.md pmmlab.md'
if [ -n "$our_heap" ]; then
    keep_managers "$out" "$working" "$usual"
    mkdir "$out/exercise"
    fill_in heap-README.md.in >"$out/README.md"
    pages="$pages heaps.md heaps.zh.md"
else
    keep_managers "$out" "$working" "$prefix"
    echo "MANAGER($exercise, ${prefix}_pmm_manager, $exercise, \"your exercise\")" >>"$out/kern/mm/managers.def"
    fill_in README.md.in >"$out/README.md"
fi
for page in $pages; do
    copy_page "$page"
done
fill_in "$skeleton" >"$out/$file"
printf '%s %s\n%s %s\n' "$(translate 'The handout is in')" "$out" "$(translate 'The exercise is')" "$file"
