# Installing, handouts, Gradescope, and the manual's commands.
load helpers
load guide

# Usage: follow_tutorial PAGE
follow_tutorial() {
    copy_tree
    # Each sh block runs; the lines of a text block must be in the output of the block before it.
    awk '/^```sh/ {n++; file = sprintf("%02d.sh", n); next} /^```text/ {file = sprintf("%02d.txt", n); next}
         /^```/ {file = ""} file {print >file}' "$ROOT/docs/$1"
    for script in [0-9]*.sh; do
        run bash -c "cd tree && . '../$script'"
        [[ -s ${script%.sh}.txt ]] || same "$script: $status" "$script: 0"
        [[ ! -s ${script%.sh}.txt ]] || while IFS= read -r line; do said "$line"; done <"${script%.sh}.txt"
    done
    [[ -s tree/report.html ]]
}

works_when_installed() {
    local tool=$PWD/prefix/bin/pmmlab
    cd /
    same "$("$tool" replay slivers --qemu --json | jq -c .placements)" '[51,207,141]'
    has "$("$tool" compare linux-thp --pmm worst_fit)" ' 477 '
    has "$("$tool" report slivers -o -)" 'It takes hole 2'
    "$tool" grade "$ROOT/tests/graded/buddy.c"
}

@test "the tarball makes a Gradescope autograder, and installs" {
    copy_tree
    make -s -C tree dist
    mkdir source submission results
    mv tree/pmmlab-*.tar.gz source
    rm -r tree
    echo best_fit >source/policy
    derived first_for_best
    mv first_for_best.c submission
    export AUTOGRADER=$PWD
    sh "$ROOT/tools/gradescope/setup.sh"
    "$ROOT/tools/gradescope/run_autograder"
    same "$(jq -c '[.score, (.tests[] | select(.status == "failed") | .name, .max_score)]' results/results.json)" '[50,"placement",14]'
    make -s -C pmmlab install PREFIX="$PWD/prefix"
    rm -r pmmlab
    works_when_installed
}

@test "an installation outlives its checkout" {
    copy_tree
    make -s -C tree install PREFIX="$PWD/prefix"
    rm -r tree
    works_when_installed
}

# Usage: try_handout EXERCISE FILE SOLUTION
try_handout() {
    in_root handout EXERCISE="$1" OUT="$PWD/handout"
    run ! make -s -j2 -C handout qemu WERROR=1
    said "$2_manager cannot hand out"
    run ! make -s -j2 -C handout grade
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
    for page in $(grep -oh '([a-z.]*\.md' handout/docs/*.md | tr -d '('); do
        ls "handout/docs/$page"
    done
    run ! in_root handout EXERCISE=first_fit OUT="$PWD/handout"
    said 'already exists'
}

@test "so does buddy's" {
    try_handout buddy buddy_pmm "$ROOT/tests/graded/buddy.c"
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
    run ! make -s -j2 -C slub qemu WERROR=1
    said 'kmalloc a 24: it returned NULL'
    follow_guide slub
    cp "$ROOT/tests/graded/slub.c" slub/exercise
    run -0 make -s -C slub qemu WERROR=1
    (cd slub && cp exercise/slub.c . && grep -h '^bin/pmmlab' README.md docs/heaps.md | sh -e)
    run -0 make -s -j2 -C malloc qemu PMM=buddy WERROR=1
    cp "$DATA/slabs/never-merges.c" malloc/exercise/malloc.c
    run ! make -s -j2 -C malloc grade WERROR=1
    said 'does not merge free neighbours'
}

@test "the tutorial's commands do what it says" {
    follow_tutorial tutorial.md
}

@test "so do the Chinese tutorial's" {
    PMMLAB_LANG=zh follow_tutorial tutorial.zh.md
}

@test "links in the manual lead somewhere" {
    for page in "$ROOT"/README*.md "$ROOT"/docs/*.md; do
        while read -r link; do
            ls "$(dirname "$page")/${link%%#*}"
        done < <(grep -oP '\]\(\K(?!http)[^)]+' "$page")
    done
}
