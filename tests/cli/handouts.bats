# The tree that make handout writes for students.
load helpers
load guide

# Usage: try_handout EXERCISE FILE SOLUTION
try_handout() {
    in_root handout EXERCISE="$1" OUT="$PWD/handout"
    run ! make -s -C handout qemu WERROR=1
    said "$2_manager was given" "but holds only 0"
    run ! make -s -C handout grade
    said 'Total Score: 0/100'
    follow_guide handout
    sed -E "s/(best_fit|buddy_system)_pmm_manager/$2_manager/" "$3" >"handout/kern/mm/$2.c"
    run -0 handout/grade.sh
    run -0 make -s -C handout qemu
    said "memory management: $2_manager"
    run -0 make -s -C handout qemu PMM="$1" TRACE=four-processes
    said "$2.c"
}

@test "a fit's handout fails its boot and scores nothing, until it is filled in" {
    derived plain_first
    try_handout first_fit default_pmm plain_first.c
    same "$(cd handout && echo kern/mm/*_pmm.c kern/mm/more/hole* docs/managers.md* tests*)" \
        'kern/mm/buddy_pmm.c kern/mm/default_pmm.c kern/mm/more/hole* docs/managers.md* tests*'
    same "$(tar tzf handout/tools/grader.tar.gz | grep '_pmm\.c\|/hole')" $'./kern/mm/buddy_pmm.c\n./kern/monitor/holes.c'
    for command in help 'compare TRACE=slivers' 'report TRACE=slivers' "install PREFIX=prefix"; do
        read -ra words <<<"$command"
        make -s -C handout "${words[@]}"
    done
    ls handout/report.html handout/prefix/bin/pmmlab

    # The second range replaces the first.
    sed -i 's/^    fit_free_pages(base, n);/    fit_init(); &/' handout/kern/mm/default_pmm.c
    run ! make -s -C handout qemu
    said 'but holds only'
    run ! make -s -C handout grade
    said 'replaces the first range with the second'
    for page in $(grep -oh '([a-z.]*\.md' handout/docs/*.md | tr -d '('); do
        ls "handout/docs/$page"
    done
    run ! in_root handout EXERCISE=first_fit OUT="$PWD/handout"
    said 'already exists'
}

@test "so does buddy's, and its mark comes from the one file" {
    try_handout buddy buddy_pmm "$ROOT/tests/graded/buddy.c"

    # Only the .c file is handed in, so a header of the handout cannot help it.
    echo '#define ONE 1' | tee handout/kern/mm/buddy_pmm.h >>handout/kern/mm/pmm.h
    printf '#include <buddy_pmm.h>\nint one = ONE;\n' >>handout/kern/mm/buddy_pmm.c
    run ! make -s -C handout grade
    said 'Total Score: 0/100' 'Only this file is handed in'
}

@test "every handout has at most 130 files" {
    for exercise in first_fit next_fit best_fit worst_fit buddy slub malloc; do
        in_root handout EXERCISE=$exercise OUT="$PWD/$exercise"
        (($(find $exercise -type f | wc -l) <= 130))
    done
}

@test "the other handouts' skeletons compile and score nothing" {
    for exercise in next_fit best_fit worst_fit; do
        in_root handout EXERCISE="$exercise" OUT="$PWD/$exercise"
        run -1 pmmlab grade --json "$exercise"
        same "$(printed '.submissions[] | [.policy, .score, .error, .advice]')" "[\"$exercise\",0,null,\"\"]"
    done
}

@test "a heap's handout lacks our heap of that kind, and fails until it is filled in" {
    for pair in slub:heap malloc:list_malloc; do
        exercise=${pair%:*}
        in_root handout EXERCISE="$exercise" OUT="$PWD/$exercise"
        run -1 pmmlab grade --json "$exercise"
        same "$(printed '.submissions[] | [.file, .policy, .score]')" "[\"$exercise/exercise/$exercise.c\",\"${pair#*:}\",0]"
    done
    same "$(echo slub/kern/mm/heap/sl?b*)" 'slub/kern/mm/heap/sl?b*'
    run ! grep -q free_list malloc/kern/mm/heap/heap.c
    run ! make -s -C slub qemu WERROR=1
    said 'kmalloc a 24: it returned NULL'
    follow_guide slub
    cp "$ROOT/tests/graded/slub.c" slub/exercise
    run -0 make -s -C slub qemu WERROR=1
    (cd slub && cp exercise/slub.c . && grep -h '^bin/pmmlab' README.md docs/heaps.md | sh -e)
    run -0 make -s -C malloc qemu PMM=first_fit WERROR=1
    cp "$DATA/slabs/never-merges.c" malloc/exercise/malloc.c
    run ! make -s -C malloc grade WERROR=1
    said 'does not merge free neighbours'
}
