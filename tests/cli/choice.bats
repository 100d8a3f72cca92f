# What is graded when a work has several files or managers, and what is said about the rest.
load helpers

setup_file() {
    export SOUND=$DATA/marks/sound.c WRONG=$DATA/marks/never-merges-down.c FILES=$DATA/files
    export QUICK=$BATS_FILE_TMPDIR/quick.txt
    printf 'basic 1\nmerging 1\nplacement 1\n' >"$QUICK"
}

grade() {
    pmmlab grade --json --rubric "$QUICK" "$@"
}

result() {
    printed '.submissions[] | [.state, .score, .file, [.passed_over[] | .file, .score]]'
}

# Usage: put FILE PATH
put() {
    mkdir -p "$(dirname "$2")" && cp "$1" "$2"
}

@test "of a file's managers, the policy or --entry picks one, and every output names it" {
    cp "$FILES/two-managers.c" .
    run -0 grade --policy best_fit,first_fit two-managers.c
    same "$(printed '[.submissions[] | .manager, .passed_over]')" '["best_fit_pmm_manager",[],"default_pmm_manager",[]]'
    for policy in '' any worst_fit; do
        run -1 grade ${policy:+--policy "$policy"} two-managers.c
        same "$(result)" '["ambiguous",null,null,[]]'
        said default_pmm_manager best_fit_pmm_manager
    done
    for format in '' --csv --ktap --gradescope; do
        run -1 pmmlab grade --rubric "$QUICK" $format --policy best_fit --entry default_pmm_manager two-managers.c
        said default_pmm_manager
    done
    run -1 grade --entry mine two-managers.c
    same "$(result)" '["unsupported",null,null,[]]'
    refused 'could be meant' pmmlab replay slivers --submission two-managers.c
    same "$(placements slivers --submission two-managers.c --entry default_pmm_manager)" "$(placements slivers --pmm first_fit)"
}

@test "a file that could be any exercise is credited once, on Gradescope as in a class" {
    mkdir -p class/kim && sed 's/best_fit/my/g' "$SOUND" >class/kim/mine.c
    run -1 --separate-stderr grade --policy first_fit,best_fit --class class
    same "$(printed '[.submissions[] | .score // .state]')" '["missing",3]'
    run -1 pmmlab grade --rubric "$QUICK" --policy first_fit,best_fit --gradescope class/kim
    same "$(printed .score)" 3
    said 'was graded as best_fit, where it does best'
}

@test "a manager is known by its type, however it is spelt" {
    sed 's/^const struct pmm_manager best_fit_pmm_manager =/#define DEFINE(x) static const struct pmm_manager x##_fit =\nDEFINE(best)/' "$SOUND" >macro.c
    { echo 'struct stats_manager { int calls; } stats_manager = {0};' && cat "$SOUND"; } >decoy.c
    run -0 grade "$FILES/attribute.c" macro.c decoy.c
    same "$(printed '[.submissions[].manager]')" '["best_fit_pmm_manager","best_fit","best_fit_pmm_manager"]'
}

@test "the files that define what it lacks are used, and no other is held against it" {
    cp -R "$FILES/two-files" work
    echo 'this is no C' >work/notes.c
    echo 'int unused(void) { return nowhere(); }' >>work/choose.c
    zip -qr work.zip work
    run -0 grade work work/best_fit_pmm.c work.zip
    same "$(printed '[.submissions[].sources]')" \
        '[["work/best_fit_pmm.c","work/choose.c"],["work/best_fit_pmm.c","work/choose.c"],["work.zip/work/best_fit_pmm.c","work.zip/work/choose.c"]]'
    sed -i 's/have < best/*(volatile int *)0/' work/choose.c
    run -1 grade work
    same "$(printed '.submissions[].findings[0] | [.file, .line]')" '["work/choose.c",3]'
    sed 's/volatile //' work/choose.c >work/other.c
    run -1 grade work
    said '"ambiguous"' 'both choose.c and other.c'
}

@test "a helper may have a name of the kit's, or lie in the lab's own pmm.c" {
    mkdir work && sed s/is_better/log2_ceil/ "$FILES/two-files/best_fit_pmm.c" >work/best_fit_pmm.c
    printf '%s\n' '#include <pmm.h>' 'struct Page *pages;' 'void pmm_init(void) {}' \
        'int log2_ceil(size_t have, size_t best) { return pages && have < best; }' >work/pmm.c
    run -0 grade work
}

@test "work that we cannot run is unsupported, with its file and the cause" {
    cp "$FILES/two-files/best_fit_pmm.c" lacks.c
    sed '/^const struct pmm_manager/d' "$SOUND" >best_fit.c
    sed 's/^    count -= n;/& __asm__ volatile("movl %cr3, %eax");/' "$SOUND" >x86.c
    { cat "$SOUND" && echo '#define pmmlab_exports 1'; } >glue.c
    mkdir lab && cp "$SOUND" lab/fit.c
    sed 's/int ref;/int references;/' "$ROOT/tools/guest/include/ucore/memlayout.h" >lab/memlayout.h
    sed 's/->ref\b/->references/' "$ROOT/tools/guest/include/ucore/pmm.h" >lab/pmm.h
    echo 'int main(void) { return 0; }' >hello.c
    run -1 grade lacks.c best_fit.c x86.c glue.c lab hello.c
    same "$(printed '[.submissions[] | [.state, .score]] | unique')" '[["missing",null],["unsupported",null]]'
    same "$(printed '[.submissions[] | select(.state == "unsupported") | .file]')" '["lacks.c","best_fit.c","x86.c","glue.c","lab/fit.c"]'
    said 'It uses is_better' 'no struct pmm_manager' 'does not assemble' 'that pmmlab adds' "has no \`ref\`"
}

@test "identical copies are no choice, and one that differs is shown with the reason" {
    put "$SOUND" work/a/fit.c && put "$SOUND" work/b/fit.c
    run -0 grade work
    same "$(result)" '["graded",3,"work/a/fit.c",[]]'
    put "$WRONG" work/a/backup/fit.c && put "$WRONG" work/b/backup/fit.c
    run -0 grade work
    same "$(result)" '["graded",3,"work/a/fit.c",["work/a/backup/fit.c",null]]'
    run -0 pmmlab grade --rubric "$QUICK" work
    said 'Passed over work/a/backup/fit.c: its name or its folder marks it as a spare copy.'
}

@test "where no reason decides, each file is graded, and their times say nothing" {
    put "$WRONG" work/lab2/kern/mm/best_fit_pmm.c && put "$SOUND" work/best_fit_pmm.c
    touch -d '3 days ago' work/best_fit_pmm.c
    run -1 grade work
    same "$(result)" '["ambiguous",null,null,["work/best_fit_pmm.c",3,"work/lab2/kern/mm/best_fit_pmm.c",1]]'
    refused 'pass one as --file' pmmlab replay slivers --submission work
    run -0 grade work --file best_fit_pmm.c
    put "$FILES/attribute.c" work/lab2/kern/mm/best_fit_pmm.c
    run -0 grade work
    same "$(result)" '["graded",3,"work/best_fit_pmm.c",["work/lab2/kern/mm/best_fit_pmm.c",3]]'
}

@test "a draft gives way to the file above it or in the Makefile, and is graded if it might do better" {
    put "$WRONG" work/fit.c && put "$SOUND" work/shelf/try.c
    run -1 grade work
    same "$(result)" '["graded",1,"work/fit.c",["work/shelf/try.c",3]]'
    echo 'kernel: shelf/try.o' >work/Makefile
    run -0 grade work
    same "$(result)" '["graded",3,"work/shelf/try.c",["work/fit.c",null]]'
}

@test "only the earliest lab with a page manager is looked in, or else lab 2, unless --file says" {
    echo 'heap-basic 3' >>"$BATS_TEST_TMPDIR/both" && cat "$QUICK" >>"$BATS_TEST_TMPDIR/both"
    local QUICK=$BATS_TEST_TMPDIR/both
    put "$ROOT/tests/graded/slub.c" work/lab4/kern/mm/kmalloc.c && put "$FILES/two-files/choose.c" work/lab2/kern/mm/pmm.c
    echo junk >work/lab5.zip
    run -1 grade --policy heap work
    same "$(result)" '["missing",null,null,[]]'
    [[ $output == *'Only lab 2 was looked in'* && $output != *kmalloc.c* && $output != *lab5* ]]
    run -0 grade --policy heap --file kmalloc.c work
    put "$WRONG" work/Lab_03/kern/mm/fit.c && put "$SOUND" work/lab4/kern/mm/best_fit_pmm.c && put "$ROOT/tests/graded/slub.c" work/extra/slub.c
    run -1 grade --policy best_fit,heap work
    same "$(result | paste -s)" $'["graded",1,"work/Lab_03/kern/mm/fit.c",[]]\t["graded",3,"work/extra/slub.c",[]]'
    put "$ROOT/tests/graded/malloc.c" other/lab5/mm.c
    run -0 grade --policy heap other
}

@test "a file of the skeleton is no answer, however it is saved, but it may be a helper" {
    cp -R "$FILES/two-files" skeleton && zip -qr skeleton.zip skeleton && cp -R skeleton work
    sed -i 's/^    /\t/; s/$/\r/' work/best_fit_pmm.c
    run -1 grade --skeleton skeleton.zip work work/best_fit_pmm.c
    same "$(printed '[.submissions[].state]')" '["missing","missing"]'
    run -1 grade --skeleton skeleton --file best_fit_pmm.c work
    echo 'int mine;' >>work/best_fit_pmm.c
    run -0 grade --skeleton skeleton work
    refused 'absent is none' grade --skeleton absent work
}

@test "an archive beside the sources is looked into, and a bad one is named" {
    put "$WRONG" fit.c && mkdir work && zip -q work/first.zip fit.c
    put "$SOUND" work/fit.c && echo junk >work/figures.zip
    run -1 grade work
    same "$(result)" '["ambiguous",null,null,["work/first.zip/fit.c",1,"work/fit.c",3]]'
    rm work/first.zip
    run -0 grade work
    said 'figures.zip was not looked into'
}
