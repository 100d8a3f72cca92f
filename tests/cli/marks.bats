# Marks follow the harm, and a finding names its cause.
load helpers

setup_file() {
    export MARKS=$DATA/marks
}

# Usage: edited SED_SCRIPT. Writes edited.c from the sound file, and fails if that changed nothing.
edited() {
    sed "$1" "$MARKS/sound.c" >edited.c
    ! cmp -s edited.c "$MARKS/sound.c"
}

first_finding() {
    printed ".submissions[0].findings[0] | $1"
}

@test "each kind of file gets its fair mark, and one finding with the right call and line" {
    cd "$MARKS"
    run -1 --separate-stderr pmmlab grade --json -D LAB2_EX1 ./*.c
    # shellcheck disable=SC2016 # jq's variables
    same "$(jq -c --slurpfile all expected.json '[.submissions[] | $all[0][.path[2:]] as $fair
        | select(.score < $fair.marks[0] or .score > $fair.marks[1] or .score != ([.tests[].score] | add)
            or [.findings[].call] != [$fair.call // empty] or ($fair.line and .findings[0].line != $fair.line))
        | [.path, .score, .findings]]' <<<"$output")" '[]'
    same "$(printed '.submissions | length')" "$(jq length expected.json)"
    same "$(printed '[.submissions[] | select(.path | test("first-fit|merges|wears|one-size")) | .findings[0].line] | unique')" '[null]'
}

@test "the culprit is the free that did not merge, and its changes have their lines" {
    run -1 pmmlab grade --json "$MARKS/never-merges-down.c"
    same "$(first_finding '[.kind, .step, .reproducer]')" '["not-merged",4,"pages 2\nalloc A 1\nalloc B 1\nfree A\nfree B\nalloc C 2\n"]'
    has "$(first_finding .text)" 'never-merges-down.c:33   list_add(frame 0, frame 1)'
    same "$(printed '.submissions[0] | [.tests[] | select(.status == "failed") | .name] - .findings[0].items == []')" true
}

@test "the fault that ordinary use meets comes first, ahead of one at the arena's edge" {
    run -1 pmmlab grade --json "$DATA/files/asserts-a-power-of-two/buddy.c"
    has "$(first_finding .text)" 'assert(n == (size_t)1 << k);'
    same "$(first_finding '[.call, (.reproducer | contains("alloc A 3\nfree A"))]')" '["free_pages",true]'
    has "$(printed '.submissions[0].findings[1].text')" 'is not in RAM'
}

@test "a block that stays on the free list is blamed on alloc_pages, and not on a later free" {
    sed '/list_del(&chosen->page_link);/d' "$ROOT/tests/graded/fit.c" >stays.c
    run -1 pmmlab grade --json --policy best_fit stays.c
    same "$(first_finding '[.call, (.items | length > 5)]')" '["alloc_pages",true]'
}

@test "larger arenas do not hide a bug that ucore's own shows" {
    cd "$DATA/files/partners-by-frame"
    run -1 pmmlab replay bug.trace --submission buddy.c
    run -1 pmmlab grade --json buddy.c
    same "$(printed '.submissions[0] | [.score <= 60, (.findings[0] | .kind, .call, (.items | index("merging") != null))]')" '[true,"not-merged","free_pages",true]'
}

@test "a hang that needs hundreds of ordinary calls counts as a crash does" {
    edited 's/^    count -= n;/& int seen = 0; for (list_entry_t *at = list_next(\&holes); at != \&holes; at = list_next(at)) seen++; while (seen > 9) __asm__ volatile("");/'
    run -1 pmmlab grade --json edited.c "$DATA/slabs/hangs-on-full-list.c"
    same "$(printed '[.submissions[] | .score <= 50 and .harm.crashes and .findings[0].kind == "loop"]')" '[true,true]'
}

@test "the table gives a passed item its points, a rule its own line, and adds up" {
    for file in is-first-fit never-merges-down; do
        run -1 pmmlab grade "$MARKS/$file.c"
        same "$(awk '$1 == "ok" {split($3, points, "/"); if (points[1] != points[2]) print}
                     $1 == "FAIL" && $3 !~ /^0\//' <<<"$output")" ''
        same "Total Score: $(awk '$1 ~ /^(ok|FAIL|rule)$/ {sum += $3} END {print sum}' <<<"$output")/100" "${lines[-1]}"
    done
    [[ $output =~ FAIL\ +count\ [^$'\n']*through\ finding\ 1 && $output =~ FAIL\ +merging\ +0/8\ +freed\ neighbours\ merge$'\n' ]]
    run -1 pmmlab grade --gradescope "$MARKS/is-first-fit.c"
    same "$(printed '[.score, ([.tests[].score] | add), .tests[0].score, .tests[-1].score]')" '[50,50,8,-36]'
}

@test "no mark depends on the seed" {
    for seed in 2 3; do
        run -1 pmmlab grade --json --seed "$seed" "$MARKS/fails-one-size.c"
        same "$(printed '.submissions[0] | [.score, .findings[0].items]')" '[96,["every-size"]]'
    done
}

@test "a released rubric scores as it did" {
    cd "$MARKS"
    run -1 --separate-stderr pmmlab grade --csv --seed 2 --rubric "$ROOT/tests/released/rubric.txt" \
        links-itself.c is-first-fit.c needs-a-large-range.c writes-a-neighbour.c fails-one-size.c
    same "$(cut -d , -f 1-19 <<<"$output")" "$(cat "$ROOT/tests/released/marks.csv")"
}

@test "so does the rubric of commit c2d2ff8" {
    cd "$DATA"
    run -1 --separate-stderr pmmlab grade --csv --seed 2 --rubric "$ROOT/tests/released/rubric-3.txt" \
        marks/{links-itself,is-first-fit,never-merges-down}.c slabs/{sound-slub,free-null}.c
    columns=$(head -n 1 "$ROOT/tests/released/marks-3.csv" | tr , '\n' | wc -l)
    same "$(cut -d , -f "1-$columns" <<<"$output")" "$(cat "$ROOT/tests/released/marks-3.csv")"
}

@test "so does the rubric of commit 1978ac5, and that commit's columns and keys are still there" {
    cd "$DATA"
    run -1 --separate-stderr pmmlab grade --csv --seed 2 --rubric "$ROOT/tests/released/rubric-2.txt" \
        marks/{links-itself,is-first-fit,needs-a-large-range,never-merges-down}.c heaps/{page-each,list-heap}.c
    same "$(cut -d , -f 1-39 <<<"$output")" "$(cat "$ROOT/tests/released/marks-2.csv")"
    run -1 --separate-stderr pmmlab grade --json marks/{links-itself,never-merges-down}.c absent.c
    jq -r 'paths | map(strings) | join(".")' <<<"$output" >"$BATS_TEST_TMPDIR/keys"
    same "$(grep -v '^#' "$ROOT/tests/released/grade-keys.txt" | grep -vxFf "$BATS_TEST_TMPDIR/keys")" ''
}

@test "a teacher can forgive the skeleton's slip, and a harmless one costs nothing" {
    sed 's/^list-links .*/list-links 0/' "$ROOT/tools/rubric.txt" >rubric.txt
    run -0 pmmlab grade --rubric rubric.txt "$MARKS/links-itself.c"
    said 'links-itself.c:33'
    same "${lines[-1]}" 'Total Score: 90/90'
    edited 's/^    count -= n;/&  list_entry_t spare, head = {\&spare, \&spare}; spare.prev = spare.next = \&head; list_add(\&spare, \&spare);/'
    run -0 pmmlab grade edited.c
    said 'edited.c:54 adds a list node after itself. That did no harm'
}

@test "a second bug is judged on its merits behind the slip" {
    sed 's/^    struct Page \*best = NULL;/& if (n == 300) return NULL;/' "$MARKS/links-itself.c" >both.c
    run -1 pmmlab grade --json both.c
    same "$(printed '.submissions[0] | [.score, [.findings[] | .kind, .items]]')" '[86,["self-link",["list-links"],"refused",["every-size"]]]'
}

@test "a node that is deleted twice is named with its line" {
    edited 's/^    base->property = n;/& if (base->page_link.next) list_del(\&base->page_link);/'
    run -1 pmmlab grade --json edited.c
    same "$(first_finding '[.kind, .call, .line]')" '["deleted-twice","free_pages",21]'
}

@test "overlap in ordinary use is 40 at most, and doing nothing earns nothing" {
    edited 's/best\[n\].property = left; list_add(&best->page_link, &best\[n\].page_link);/int at = n == 5 ? 4 : n; best[at].property = left; list_add(\&best->page_link, \&best[at].page_link);/'
    run -1 pmmlab grade --json edited.c
    same "$(printed '.submissions[0] | [.score, .rule.name, .findings[0].call]')" '[40,"overlap-at-most","alloc_pages"]'
    edited 's/^    struct Page \*best = NULL;/& return NULL;/; s/return count;/return 0;/'
    run -1 pmmlab grade --json edited.c
    same "$(printed '.submissions[0].score <= 2')" true
}

@test "an endless loop is quoted, and not the innocent loop inside it" {
    edited 's/^    struct Page \*best = NULL;/&\n    do {/; s/^    if (!best) return NULL;/    } while (!best \&\& n == 77 \&\& *(volatile size_t *)\&count + 1);\n&/'
    printf 'holes 1 2 3\nalloc A 77\n' >bug.trace
    run -1 pmmlab replay bug.trace --submission edited.c
    said 'It was in the loop at edited.c:48: do {'
    said 'limit for one call'
}

@test "a flag that free_pages asserts is blamed on the call that should have cleared it" {
    edited 's/^    base->property = n;/& assert(!PageReserved(base) || !count);/; s/base\[i\].flags = 0;/base[i].ref = 0;/'
    run -1 pmmlab grade --json edited.c
    same "$(first_finding '[.kind, .call, .line]')" '["stale-flag","init_memmap",null]'
    derived stale_free_flag
    run -1 pmmlab grade --json stale_free_flag.c
    same "$(first_finding '[.kind, .call, .step]')" '["stale-flag","alloc_pages",1]'
}

@test "a crash on a request of thousands of pages is a rare fault, at a line that is certain" {
    edited 's/^    struct Page \*best = NULL;/& if (n > 2048) return (struct Page *)*(struct Page *volatile *)best;/'
    run -1 pmmlab grade --json edited.c
    same "$(printed '.submissions[0] | [.score >= 75, .findings[0].line]')" '[true,47]'
}

@test "a buddy that never merges fails in ordinary use, however its ranges are filed" {
    run -1 --separate-stderr pmmlab grade --json "$DATA/marks/buddy-never-merges.c"
    same "$(printed '.submissions[] | [.score, .harm.fails_in_ordinary_use]')" '[55,true]'
}
