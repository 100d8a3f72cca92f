# Textbook exercises, as they are set.
load helpers

answer() {
    pmmlab replay --json "$@" | jq -c '{placements, free_blocks} + if .internal_waste then {internal_waste} else {} end'
}

# Usage: bad WORDS TEXT
bad() {
    refused "$1" pmmlab replay - < <(printf '%b' "$2")
}

@test "the homework gets a separate model's answers, on the host, in the kernel and after import" {
    while read -r file manager expected; do
        same "$file $(answer "$DATA/homework/$file" --pmm "$manager")" "$file $expected"
        same "$(answer "$DATA/homework/$file" --pmm "$manager" --qemu)" "$expected"
        pmmlab import "$DATA/homework/$file" -o clean
        same "$(answer clean --pmm "$manager")" "$expected"
    done < <(jq -r 'to_entries[] | .key as $file | .value | to_entries[] | "\($file) \(.key) \(.value)"' "$DATA/homework/expected.json")
}

@test "seeded exercises get the answers of a naive model, from every fit and its twins" {
    node "$ROOT/tests/cli/exercise_model.js"
}

@test "Chinese reads the same in GBK, and other ways of writing it do too" {
    iconv -t GBK "$DATA/homework/chinese.trace" >gbk
    refused --encoding pmmlab replay gbk
    same "$(placements gbk --encoding GBK)$(placements gbk --lang zh)" '[0,90,0][0,90,0]'
    same "$(placements - <<<$'内存：300KB\n分配 内存块 90KB\n作业 2 申请：40 KB，\n回收内存块\nJob 3 requests 25K\nJob3 release')" '[0,90,0]'
    same "$(placements - <<<$'alloc 申请者 5\nfree 申请者 5\nalloc B 0AH\nalloc C 1')" '[0,0,10]'
}

@test "a decimal that is rounded up says so" {
    run -0 pmmlab replay --json - <<<$'memory 1M\nalloc A 0.1M\nalloc B 0.5M'
    said 'line 2 is rounded up to 103K' '"placements": [0, 103]'
    [[ $output != *'line 3'* ]]
    bad 'A decimal needs a unit' 'alloc A 2.5'
    bad 'not a size' 'alloc A 1.500K'
}

@test "what cannot be meant is refused, with what to type instead" {
    bad "write 'retry A'" 'alloc A 1\nalloc A 1'
    bad "write 'free A 0 2K'" 'alloc A 4K\nfree A 2K'
    bad "write 'alloc A SIZE'" 'alloc A 1\nfree A\nretry A'
    bad '2: this overlaps' 'used A 0 4\nused B 3 2'
    bad '2: this reaches past the end' 'memory 8\nhole 4 5'
    bad '1: the rover lies past' 'rover 9\nmemory 8'
    bad 'never split or moved' 'partitions 4 4\ncompact'
    bad 'stand alone' 'holes 4\nused A 9 1'
    bad "the space in '1 024'" 'holes 1 024 5'
    refused "write 2400 if it is one size" pmmlab compare --holes '2,400, 1,800' --requests 5
    refused 'could not have placed OS' pmmlab replay "$DATA/homework/occupied.trace" --pmm buddy
    refused 'never split' pmmlab replay --partitions 8,8 --requests 1 --pmm buddy
    refused 'not used, rover' pmmlab replay "$DATA/homework/occupied.trace" --submission "$DATA/marks/sound.c"
}

@test "memory that starts full is told and drawn truly, under every manager" {
    printf '%s\n' 'memory 8' 'used A 0 8' 'alloc X 1' 'free A' 'alloc B 2' >full.trace
    run -0 --separate-stderr pmmlab compare full.trace --json
    same "$(printed '[.results[].placements] | unique')" '[[null,0]]'
    run -0 pmmlab report full.trace
    for manager in first_fit buddy; do
        run -0 pmmlab replay full.trace --pmm $manager --steps
        said 'starts with 0 ' 'It frees' 'It takes the'
        [[ $output != *'?'* && $output != *'Only its answers'* ]]
    done
}

@test "an option that would do nothing is refused" {
    refused '--policy needs --submission' pmmlab compare slivers --policy best_fit
    refused '--policy needs --submission' pmmlab report slivers --policy best_fit
    refused '--smp needs --qemu' pmmlab replay slivers --smp 2
    refused '--machine needs --qemu' pmmlab replay slivers --machine spike
    refused '--step needs --smallest' pmmlab compare slivers --step 1
    refused '--at needs --svg' pmmlab replay slivers --at 1
}

@test "sizes on the command line need no commas, and first, next, best and worst name managers" {
    same "$(placements --holes 100 500 200 --requests 150 90 --pmm best)" '[602,0]'
    same "$(placements --holes 100 KB, 500 KB --requests '９０Ｋ，5K' --pmm worst)" '[101,191]'
    same "$(placements --partitions 70,30 --requests 20,20,20 --pmm next)" '[0,71,null]'
}

@test "the free list is printed at the end and after each step, and a buddy's by order" {
    run -0 pmmlab compare "$DATA/homework/buddy-blocks.trace" --pmm first,buddy --stats
    said 'first_fit: 56K at 200' 'buddy: order 6: 64K at 64; order 7: 128K at 128'
    [[ ${output//$'\n'/;} =~ largest\;first_fit\ [^\;]*\ 56\;buddy\ [^\;]*\ 128\; ]]
    run -0 pmmlab replay --steps "$DATA/homework/free-with-size.trace"
    same "$(grep -oP '  \K\d+K at .*' <<<"$output" | tail -n 2)" $'25K at 0, 35K at 55\n15K at 10, 35K at 55'
}

@test "the first failure is given, and a buddy says when only alignment is in its way" {
    same "$(pmmlab replay linux-thp --pmm worst --json | jq -c '.first_failure | [.step, .size, .largest < 512]')" '[5918,512,true]'
    same "$(pmmlab replay "$DATA/homework/buddy-blocks.trace" --pmm buddy --json | jq -c .first_failure)" \
        '{"step":2,"size":150,"free_pages":192,"largest":128}'
    same "$(pmmlab replay slivers --json | jq .first_failure)" null
    output=$(pmmlab compare --holes 4,8 --requests 8 --pmm buddy | tr '\n' ' ')
    said '8 are free in a row at 5, but that is not aligned' 'only because the range starts there'
    run -0 pmmlab compare - <<<$'hole 0 4\nhole 5 4\ncompact\nalloc A 8'
    said 'compact cannot join the holes'
    [[ $output != *reserved\ fr* ]]
}

@test "a block keeps its column, and a free of several pieces is one step" {
    run -0 pmmlab replay --steps "$DATA/homework/blocks-stay-put.trace" --pmm buddy
    same "$(grep -E '^(alloc C|free [AB]) ' <<<"$output" | awk '{print index($0, "C==")}' | uniq -c | awk '$2 > 0 {print $1}')" 3
    run -0 pmmlab replay --steps - <<<$'pages 8\nalloc A 6\nfree A 2 2\nfree A\nalloc B 9'
    same "$(grep -c '^free' <<<"${output%the free list after*}")" 2
    same "$(pmmlab replay --json - <<<$'pages 8\nalloc A 6\nfree A 2 2\nfree A\nalloc B 9' | jq .first_failure.step)" 4
}

@test "compare leads with the answer, and keeps its statistics for those who ask" {
    run -0 pmmlab compare four-processes --pmm first,next,best,best_fit_tree,buddy
    same "${lines[*]:2:3}" 'best_fit places every request. first_fit and next_fit fail on P4. buddy fails on P2 and P4.'
    said 'named after'
    [[ $output != *unusable* ]]
    run -0 pmmlab compare four-processes --stats
    said unusable
}

@test "a wording is read rightly or refused, and no unknown word becomes an ID" {
    cd "$DATA/typed"
    same "$(placements another-verb.trace) $(placements no-id.trace)" '[0] [0]'
    refused 'list of blocks' pmmlab replay free-a-list.trace
    refused "'已'" pmmlab replay unallocated.trace
    refused "'作业1再'" pmmlab replay asks-again.trace
    refused 'cannot hold a space' pmmlab replay space-in-name.trace
    refused 'the decimal on line 2' pmmlab replay decimal-over-limit.trace
    refused 'two words' pmmlab replay - <<<'A then requests 5'
    refused '2 live blocks have 9M' pmmlab replay - <<<$'内存 64MB\n分配9MB\n分配9MB\n释放9MB'
    same "$(placements - <<<$'pages 20\nalloc 1 9\nalloc 2 2\nalloc 3 2\nfree 1 2 3\nalloc 4 3')" '[0,9,11,2]'
}

@test "an exercise is read as it is printed, with its markers, stops and semicolons" {
    cd "$DATA/typed"
    same "$(placements requests.trace) $(placements needs.trace)" '[101,null] [10]'
    same "$(answer colon.trace)" '{"placements":[0],"free_blocks":[[0,256]]}'
    local expected='{"placements":[0,40],"free_blocks":[[0,40],[64,192]]}' text
    for text in "$(<numbered-en.trace)" "$(<numbered-zh.trace)" "$(<one-line.trace)" \
        $'1. Memory: 256K.\n2. A: requests 40K.\n3. Request B:24K.\n4. A releases.' \
        '内存256K；1、作业1需要40K；2、作业2要求24K；3、作业1完成。' \
        $'- memory 256K\n- alloc A 40K; alloc B 24K # ; free B\n- free A' \
        $'①内存256K\n②申请40K；③申请24K；\n⑳释放40K' \
        $'memory 256K\nRequests: 40 KB、24K.\nfree P1' \
        $'memory 256K\nJob 1 requests 40K\n申请 2 24K\nRelease Job 1' \
        $'memory;256K\n1;requests;40K\nalloc;2.;24K\n1;releases' \
        $'memory 256K\nrequests A. 40K\n2 requests 24K\nfree A.'; do
        same "$text $(answer - <<<"$text")" "$text $expected"
    done
    same "$(placements - <<<'holes 4;9;alloc P1 5;requests 4 1')" '[5,0,10]'
    run -0 pmmlab replay --steps - <<<'pages 8; alloc A 6; free A 0 1; free A 2 1'
    said '3 operations' 'free A 2 1'
}

@test "a line with more in it than is understood is refused" {
    refused "'used ID FRAME SIZE'" pmmlab replay "$DATA/typed/compact-holes.trace"
    bad 'one field too many' '1) A requests 40K; then it waits'
    bad 'one field too many' '进程1申请40KB，进程2申请24KB'
    bad 'could be an ID or a size' '申请40KB、24KB'
    for line in '请求：21、41' 'request 212 417'; do bad 'could be an ID or a size' "$line"; done
    bad 'list of blocks' 'alloc 1 2\nalloc 2 9\n释放 1、2'
    bad 'two words' 'alloc 作业12 1\n作业1、2完成'
    bad "list's marker" '(a) request 12K'
    refused 'is ambiguous' pmmlab replay --holes 2000K --requests 1,500K
    bad "'and' is not a size" 'requests 212 and 417'
    bad 'is not a size' 'holes 100 200 ...'
    bad 'unknown keyword' 'pages 8\n1.'
}

@test "the free list is in the manager's own order" {
    same "$(head -n 3 "$DATA/typed/sorted-list.trace" | pmmlab replay - --pmm best_fit_sorted --json | jq -c .free_list)" '[[20,3],[30,5],[0,9]]'
    run -0 pmmlab replay "$DATA/typed/unsorted-list.trace" --pmm lifo_fit --steps
    [[ $output =~ free\ C\ +5\ at\ 4,\ 2\ at\ 0,\ 9\ at\ 11 ]]
    same "$(pmmlab replay slivers --pmm best_fit_tree --json | jq -r .free_list_order)" address
}

@test "a heap's pages and a buddy's tree are drawn, in the terminal and as SVG" {
    run -0 pmmlab replay heap-headers --steps
    said '| page count | [32] | a: 15 + 9 unused | [40] | b: 25 + 7 unused |' 'The heap first_fit has 16384 bytes'
    has "$(tr -s ' \n' ' ' <<<"$output")" 'a needs 24 bytes. It gets 32, the smallest block'
    has "$(tr -s ' \n' ' ' <<<"$output")" 'merges with the hole of 32 below'
    run -0 pmmlab replay - --steps <<<'pages 8; kmalloc big 9000'
    said 'too large for a slab' '| big: 9000 + 3288 unused |'
    run -0 pmmlab replay slab-slots --steps
    said 'frame 0: a slab with slots of 1024 bytes; it is full, on no list'
    run -0 pmmlab replay slab-slots --steps --submission "$DATA/heaps/list-heap.c"
    said 'objects where they were seen' '| a: 1000 |'
    for manager in '--pmm=buddy' "--submission=$ROOT/kern/mm/buddy_pmm.c"; do
        run -0 pmmlab replay - --tree "$manager" <<<$'pages 8\nalloc A 2'
        said $'8 at 0\n    +- 4 at 0\n    |  +- 2 at 0  A\n    |  `- 2 at 2  free\n    `- 4 at 4  free'
    done
    pmmlab replay - --pmm buddy --svg '图 1.svg' --at 1 <<<$'pages 8\nalloc <b> 2\nfree <b>'
    same "$(grep -c '>&#60;b&#62;[:<]' '图 1.svg')" 2
    refused 'is for a buddy' pmmlab replay slivers --tree
}

@test "over seeded exercises, every picture agrees with its sentences" {
    "$ROOT/tests/graded/derive.sh" derived >/dev/null
    node "$ROOT/tests/cli/pictures_agree.js" derived/buddy/aligned_to_the_base.c
}

@test "a student's buddy is drawn from its own top blocks, or not at all" {
    "$ROOT/tests/graded/derive.sh" derived >/dev/null
    tree() {
        pmmlab replay - --tree --policy buddy --submission "derived/buddy/$1.c" <<<"$2"
    }
    has "$(tree aligned_to_the_base 'hole 3 16; alloc A 4')" $'16 at 3\n    +- 8 at 3\n    |  +- 4 at 3  A\n'
    has "$(tree returns_the_tail 'pages 16; alloc A 3')" 'No tree is drawn'
    run -0 tree buddy_takes_one_range 'hole 11 1; hole 0 3; alloc A 1'
    said '?????????####' '? never handed'
    [[ $output != *'3 at 0'* ]]
}

@test "an exercise of sizes alone is answered with no addresses, and nothing reserved" {
    for command in compare 'replay --steps --pmm next' 'replay --svg - --pmm next'; do
        # shellcheck disable=SC2086 # the command is several words
        run -0 pmmlab $command "$DATA/typed/last-partition.trace"
        [[ ! $output =~ reserved|@|\ at\ [0-9]|frame\ [0-9] ]]
    done
}

@test "a buddy that is asked for on sizes alone says which addresses were assumed" {
    for command in 'compare --pmm first,buddy' 'replay --steps --pmm buddy'; do
        # shellcheck disable=SC2086 # the command is several words
        run -0 pmmlab $command --holes 8,4 --requests 2
        said 'A buddy needs addresses' '1 at 9' # the second hole is frames 9 to 12
        # shellcheck disable=SC2086 # the command is several words
        run -0 pmmlab $command - <<<'hole 0 8; hole 9 4; alloc A 2'
        [[ $output != *'needs addresses'* ]]
    done
}
