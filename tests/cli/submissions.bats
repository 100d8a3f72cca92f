# Which file is graded, and with which headers.
load helpers

setup_file() {
    export SOUND=$DATA/marks/sound.c BUDDY=$ROOT/tests/graded/buddy.c
    export QUICK=$BATS_FILE_TMPDIR/quick.txt
    printf 'basic 1\nmerging 1\ncontents 1\n' >"$QUICK"
}

grade() {
    pmmlab grade --json --rubric "$QUICK" "$@"
}

result() {
    printed '.submissions[] | [.state, .score, .file]'
}

# Usage: new_lab FOLDER. A lab with ucore's headers of its own, and a best fit.
new_lab() {
    mkdir -p "$1"/{kern/mm,libs}
    cp "$ROOT"/tools/guest/include/ucore/{memlayout,pmm}.h "$1/kern/mm"
    cp "$ROOT/tools/guest/include/ucore/plain_list.h" "$1/libs/list.h"
    cp "$SOUND" "$1/kern/mm/best_fit_pmm.c"
}

@test "in a lab folder, pmm.c or --policy chooses the manager" {
    new_lab work/lab2 && new_lab work/lab3
    cp "$BUDDY" work/lab2/kern/mm
    run -1 grade work
    same "$(result)" '["ambiguous",null,null]'
    said 'lab2/kern/mm/buddy.c'
    printf '// pmm_manager = &best_fit_pmm_manager;\npmm_manager = &buddy_system_pmm_manager;\n' >work/lab2/kern/mm/pmm.c
    run -0 grade work/
    same "$(result)" '["graded",3,"work/lab2/kern/mm/buddy.c"]'
    run -0 grade --policy best_fit work
    same "$(result)" '["graded",3,"work/lab2/kern/mm/best_fit_pmm.c"]'
}

@test "a pmm.c's #if is followed, with its headers' macros and -D" {
    new_lab lab2 && cp "$BUDDY" lab2/kern/mm
    printf '#ifndef BUDDY\n#define BUDDY 0\n#endif\n' >lab2/kern/mm/config.h
    printf '%s\n' '#include <config.h>' '#if !BUDDY' 'pmm_manager = &best_fit_pmm_manager;' '#else' \
        'pmm_manager = &buddy_system_pmm_manager;' '#endif' >lab2/kern/mm/pmm.c
    run -0 grade lab2
    said best_fit_pmm.c
    run -0 grade -D BUDDY=1 lab2
    said buddy.c
    refused 'expected NAME or NAME=VALUE' grade -D '1 x' lab2
}

@test "an exercise that is not there is missing, and a folder of students is ambiguous" {
    new_lab class/甲/lab2
    run -1 grade --policy buddy class/甲
    same "$(result)" '["missing",null,null]'
    mkdir class/乙 && cp "$BUDDY" class/乙
    run -1 grade --policy buddy class
    same "$(result)" '["ambiguous",null,null]'
    run -1 pmmlab grade --csv --policy buddy class
    [[ ${lines[1]} == class,buddy,*[0-9],,100,,* ]]
    run -1 pmmlab grade class
    same "${lines[-1]}" 'Total Score: none'
}

@test "what a lab adds to memlayout.h, pmm.h and list.h counts" {
    new_lab lab2
    sed -i 's/^    int ref;/    char mine[24];\n&/' lab2/kern/mm/memlayout.h
    sed -i 's/^    void (\*check)(void);/&\n    int extra;/' lab2/kern/mm/pmm.h
    echo '#define list_first(head) list_next(head)' >>lab2/libs/list.h
    sed -i 's/list_next(&holes)/list_first(\&holes)/; s/base->property = n;/& base->mine[23] = 1;/; s/check};/check, 7};/' lab2/kern/mm/best_fit_pmm.c
    run -0 grade lab2
    same "$(printed '.submissions[].headers')" '"lab"'
    sed -i '/at the tail/d' lab2/kern/mm/best_fit_pmm.c
    run -1 grade lab2
    same "$(printed '.submissions[].findings[0] | [.kind, .line]')" '["self-link",33]'
}

@test "so does a macro in its own assert.h or stdio.h, and a failed one still names its line" {
    mkdir -p lab2/{kern/{mm,debug},libs}
    printf '%s\n' '#define assert(x) ((void)(x))' '#define panic(...) ((void)0)' '#define insist(x) assert(x)' >lab2/kern/debug/assert.h
    echo '#define say(text) ((void)(text))' >lab2/libs/stdio.h
    sed '1i #include <stdio.h>\n#include <assert.h>
        s/^    count -= n;/& say("x"); insist(n < 2);/' "$SOUND" >lab2/kern/mm/fit.c
    run -1 grade lab2
    same "$(printed '.submissions[] | [.headers, .findings[0].kind, .findings[0].line]')" '["lab","assertion",56]'
}

@test "a file that came alone gets ucore's dialect, or ours if it needs that" {
    { cat "$SOUND" && echo 'static_assert(sizeof(struct Page) == 40 && sizeof(bool) == 4); enum { false, true };'; } >ucore.c
    sed 's/check};/check, .block_size = NULL};/' "$SOUND" >ours.c
    sed 's/if (!best) return NULL;/bool fits = best ? 256 : 0; if (fits != 1) return NULL;/' "$SOUND" >our_bool.c
    run -0 grade ucore.c ours.c our_bool.c
    same "$(printed '[.submissions[].headers]')" '["ucore","pmmlab","pmmlab"]'
}

@test "GBK and UTF-16 are read, and a line is quoted in UTF-8" {
    # In GBK, the second byte of 誠 is a backslash.
    sed 's|^static size_t count;|// 誠\n&|; s|^    count -= n;|& assert(n < 2); // 太大|' "$SOUND" >utf-8.c
    iconv -f UTF-8 -t GBK utf-8.c >gbk.c
    iconv -f UTF-8 -t UTF-16BE utf-8.c >utf-16.c
    run -1 grade gbk.c utf-16.c
    same "$(printed '[.submissions[].findings[0] | .line, (.text | contains("// 太大"))]')" '[55,true,55,true]'
}

@test "a source's name in GBK needs --encoding, and a report's does not" {
    cp "$SOUND" fit.c && touch $'\xb1\xa8.pdf' && LC_ALL=C zip -q report.zip fit.c ./*.pdf
    mv fit.c $'\xb1\xa8.c' && LC_ALL=C zip -q source.zip ./*.c
    run -1 grade report.zip source.zip
    same "$(printed '[.submissions[].state]')" '["graded","unsupported"]'
    said --encoding
    run -0 grade source.zip --encoding GBK
    said 报.c
}

@test "a macro that the Makefile would define is suggested, and make passes it on" {
    run -1 pmmlab grade --rubric "$QUICK" "$DATA/marks/needs-a-define.c"
    said 'pass -D LAB2_EX1'
    run -0 in_root grade SUBMISSION="$DATA/marks/needs-a-define.c" DEFS='-DOTHER=2 LAB2_EX1' RUBRIC="$QUICK"
}

@test "a NULL check is no failure, and a limit that stops a file is named" {
    sed 's/check};/NULL};/' "$SOUND" >unchecked.c
    run -0 grade unchecked.c
    same "$(printed '.submissions[].own_check.status')" '"absent"'
    { cat "$SOUND" && head -c 5000000 /dev/zero | tr '\0' ' '; } >large.c
    sed 's/^    count -= n;/& volatile char frame[1200000]; frame[0] = 1;/' "$SOUND" >deep.c
    run -1 grade large.c deep.c
    said 'limit of 4 MiB'
    said "the stack's limit is"
}

@test "free_blocks is what the file can really hand out, beside what it should" {
    printf 'pages 6\nalloc A 3\nalloc B 3\nfree A\nfree B\n' >a.trace
    run -0 --separate-stderr pmmlab compare a.trace --json --pmm first_fit,buddy --submission "$DATA/marks/never-merges-down.c"
    same "$(printed '[.results[] | .free_blocks, .expected_free_blocks]')" '[[[0,6]],null,[[0,4],[4,2]],null,[[0,3],[3,3]],[[0,6]]]'
    output=$(pmmlab replay a.trace --steps --submission "$DATA/marks/never-merges-down.c" | xargs)
    said 'It can hand out 3 at 0 and 3 at 3. It should have 6 at 0.'
    same "$(pmmlab replay a.trace --pmm buddy --qemu --json | jq -c .free_blocks)" '[[0,4],[4,2]]'
    printf 'pages 16\nalloc A 5\n' >a.trace
    output=$(pmmlab replay a.trace --steps --submission "$ROOT/tests/graded/buddy.c" | xargs)
    [[ $output == *'It can hand out 8 at 8.'* && $output != *should* ]]
}

@test "an archive is graded like a folder, whatever clutter and copies it has" {
    new_lab work/lab2
    mkdir -p work/{__MACOSX,.git,build} 'work/lab2 - Copy'
    for spare in __MACOSX/a.c .git/a.c build/a.c 'lab2 - Copy/a.c' 'lab2/kern/mm/best_fit_pmm - 副本.c'; do
        cp "$DATA/marks/loops.c" "work/$spare"
    done
    zip -qr work.zip work && tar czf work.tar.gz work.zip && bsdtar -a -cf work.7z work.tar.gz
    run -0 grade work work.zip work.7z
    same "$(printed '[.submissions[].file]')" \
        '["work/lab2/kern/mm/best_fit_pmm.c","work.zip/work/lab2/kern/mm/best_fit_pmm.c","work.7z/work.tar.gz/work.zip/work/lab2/kern/mm/best_fit_pmm.c"]'
    same "$(placements slivers --submission work.zip 2>/dev/null)" "$(placements slivers --pmm best_fit)"
}

@test "a compressed source is that source" {
    cp "$SOUND" fit.c && gzip fit.c
    run -0 grade fit.c.gz
    same "$(result)" '["graded",3,"fit.c.gz/fit.c"]'
}

@test "a bad archive is refused by name, and writes nothing outside the scratch folder" {
    cp "$SOUND" a.c && zip -q -P secret locked.zip a.c && zip -q whole.zip a.c
    head -c 400 whole.zip >cut.zip
    cp whole.zip deep.zip
    for _ in 1 2 3 4 5; do mv deep.zip inner.zip && zip -q deep.zip inner.zip; done
    truncate -s 3G image && tar cSf huge.tar image a.c
    ln -s "$SOUND" link.c && tar cf link.tar link.c
    tar cPf escapes.tar --transform "s|^|../../../../../../..$PWD/escaped-|" a.c
    run -2 grade locked.zip cut.zip deep.zip huge.tar link.tar escapes.tar
    same "$(printed '[.submissions[].score]')" '[null,null,null,null,null,3]'
    said 'a.c is encrypted' 'cut.zip is damaged' 'limit of 5' 'limit of 2 GiB'
    [[ ! -e escaped-a.c ]]
}

@test "a file that is named after the exercise is meant, even if its symbol is another's" {
    mkdir work && cp "$SOUND" work/best_fit_pmm.c && sed s/buddy_system/best_fit/ "$BUDDY" >work/buddy_pmm.c
    run -0 grade --policy best_fit,buddy work
    same "$(printed '[.submissions[].file]')" '["work/best_fit_pmm.c","work/buddy_pmm.c"]'
}
