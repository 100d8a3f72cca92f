# A whole class: intake, marks, feedback, saved results, and Gradescope.
load helpers

setup_file() {
    export SOUND=$DATA/marks/sound.c BUDDY=$ROOT/tests/graded/buddy.c QUICK=$BATS_FILE_TMPDIR/quick.txt
    printf 'basic 3\nmerging 3\nlist-links 4\nheap-basic 10\n' >"$QUICK"
}

class() {
    pmmlab grade --rubric "$QUICK" --class "$@"
}

marks() {
    printed '[.submissions[] | [.student, .score // .state]]'
}

# Counts the machines that are started, in the file `boots`.
count_boots() {
    printf '#!/bin/sh\ncase "$*" in *-kernel*) echo >>"%s/boots" ;; esac\nexec qemu-system-riscv64 "$@"\n' "$PWD" >qemu
    chmod +x qemu && : >boots
    export QEMU=$PWD/qemu
}

@test "Moodle's zip, with names in GBK, gives each student a mark or a reason for each exercise" {
    local jia='0210001 学生甲_1_assignsubmission_file_' yi='谢英_2_assignsubmission_file_'
    jia=$(iconv -t GBK <<<"$jia") yi=$(iconv -t GBK <<<"$yi")
    mkdir -p all/{"$jia","$yi",__MACOSX,Pat_3_assignsubmission_file} lab2/kern/mm
    cp "$SOUND" "$BUDDY" "$ROOT/tests/graded/slub.c" lab2/kern/mm
    bsdtar -a -cf lab2.7z lab2 && mv lab2.7z "all/$jia"
    echo 'struct pmm_manager best_fit_pmm_manager = { oops' >"all/$yi/best_fit_pmm.c"
    echo junk >all/Pat_3_assignsubmission_file/work.zip
    LC_ALL=C zip -qr class.zip all
    refused --encoding class class.zip --out out
    run -2 --separate-stderr class class.zip --encoding GBK --policy best_fit,buddy,heap --out out --json
    same "$(printed '[.submissions[] | .score // .state]')" '[10,10,10,"error","error","error",0,"missing","missing"]'
    same "$(head -c 3 out/marks.csv | od -An -tx1)" ' ef bb bf'
    has "$(cat out/marks.csv)" '0210001 学生甲_1,"=""0210001""",学生甲,10,10,10,30,graded,graded,graded,'
    has "$(cat out/marks.csv)" '谢英,0,,,0,graded,missing,missing,'
    has "$(cat out/marks.csv)" 'The archive work.zip is damaged'
    cmp 'out/sources/0210001 学生甲_1/buddy.c' "$BUDDY"
    run ! grep -r -e "$ROOT" -e /tmp -e 学生甲 out/feedback/谢英_2.html
}

@test "of several attempts the last is graded, on Canvas, Chaoxing or in a student's folder" {
    local wrong=$DATA/marks/never-merges-down.c
    mkdir -p class/kim/attempt{2,10} class/lee/{v3,final} class/max/{a,b}
    cp "$wrong" class/doejane_77_500_fit.c && cp "$SOUND" class/doejane_LATE_77_1000_fit-1.c
    cp "$wrong" fit.c && zip -q class/2210001-张三.zip fit.c
    cp "$SOUND" fit.c && zip -q 'class/2210001-张三(1).zip' fit.c
    cp "$wrong" class/kim/attempt2 && cp "$SOUND" class/kim/attempt10
    cp "$wrong" class/lee/v3/fit.c && cp "$SOUND" class/lee/final/fit.c
    cp "$wrong" class/max/a && cp "$SOUND" class/max/b
    tar czf class.tar.gz -C class .
    run -1 --separate-stderr class class.tar.gz --policy best_fit --json
    same "$(marks)" '[["2210001-张三",10],["doejane_77",10],["kim",10],["lee",10],["max","ambiguous"]]'
    same "$(printed '[.submissions[:4][] | .attempts, (.passed_over | length)]')" '[2,1,2,1,2,1,2,1]'
}

@test "each awkward export gives its students, and says what it left out" {
    rows() {
        run --separate-stderr class "$DATA/classes/$1.zip" --policy best_fit --json
        printed '[.submissions[] | [.student, .id, .score // .state]]' | tr -d '"' >rows
        same "$(<rows)" "$2"
    }
    rows dot-name '[[. Aa_31,,10],[Bb ._32,,10],[Cc Three_33,,10]]'
    rows moodle '[[2210002 Bb Two_32,2210002,10],[Aa One_31,,10],[Default group,,10],[Team 7_5,,10]]'
    rows blackboard '[[aone,,10],[btwo,,10]]'
    rows canvas-anon '[[anon_Qq7Lm,,10],[anon_aB3xZ,,10]]'
    rows canvas-groups '[[team1_11,,10],[team2_12,,10]]'
    rows gradescope-export '[[submission_200000001,2210001,10],[submission_200000002,,10]]'
    rows mixed-names '[[Bb Two_32,,10],[Zoé Müller_31,,10]]'
    rows odd-endings '[[Aa One_31,,10],[Bb Two_32,,10],[Cc Three_33,,unsupported]]'
    said best_fit_pmm.c.txt
    rows deflate64 '[[2210001-aa,2210001,unsupported],[2210002-bb,2210002,10]]'
    said 'send a plain zip'
    rows stray-archive '[[2210001-aa,2210001,10],[2210002-bb,2210002,10]]'
    said 'lab2/lab2.zip is not taken as work'
    rows side-archive '[[2210001-aa,2210001,10],[2210002-bb,2210002,10],[2210003-cc,2210003,10]]'
    said 'figures.zip was not looked into'
    run -0 --separate-stderr class "$DATA/classes/twins.zip" --policy best_fit --json
    same "$(printed '[.submissions[] | .alike]')" '["Aa One (1)","Aa One",null,"team_v2","team_v1"]'
    refused 'claims to be UTF-8' class "$DATA/classes/bad-utf8-flag.zip"
}

@test "what may be a section is not graded as one student, and a later upload is not passed over" {
    local wrong=$DATA/marks/never-merges-down.c long
    long=$(printf 'x%.0s' {1..210})
    mkdir -p class/Morning/{Aa,Bb} class/{a,b}"$long" lab2/kern/mm
    for folder in class/Morning/* class/?x*; do cp "$SOUND" "$folder"; done
    cp "$wrong" lab2/kern/mm/best_fit_pmm.c && zip -qr class/doe_7_100_lab2.zip lab2
    cp "$SOUND" class/doe_7_200_best_fit_pmm.c
    zip -qr class.zip class
    run -1 --separate-stderr class class.zip --policy best_fit --json --out out
    same "$(printed '[.submissions[] | .score // .state]')" '["ambiguous",10,10,"ambiguous"]'
    has "$(cat out/summary.html)" 'If they are students, start this folder'
    mv class/Morning 'class/Section Morning'
    run -1 --separate-stderr class class --policy best_fit --json
    same "$(printed '[.submissions[:2][] | .student]')" '["Aa","Bb"]'
    refused 'without --class' class lab2
}

@test "names that only look alike stay different students, and an unnamed file counts once" {
    mkdir class && echo 'basic 1' >quick && echo 'placement 1' >>quick
    touch class/os_2026_221000{1,2,3,4}_work.pdf class/'work ('{1,2}').c' class/Thumbs.db
    sed 's/best_fit/my/g' "$SOUND" >class/zoe.c
    ln -s "$SOUND" class/linked.c
    QUICK=quick run -1 --separate-stderr class class --policy first_fit,best_fit --csv
    same "${#lines[@]}" 17
    same "$(grep -c ',graded,' <<<"$output")" 1
    [[ ${lines[0]} == path,*,student,manager,* && ${lines[-1]} == zoe.c,best_fit,*,graded,zoe,my_pmm_manager, ]]
}

@test "one damaged or encrypted student in the class's zip does not stop the others" {
    mkdir a b c d && for name in a b c d; do cp "$SOUND" $name; done
    zip -q class.zip a/sound.c b/sound.c && zip -q -P secret class.zip c/sound.c && zip -q class.zip d/sound.c
    printf 'XXXXXXXXXXXXXXXX' | dd of=class.zip bs=1 seek=200 conv=notrunc status=none
    run -2 --separate-stderr class class.zip --json
    same "$(marks)" '[["a","error"],["b",10],["c","error"],["d",10]]'
    head -c 2000 class.zip >cut.zip
    refused 'is damaged' class cut.zip
}

@test "the summary finds the skeleton's slip, and new points run nothing again" {
    mkdir class && count_boots
    for name in a b '<img src=x>'; do cp "$DATA/marks/links-itself.c" "class/$name.c"; done
    run -1 class class --policy best_fit --out out
    said 'Total Score: 18/30'
    has "$(cat out/summary.html)" '3 of 3:</strong> free_pages() adds a list node after itself. In 3 of them it is the same statement'
    has "$(cat out/summary.html)" 'the loop goes on after the insert'
    has "$(cat out/summary.html)" '<code>waive list-links</code>'
    run ! grep -r '<img' out/summary.html out/feedback
    : >boots
    { sed 's/basic 3/basic 5/' "$QUICK" && echo 'waive list-links'; } >kinder.txt
    QUICK=kinder.txt run -0 class class --policy best_fit --out out
    said 'Total Score: 36/36'
    has "$(cat out/feedback/a.html)" 'best_fit: 12 / 12'
    run ! grep -q 'waive list-links' out/summary.html
    [[ ! -s boots ]]
    cp "$SOUND" class/a.c && cp "$SOUND" class/late.c
    run -1 class class --policy best_fit --out out
    said '2 of 4 were unchanged' 'Total Score: 32/40'
}

@test "saved results get the marks that a fresh run gives, and a host's failure is not saved" {
    mkdir class && cp "$DATA/marks/"{never-merges-down,is-first-fit}.c class
    printf '%s\n' 'basic 10' 'merging 10' 'placement 10' 'tiny-arenas 10' >first.txt
    { sed 's/merging 10/merging 50/' first.txt && printf '%s\n' 'common-faults-cost 20' 'wrong-policy-at-most 30'; } >second.txt
    printf '#!/bin/sh\ncase "$*" in *-kernel*) exit 1 ;; esac\nexec qemu-system-riscv64 "$@"\n' >broken && chmod +x broken
    QEMU=$PWD/broken QUICK=first.txt run -2 class class --out out
    has "$(cat out/marks.csv)" ',,,error,'
    QUICK=first.txt run -1 class class --out out
    QUICK=second.txt run -1 --separate-stderr class class --out out --json
    said '2 of 2 were unchanged'
    local scores='[.submissions[] | .score, .rule.name, .tests[].score]'
    same "$(printed "$scores")" "$(pmmlab grade --rubric second.txt --json class/*.c | jq -c "$scores")"
    mkdir mine && touch mine/marks.csv
    refused 'that pmmlab did not write' class class --out mine
}

@test "Gradescope always gets a valid results.json" {
    mkdir source submission && ln -s "$ROOT" pmmlab && cp "$SOUND" "$BUDDY" submission && cp "$QUICK" source/rubric.txt
    autograde() {
        AUTOGRADER=$PWD "$ROOT/tools/gradescope/run_autograder"
        jq -c "$1" results/results.json
    }
    printf '\xef\xbb\xbfbest_fit\r\nbuddy\r\n' >source/policy
    same "$(autograde .score)" 20
    same "$(PMMLAB_SECONDS=0.01 autograde '[.score, (.output | contains("over the limit"))]')" '[null,true]'
    printf '\xef\xbb\xbf--lang zh\r\n-D UNUSED\r\n' >source/options
    same "$(autograde '[.score, (.output | contains("它"))]')" '[20,true]'
    rm source/options
    echo bestest >source/policy
    same "$(autograde '[.score, .tests[].score, (.output | contains("unknown policy"))]')" '[null,0,true]'
    rm pmmlab
    same "$(autograde '[.score, .tests[].score, (.output | contains("status 127"))]')" '[null,0,true]'
}

@test "a slow file has its long cases cut short, and keeps its mark" {
    sed 's/^static struct Page \*take(size_t n) {/& for (volatile int i = 0; i < 40000; i++) {}/' "$SOUND" >slow.c
    echo 'long-run 1' >long.txt
    run -0 pmmlab grade --rubric long.txt slow.c
    said 'long cases were judged on their first part'
}

@test "an item that fails with no finding gives its reason" {
    mkdir -p class/ann && cp "$SOUND" class/ann
    class class --policy best_fit --out out
    local saved=out/.saved/ann.best_fit.json
    jq '.entry.items[0].output = "It gave different answers."' "$saved" >edited && mv edited "$saved"
    run -1 class class --policy best_fit --out out
    has "$(<out/feedback/ann.html)" 'It gave different answers.'
}

@test "a look at what we cannot compile says where in the work that file lies" {
    mkdir -p class/ann/reference
    printf '#include <linux/mm.h>\nvoid *kmalloc(size_t n, gfp_t how) { return 0; }\nvoid kfree(void *p) {}\n' >class/ann/reference/slub.c
    run -1 --separate-stderr class class --policy heap --json
    has "$(printed '.submissions[0] | .state + .look')" unsupported reference/slub.c gfp_t
}
