# A platform's sheet is filled in rightly, or refused.
load helpers

setup_file() {
    export SOUND=$DATA/marks/sound.c WRONG=$DATA/marks/never-merges-down.c QUICK=$BATS_FILE_TMPDIR/quick.txt
    printf 'capacity 1\nmerging 2\n' >"$QUICK"
}

class() {
    pmmlab grade --rubric "$QUICK" --policy best_fit --out out --class "$@"
}

# 0071200 is sound, 2210002 is wrong, and 2210003 has one of each.
three_students() {
    mkdir -p class/{0071200-aa,2210002-bb,2210003-cc}
    cp "$SOUND" class/0071200-aa && cp "$WRONG" class/2210002-bb && cp "$SOUND" "$WRONG" class/2210003-cc
}

@test "Moodle's worksheet is filled in, but not that of another assignment" {
    run -0 class "$DATA/classes/dot-name.zip" --gradebook "$DATA/classes/moodle-worksheet.csv"
    said 'Only in the sheet: Participant 34 Dd Four'
    same "$(cut -d , -f 1,4,5 out/upload.csv | tr -d '\r' | paste -s -d '|')" \
        'Identifier,Grade,Maximum Grade|Participant 31,20,20.00|Participant 32,20,20.00|Participant 33,20,20.00|Participant 34,,20.00'
    sed 's/Cc Three/Ee Five/' "$DATA/classes/moodle-worksheet.csv" >other.csv
    run -0 class "$DATA/classes/dot-name.zip" --gradebook other.csv
    said 'Only in the export: Cc Three_33'
    class "$DATA/classes/dot-name.zip"
    [[ ! -e out/upload.csv ]]
}

@test "Canvas's gradebook, and any sheet with student numbers, keep every other cell" {
    printf '%s\n' 'Student,ID,Section,Lab 1 (5),Lab 2 (6)' '    Points Possible,,,10.00,50.00' '"Doe, J",11,A,=7,1' 'Roe,99,A,8,2' >canvas.csv
    refused 'Lab 2 (6)' class "$DATA/classes/canvas-groups.zip" --gradebook canvas.csv
    run -0 class "$DATA/classes/canvas-groups.zip" --gradebook canvas.csv --column 'lab 2'
    same "$(tail -2 out/upload.csv)" $'"Doe, J",11,A,=7,50\r\nRoe,99,A,8,2\r'
    said 'Only in the export: team2_12'

    three_students
    printf '%s\r\n' '操作系统;;;' '姓名;学号;成绩;满分' '甲;71200;;10,0' '乙;2.210.002;;10,0' '丙;2210003;缓考;10,0' | iconv -t GBK >plain.csv
    run -1 class class --gradebook plain.csv --encoding GBK
    same "$(tail -3 out/upload.csv)" $'甲;71200;10;"10,0"\r\n乙;2.210.002;"3,33";"10,0"\r\n丙;2210003;缓考;"10,0"\r'
    said 'no total yet: 2210003-cc'
}

@test "both of a pair get the mark, and a name in GBK that could be UTF-8 stays that name" {
    mkdir -p class/2210007-吴九_2210008-郑十 && cp "$SOUND" class/2210007*
    printf '%s\r\n' 学号,姓名,成绩 2210007,吴九, 2210008,郑十, | iconv -t GBK >sheet.csv
    run -0 class class --gradebook sheet.csv --encoding GBK
    said 'several student numbers'
    same "$(tail -2 out/upload.csv)" $'2210007,吴九,3\r\n2210008,郑十,3\r'
}

@test "a sheet that is not UTF-8 is refused until its encoding is named" {
    mkdir -p class/2210007 && cp "$SOUND" class/2210007
    printf '%s\r\n' 'ID;Name;Score' '2210007;Müller;' | iconv -t windows-1252 >sheet.csv
    refused 'sheet.csv is not in UTF-8; name its encoding' class class --gradebook sheet.csv
    refused 'iconv -l' class class --gradebook sheet.csv --encoding klingon
    run -0 class class --gradebook sheet.csv --column Score --encoding windows-1252
    same "$(tail -1 out/upload.csv)" $'2210007;Müller;3\r'
}

# Usage: sound_class FOLDER FILE...
sound_class() {
    mkdir "$1" && for name in "${@:2}"; do cp "$SOUND" "$1/$name"; done
}

# Usage: uploads CLASS SHEET LINE [OPTION...]. That line must be in upload.csv.
uploads() {
    run --separate-stderr class "$1" --gradebook "$2" "${@:4}" --out "out-$1"
    has "$(cat "out-$1/upload.csv")" "$3"
}

@test "Moodle's and Canvas's sheets are known by their shape, whoever named the work" {
    class() { pmmlab grade --rubric "$QUICK" --policy best_fit --class "$@"; }
    cp "$DATA"/sheets/* .
    sound_class moodle {'Ann Roe_31','Ben Poe_32'}_assignsubmission_file_fit.c
    sound_class canvas roeann_4101_900001_fit.c poeben_4102_900002_fit.c loecat_4103_900003_fit.c
    sound_class numbers '2210001-Ann Roe.c' '2210002-Ben Poe.c' '2210003-Cat Loe.c'
    for work in moodle numbers; do
        uploads $work moodle-german.csv 'Ben Poe,b@example.org,Zur Bewertung abgegeben,20,"20,00"'
        uploads $work moodle-german-number.csv ',x,20,"20,00"'
        uploads $work moodle-traditional.csv ',已繳交,20,20.00'
        uploads $work moodle-id-number.csv ',Submitted,20,20.00'
        said 'out of 20, as the sheet says'
        refused 'on a scale' class $work --gradebook moodle-chinese-scale.csv --out out
    done
    for work in canvas numbers; do
        uploads $work canvas-split-names.csv $'cloe,S1,20\r'
        uploads $work canvas-thousand.csv $'aroe,S1,1000\r'
        uploads $work canvas-excused.csv $'bpoe,S1,EX\r\n"Loe, Cat",4103,2210003,cloe,S1,20\r'
        said 'it says EX' '12.00 is replaced by 20'
    done
    uploads numbers windows-1252.csv $'Anna Müller;3\r' --encoding windows-1252
    said 'states no maximum, so they are out of 3'
    sed 's/"1,000.00"/"1.000,00"/; s/Points Possible/Mögliche Punkte/; s/Section/Abschnitt/' canvas-thousand.csv >german.csv
    uploads canvas german.csv $'S1,1000\r'
    for edit in 's/"1,000.00"/"1,000"/' /Points/d; do
        sed "$edit" canvas-thousand.csv >unclear.csv
        refused 'out of' class canvas --gradebook unclear.csv --out out
    done
    refused 'no row is a student' class canvas --gradebook moodle-german.csv --out out
}

@test "a group of Moodle's gets its mark in any language, and two rows of one name get none" {
    sound_class class 'Team 7_31_assignsubmission_file_fit.c' 'Li Wei.c'
    printf '%s\n' ID,Name,Status,Gruppe,Bewertung,Bestwertung 'Teilnehmer/in'{'31,Ann,x,Team 8','32,Ben,x,Team 7','33,Li Wei,x,','34,Li Wei,x,'},,7.125 >sheet.csv
    run -0 class class --gradebook sheet.csv
    same "$(cut -d , -f 5 out/upload.csv | paste -s -d '|')" 'Bewertung||7.12||'
}

@test "weights share out the total, and a bonus never lifts a mark over the sheet's maximum" {
    three_students && rm -r class/2210003-cc && cp "$ROOT/tests/graded/buddy.c" class/0071200-aa
    printf '%s\n' 'ID,Name,Score /20' 71200,aa, 2210002,bb, >sheet.csv
    run -1 class class --policy buddy --weights best_fit=90,buddy=+10.5 --gradebook sheet.csv
    same "$(cut -d , -f 6 out/marks.csv | paste -s -d '|')" 'total|100.5|30'
    same "$(cut -d , -f 3 out/upload.csv | tr -d '\r' | paste -s -d '|')" 'Score /20|20|6.67'
    said 'Total Score: 130.5/180' 'over the maximum'
    run -0 pmmlab grade --rubric "$QUICK" --policy best_fit,buddy --weights best_fit=90,buddy=+10.5 --gradescope class/0071200-aa
    same "$(printed '[.score, ([.tests[].max_score] | add)]')" '[100.5,90]'
    refused 'each exercise of --policy once' class class --weights best_fit=1,heap=+1
    refused 'no bonus' class class --weights best_fit=+1
    refused 'as in best_fit=100' class class --weights best_fit:1
}

@test "a student's own files do not make their number a course's, and the sheet settles any doubt" {
    sound_class class 2210001_2210002.c 12345_li_code.c 20261230_40001.c 20261231_40001.c
    touch -d 2026-12-31 class/{2210001_report.pdf,12345_li_report.pdf} class/*.c
    run -0 --separate-stderr class class --json
    same "$(printed '[.submissions[] | [.id, (.entries | length)]] | sort')" '[["12345",2],["2210001",2],["40001",2]]'
    printf '%s\n' 课程,学号,成绩 40001,2026123{0,1}, >sheet.csv
    run -0 --separate-stderr class class --gradebook sheet.csv
    same "$(tail -2 out/upload.csv)" $'40001,20261230,3\r\n40001,20261231,3\r'
}

@test "a line of spaces is no row" {
    sound_class class 2210001_li.c
    printf '%s\n' 'Student,ID,SIS Login ID,Lab 2 (7)' '    Points Possible,,,20' '    ' 'Li,4,2210001,' >sheet.csv
    run -0 class class --gradebook sheet.csv
    same "$(tail -1 out/upload.csv)" $'Li,4,2210001,20\r'
}

@test "a maximum or a column that is in doubt is refused, and a mark that is in doubt is listed" {
    sound_class class 2210001_li.c 2210002_2210003.c
    for sheet in 'ID,Name,Mark (100)|2210001,li,' 'ID,Name,Punkte (von 30)|2210001,li,' 'ID,Name,Lab (%)|2210001,li,' \
        'ID,Name,Mark|Maximum,,20|2210001,li,' 'ID,Name,'{Lab2/20,'Lab Oct/15','Lab 10/15'}'|2210001,li,'; do
        tr '|' '\n' <<<"$sheet" >sheet.csv
        refused 'is out of' class class --gradebook sheet.csv
    done
    for heading in Mark/20 Note/20 'Lab Oct/15 /20'; do
        printf '%s\n' "ID,Name,$heading" 2210001,li, >sheet.csv
        run -0 class class --gradebook sheet.csv
        same "$(tail -1 out/upload.csv)" $'2210001,li,20\r'
    done
    printf '%s\n' 学号,姓名,班级 2210001,li,1 >sheet.csv
    refused --column class class --gradebook sheet.csv
    cp "$WRONG" class/2210003_wu.c
    printf '%s\n' 'ID,Name,Mark /20' 2210001,li,- 2210002,ho, 2210003,wu, >sheet.csv
    run -1 class class --gradebook sheet.csv
    same "$(cut -d , -f 3 out/upload.csv | tr -d '\r' | paste -s -d '|')" 'Mark /20|20|20|'
    said 'still needs a look: 2210002_2210003' 'Fill it in by hand'
    local head='Identifier,Full name,Status,Grade,Maximum Grade,Can be changed,Modified,Online text,Modified,Comments'
    for rest in '2,-,' ',-,0' $',-,"Good.\nSee me."'; do
        printf '%s\n' "$head" "Participant 9,li,Submitted,,20.00,Yes,Monday,$rest" >sheet.csv
        rm -rf class && sound_class class li_9_assignsubmission_file_fit.c
        run -0 class class --gradebook sheet.csv
        has "$(<out/upload.csv)" ',Submitted,20,20.00,'
    done
}
