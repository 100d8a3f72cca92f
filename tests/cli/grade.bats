# The grader's inputs, output formats and sandbox.
load helpers

setup_file() {
    export SOUND=$ROOT/tests/graded/fit.c
}

# Usage: with_line TEXT. Prints the sound file with a line in front.
with_line() {
    printf '%s\n' "$1" | cat - "$SOUND"
}

@test "make grade gives this tree's managers full marks" {
    run -0 in_root grade SEED=3
    same "${lines[-1]}" 'Total Score: 1500/1500'
    ((${#lines[@]} <= 24)) # it fits on one screen
}

@test "./grade.sh . grades this tree" {
    cd "$ROOT"
    run -0 --separate-stderr ./grade.sh . --pmm tlsf --json
    same "$(printed '.submissions[] | [.file, .score]')" '["kern/mm/more/tlsf_pmm.c",100]'
}

@test "a file is taken as a student saved it, and boots too" {
    with_line $'#include <best_fit_pmm.h>\n#include "mine.h"\n#include <../sync/sync.h>\nint x = MINE; /* \xd6\xd0\xce\xc4 */' |
        sed 's/$/\r/' >"张三's \$(fit).c"
    echo '#define MINE 1' >mine.h
    echo '#error not this one' >pmm.h
    run -0 "$ROOT/grade.sh" "张三's \$(fit).c"
    said 'policy best_fit'
    same "${lines[-1]}" 'Total Score: 100/100'
    run -0 in_root qemu SUBMISSION="$PWD/张三's \$(fit).c"
    said 'check best_fit_pmm_manager: ok'
    run ! in_root grade SUBMISSION="$PWD/张三's \$(fit).c" POLICY=worst_fit
    said 'Total Score: 50/100'
}

@test "the policy comes from the symbol, else the name, else it is any" {
    sed 's/struct pmm_manager best_fit_pmm_manager/struct pmm_manager mine/' "$SOUND" >named.c
    sed 's/best_fit_pmm_manager/mine/' "$SOUND" >nameless.c
    run -0 pmmlab grade --json named.c nameless.c
    same "$(printed '[.submissions[].policy]')" '["best_fit","any"]'
}

@test "a failure has its rule, a picture, a source line and a reproducer, and the seed repeats it" {
    derived first_for_best
    derived stale_free_flag
    run -1 pmmlab grade first_for_best.c stale_free_flag.c --seed 9
    said 'Rule: Best fit takes one end of the smallest hole'
    [[ $output =~ memory\ .*expected\ +\^+\ frame.*actual\ +\^+\ frame.*Reproducer: ]]
    said "stale_free_flag.c:$(grep -n 'assert(!PageReserved' stale_free_flag.c | cut -d : -f 1): assert(!PageReserved(base)"
    same "$(pmmlab grade first_for_best.c stale_free_flag.c --seed 9)" "$output"
    [[ $(pmmlab grade --json "$SOUND" | jq .seed) != "$(pmmlab grade --json "$SOUND" | jq .seed)" ]]
}

# Runs the command that a grade printed, and sees it fail.
its_command_fails() {
    local command
    command=$(grep -o 'pmmlab replay .*' <<<"$1")
    run -1 eval "$command"
}

@test "a reproducer is written whole, and fails when it is run as we say" {
    printf 'heap-large 1\nheap-reuse 1\nbasic 1\nmerging 1\n' >rubric.txt
    sed 's/kmalloc/grab/; s/kfree/drop/' "$DATA/slabs/large-leaks.c" >leaks.c
    run -1 pmmlab grade --rubric rubric.txt --entry grab,drop leaks.c
    said 'too many to show' '--reproducers DIR'
    [[ $output != *'kmalloc A'* ]]
    mkdir 'my traces' && touch 'my traces'/finding-{1,2}.trace
    run -1 pmmlab grade --rubric rubric.txt --entry grab,drop leaks.c --reproducers 'my traces'
    its_command_fails "$output"
    same "$(ls 'my traces')" finding-1.trace
    mkdir -p work/{old,lib} && cp "$DATA/marks/sound.c" work/old/fit.c
    sed '/join(list_prev/d' "$DATA/files/two-files/best_fit_pmm.c" >work/fit.c && cp "$DATA/files/two-files/choose.c" work/lib
    zip -qr work.zip work
    for work in work work.zip; do
        run ! in_root grade RUBRIC="$PWD/rubric.txt" SUBMISSION="$PWD/$work"
        said 'is in build/reproducers'
        (cd "$ROOT" && its_command_fails "$output")
    done
}

@test "one student's failure never touches another's, in any format" {
    derived does_not_compile
    cp "$SOUND" '=a # SKIP.c'
    class=(does_not_compile.c absent.c '=a # SKIP.c')
    run -1 pmmlab grade --json "${class[@]}"
    same "$(printed '[.submissions[].score]')" '[0,null,100]'
    said "error: expected ';'"
    run -1 pmmlab grade --csv "${class[@]}"
    [[ ${lines[0]} == path,policy,seed,score,max_score,count,* && ${lines[-1]} == "\"'=a # SKIP.c\",best_fit,"*,100,100,8,14,* ]]
    pmmlab grade --ktap '=a # SKIP.c' >good.tap
    run -0 prove -e cat good.tap
    pmmlab grade --ktap "${class[@]}" >bad.tap || true
    run -1 prove -e cat bad.tap
    said 'Failed 38/57 subtests'
    [[ $output != *'Parse errors'* && $output != *skipped* ]]
}

@test "a rubric is data" {
    derived first_for_best
    printf 'Basic,7\r\nplacement;3\r\n' >rubric.csv
    run -1 pmmlab grade --rubric rubric.csv first_for_best.c
    same "${lines[-1]}" 'Total Score: 7/10'
    refused "-:1: unknown item 'style'" pmmlab grade --rubric - first_for_best.c <<<'style 5'
    refused '-:2: crash-at-most can be at most 100' pmmlab grade --rubric - first_for_best.c <<<$'basic 5\ncrash-at-most 101'
    refused 'no points' pmmlab grade --rubric - first_for_best.c <<<'top-order 5'
}

@test "the compiler reads nothing but the submission" {
    echo 'confidential words' >secret.txt
    with_line "#include \"$PWD/secret.txt\"" >includes.c
    with_line "#line 1 \"$PWD/secret.txt\""$'\nint a = ;' >quotes.c
    with_line "__asm__(\".inc\" \"bin \\\"$PWD/secret.txt\\\"\");" >embeds.c
    ln -s secret.txt linked.h
    with_line $'#include "linked.h"\nint a = ;' >links.c
    run -1 pmmlab grade includes.c quotes.c embeds.c links.c
    said 'not part of the submission'
    said '.incbin is not allowed'
    same "$(grep -c 'No mark (unsupported)' <<<"$output")" 2
    said 'Total Score: 0/200'
    [[ $output != *confidential* ]]
}

@test "the compiler and the image are bounded, and nothing is left behind" {
    with_line '#include "/dev/zero"' >endless.c
    with_line 'char enormous[1L << 30]; char *keep = enormous;' >enormous.c
    mkdir temporary
    TMPDIR=$PWD/temporary run -1 pmmlab grade endless.c enormous.c
    said 'Total Score: none'
    said 'limit of 1 GiB of memory'
    said 'limit of 60 MiB'
    same "$(ls -A temporary)" ''
}

@test "none of our managers or heaps is linked beside a submission" {
    pmmlab link "$SOUND" -o kernel
    same "$(nm kernel | grep -oE '\w+_pmm_manager|\bhole_\w+|tlsf\w+|kmem_\w+|heap_alloc' | grep -vE '^(submission|borrowed)_' | xargs)" best_fit_pmm_manager
}

@test "a student can race ours" {
    derived high_end
    run -0 pmmlab compare four-processes --pmm best_fit --submission high_end.c --json
    same "$(printed '[.results[].placements]')" '[[803,101,602,1104],[891,184,690,1278]]'
    run -0 pmmlab replay linux-thp --submission "$SOUND" --json
    same "$(printed '.placements | add')" "$(jq '."linux-thp".best_fit.sum' "$DATA/traces-expected.json")"
    run -1 pmmlab replay four-processes --steps --submission high_end.c --policy first_fit
    said 'At operation 1, alloc P1 212'
}
