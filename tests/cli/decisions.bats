# What a teacher does after a class's first run: decide, and run again.
load helpers

setup_file() {
    export SOUND=$DATA/marks/sound.c WRONG=$DATA/marks/never-merges-down.c QUICK=$BATS_FILE_TMPDIR/quick.txt
    printf 'capacity 1\nmerging 2\n' >"$QUICK"
}

class() {
    pmmlab grade --rubric "$QUICK" --policy best_fit --out out --class "$@"
}

decide() {
    printf '%s\n' student,exercise,file,entry,mark,reason "$@" >decisions.csv
}

# 0071200 is sound, 2210002 is wrong, and 2210003 has one of each.
three_students() {
    mkdir -p class/{0071200-aa,2210002-bb,2210003-cc}
    cp "$SOUND" class/0071200-aa && cp "$WRONG" class/2210002-bb && cp "$SOUND" "$WRONG" class/2210003-cc
}

@test "the summary's row settles a student, and only that one is graded again" {
    three_students
    run -1 class class
    decide "$(grep -o '2210003-cc,best_fit,[^,]*sound.c,,,' out/summary.html)" '2210002-bb,best_fit,,,2,"=oral exam, <b>"' '0071200-aa,,,,,'
    run -1 --separate-stderr class class --decisions decisions.csv --json
    said '2 of 3 were unchanged'
    same "$(printed '[.submissions[] | .score, .decided, ([.tests[].score] | add)]')" '[3,null,3,2,"=oral exam, <b>",2,3,null,3]'
    has "$(head -1 out/marks.csv)" ',notes,best_fit_max,best_fit_decided,'
    has "$(cat out/marks.csv)" ",3,\"'=oral exam, <b>\","
    has "$(cat out/feedback/2210002-bb.html)" 'Your teacher has decided this mark: =oral exam, &#60;b&#62;'
    run ! grep -q 'Fix this' out/feedback/2210002-bb.html
    has "$(cat out/summary.html)" '2 / 3, decided'
}

@test "a row that cannot be followed is refused before anything is graded" {
    three_students
    refuses() { decide "${@:2}" && refused "$1" class class --decisions decisions.csv; }
    refuses "row 2: no student is called 'dd'" dd,best_fit,,,1,why
    refuses 'not one of the exercises' 2210002-bb,buddy,,,1,why
    refuses 'from 0 to 3' 2210002-bb,best_fit,,,4,why
    refuses 'needs a reason' 2210002-bb,best_fit,,,1,
    refuses 'row 3: an earlier row' 2210002-bb,,,,1,why 2210002-bb,,a.c,,,
    refuses 'more cells than there are headings' '2210002-bb,,,,1,ill, and late'
    refuses 'never closed' '2210002-bb,,,,1,"ill'
    [[ ! -e out ]]
}

@test "a rerun keeps what was edited, drops who is gone, and notices a file that was moved" {
    three_students
    mkdir class/2210003-cc/{x,y} && mv class/2210003-cc/sound.c class/2210003-cc/x/fit.c && mv class/2210003-cc/never* class/2210003-cc/y/fit.c
    run -1 class class
    echo mine | tee -a out/marks.csv out/feedback/0071200-aa.html >out/feedback/notes.txt
    mv class/2210002-bb class/2210004-dd && mv class/2210003-cc/{y,backup}
    run -1 class class
    said 'kept as marks.edited.csv' --decisions 'Total Score: 7/9'
    same "$(cd out && grep -rl mine -- * | sort | paste -s)" $'feedback/0071200-aa.edited.html\tfeedback/notes.txt\tmarks.edited.csv'
    same "$(find out -name '*2210002*')" ''
    run -1 class class
    [[ $output != *edited* ]]
}

@test "a second run on one folder is refused, and the folder may lie in the class" {
    three_students
    run -1 pmmlab grade --rubric "$QUICK" --class class --out class/out
    run -1 pmmlab grade --rubric "$QUICK" --class class --out class/out
    said 'grading 3 students' "out is not taken as work: it is pmmlab's own output"
    refused 'another run is writing' flock class/out/.saved/lock pmmlab grade --class class --out class/out
    mkdir u && mv class u/sources_raw
    run -1 pmmlab grade --rubric "$QUICK" --class u/sources_raw --out u
}

@test "a folder that commit 1978ac5 wrote is used again, and nothing in it is lost" {
    three_students
    cp -R "$ROOT/tests/released/out-1" out && echo mine >>out/marks.csv
    run -1 --separate-stderr class class --json
    same "$(printed '[.seed, .submissions[].score]')" '[7,3,1,null]'
    has "$(cat out/marks.earlier.csv)" mine
    same "$(find out/feedback -type f | wc -l) $(find out/.saved/earlier-feedback -type f | wc -l)" '3 2'
}

@test "so is a folder of commit c2d2ff8, with its decisions" {
    three_students
    cp -R "$ROOT/tests/released/out-2" out && echo mine >>out/feedback/0071200-aa.html
    run -1 --separate-stderr class class --decisions "$ROOT/tests/released/decisions-1.csv" --json
    same "$(printed '[.seed, (.submissions[] | .score, .decided)]')" '[8,3,null,2,"oral exam",3,null]'
    same "$(find out -name '*.edited.*' -o -name '*.earlier.*')" out/feedback/0071200-aa.edited.html
    has "$(cat out/feedback/0071200-aa.edited.html)" mine
}

# Usage: paste_rows PATTERN. It takes those of the summary's rows that match.
paste_rows() {
    mapfile -t rows < <(sed 's/.*to-paste">//' out/summary.html | grep -E "^[^< ]*,best_fit,$1")
    decide "${rows[@]}"
}

@test "work in a header, in C++, under another ending or beside a twin is settled by the summary's row" {
    mkdir -p class/{aa,bb,cc,dd}
    cp "$SOUND" class/aa/fit.h && cp "$SOUND" class/bb/fit.cpp && cp "$SOUND" class/cc/fit.c.txt
    { cat "$SOUND" && echo 'const struct pmm_manager best_fit_v2 = {.name = "v2"};'; } | sed 's/best_fit_pmm_manager/best_fit_v1/' >class/dd/fit.c
    touch class/aa/notes.c
    run -1 --separate-stderr class class --json
    same "$(printed '[.submissions[].state]')" '["unsupported","unsupported","unsupported","ambiguous"]'
    paste_rows '[^,]+,(best_fit_v1)?,,'
    run -0 --separate-stderr class class --decisions decisions.csv --json
    same "$(printed '[.submissions[].score]')" '[3,3,3,3]'
}

@test "a look is only for a mark that may be wrong or is missing, and each offered row settles it" {
    mkdir -p class/{copy-is-better,copy-is-worse,typo,conflict,macro,misnamed,lacks,pdf,empty,comment,other-lab/lab{2,3}/kern/mm} skeleton
    cp "$WRONG" class/copy-is-better/fit.c && cp "$SOUND" 'class/copy-is-better/fit - Copy.c'
    cp "$DATA/marks/is-first-fit.c" class/copy-is-worse/fit.c && cp "$WRONG" 'class/copy-is-worse/fit - Copy.c'
    sed 's/count -= n;/count -= n/' "$SOUND" >class/typo/fit.c
    cp "$SOUND" class/conflict && echo '<<<<<<< HEAD' >class/conflict/pmm.h
    cp "$DATA/marks/needs-a-define.c" class/macro && cp "$DATA/files/two-files/best_fit_pmm.c" class/lacks
    cp "$ROOT/tests/graded/buddy.c" class/misnamed/best_fit_pmm.c
    touch class/pdf/report.pdf class/empty/.keep && mv class/{,2210009-}pdf
    { cat "$SOUND" && echo 'int course;'; } | tee skeleton/fit.c >class/comment/fit.c && echo '// mine' >>class/comment/fit.c
    cp "$WRONG" class/other-lab/lab2/kern/mm && cp "$SOUND" class/other-lab/lab3/kern/mm
    cp "$WRONG" class/doe_LATE_7_100_fit.c
    run -1 --separate-stderr class class --skeleton skeleton --json
    local flagged='[.submissions[] | select(.look) | .student]' row
    same "$(printed "$flagged")" '["2210009-pdf","comment","conflict","copy-is-better","lacks","macro","misnamed"]'
    said 'pmm.h:1:1: error' 'with -D LAB2_EX1'
    same "$(sed -n '/need a look/,/<.table>/s/.*html">\([^<]*\)<.*/\1/p' out/summary.html | jq -Rnc '[inputs]')" "$(printed "$flagged")"
    mapfile -t rows < <(sed -n 's/.*to-paste">//p' out/summary.html)
    same "${#rows[@]}" 8
    for row in "${rows[@]}"; do
        decide "$row"
        run -1 --separate-stderr class class --skeleton skeleton --decisions decisions.csv --json
        same "$(printed "$flagged | [length, index(\"${row%%,*}\")]")" '[6,null]'
    done
}

@test "an earlier attempt is not the mark while the later one cannot be read" {
    mkdir class
    cp "$WRONG" class/Lab_kim_attempt_2026-03-01-10-00-00_fit.c
    echo junk >class/Lab_kim_attempt_2026-03-02-10-00-00_lab.zip
    run -1 class class
    said 'is an earlier' 'lab.zip was not looked into' 'Total Score: none'
    paste_rows .
    run -1 class class --decisions decisions.csv
    said 'Total Score: 1/3'
}

@test "beside a section, a folder of folders is not taken for one student" {
    mkdir -p 'class/Section A/bob' class/Tutor/{erin,frank}
    cp "$SOUND" 'class/Section A/bob' && cp "$SOUND" class/Tutor/erin && touch class/Tutor/frank/report.pdf
    run -1 --separate-stderr class class --json
    same "$(printed '[.submissions[] | [.student, .state]]')" '[["Tutor","ambiguous"],["bob","graded"]]'
}

@test "a fit in a file of another name needs a look, and so does an answer beside the untouched skeleton" {
    mkdir -p class/{renamed,in-default,first-fit-only,answers}/lab2/kern/mm class/answers/lab2_result/kern/mm skeleton
    sed 's/return best;/return NULL;/' "$SOUND" >skeleton/best_fit_pmm.c
    for student in class/*; do cp skeleton/best_fit_pmm.c "$student/lab2/kern/mm"; done
    uses() {
        sed "s/best_fit_pmm_manager/$2_pmm_manager/g" "$3" >"class/$1/lab2/kern/mm/$2_pmm.c"
        echo "void init_pmm_manager(void) { pmm_manager = &$2_pmm_manager; }" >"class/$1/lab2/kern/mm/pmm.c"
    }
    uses renamed my "$SOUND" && uses in-default default "$SOUND" && uses first-fit-only default "$DATA/marks/is-first-fit.c"
    cp "$SOUND" class/answers/lab2_result/kern/mm/best_fit_pmm.c
    local flagged='[.submissions[] | select(.look) | .student]' QUICK=rubric.txt
    printf 'basic 1\nplacement 1\n' >"$QUICK"
    run -1 --separate-stderr class class --json
    same "$(printed "$flagged")" '["answers","in-default","renamed"]'
    said 'my_pmm.c would score'
    run -1 --separate-stderr class class --json --skeleton skeleton
    same "$(printed "$flagged")" '["answers","in-default"]'
    said 'is as it was handed out'
}

@test "a run without the earlier decisions says so" {
    mkdir -p class/ann && cp "$SOUND" class/ann
    decide 'ann,best_fit,,,1,Late.'
    run -1 class class --decisions decisions.csv
    run -0 class class
    said 'an earlier run had --decisions decisions.csv'
}
