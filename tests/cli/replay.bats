# Running traces, on the host and in the kernel.
load helpers

@test "the recordings give the naive model's results" {
    for trace in $(jq -r 'keys[]' "$DATA/traces-expected.json"); do
        for manager in {first,next,best,worst}_fit{,_tree} best_fit_sorted lifo_fit; do
            same "$(pmmlab replay "$trace" --pmm "$manager" --json | jq -c '{failed, sum: (.placements | add)}')" \
                "$(jq -c ".\"$trace\".${manager%_fit*}_fit" "$DATA/traces-expected.json")"
        done
    done
}

@test "host and kernel agree on every shipped page trace, and but for the longest with every manager" {
    for trace in $(pmmlab list --traces --json | jq -r '.[] | select(.kind == "pages").name'); do
        managers=() count=15
        [[ $trace =~ boot|compile|files|thp|long ]] && managers=(--pmm 'first_fit,buddy,tlsf') count=3
        unordered='del(.results[].free_list_order) | .results[].free_list |= sort' # only the host sees the lists
        pmmlab compare "$trace" --json --placements "${managers[@]}" | jq -c "$unordered" >host.json
        pmmlab compare "$trace" --json --placements "${managers[@]}" --qemu | jq -c "$unordered" | cmp - host.json
        same "$(jq '[.results[] | select(.placements | length > 0)] | length' host.json)" $count
    done
}

@test "they agree on heaps, partial frees and compaction too" {
    for heap in slub best_fit; do
        for trace in "$DATA/formats/every-keyword.trace" linux-kmalloc; do
            same "$(placements "$trace" --heap $heap --pmm tlsf --qemu | cksum)" "$(placements "$trace" --heap $heap --pmm tlsf | cksum)"
        done
    done
}

@test "make qemu TRACE boots, checks and replays" {
    printf 'hole 4000000 9\nalloc A 2\nalloc B 2\n' >"it's far.trace"
    run -0 in_root qemu TRACE="$PWD/it's far.trace" PMM=buddy MACHINE=sifive_u
    said 'check smp: ok'
    said 'memory management: buddy_pmm_manager'
    said '@4000002'
}

@test "both kmalloc recordings run soundly with each heap over each manager" {
    for trace in linux-kmalloc linux-kmalloc-boot; do
        pmmlab import $trace -o trace
        pmmlab compare trace --heap slub,first_fit,best_fit --json --placements >results.json
        same "$(jq -c '.results[]' results.json | node "$ROOT/tests/cli/disjoint.js" trace)" 45
    done
}

@test "an exercise takes one command, and names each request's hole" {
    run -0 pmmlab compare --holes 100,500,200,300,600 --requests 212,417,112,426
    said $'first_fit\n  alloc P1 212: hole 2, the 500 one, which leaves 288\n'
    said $'best_fit\n  alloc P1 212: hole 4, the 300 one, which leaves 88\n'
    said 'alloc P4 426: failed'
    [[ ! $output =~ 101|602|1104|buddy ]]
    [[ $output != *$'\033'* ]]
    same "$(pmmlab compare --holes '100 KB 500K' --requests 212k --pmm next_fit --json | jq -c '.results[0].placements')" '[101]'
    refused ambiguous pmmlab compare --holes 100K --requests 5
    refused 'write 1024' pmmlab compare --holes 2000 --requests 1,024
}

@test "on a terminal the output is coloured and fits, unless NO_COLOR is set" {
    on_terminal() {
        TERM=xterm expect -c 'set stty_init "columns 50"; spawn -noecho pmmlab compare four-processes; expect eof'
    }
    has "$(on_terminal)" $'\033[30;46m'
    plain=$(NO_COLOR=1 on_terminal | sed 's/.*\x1b\[K//; s/\r//')
    has "$plain" 'memory at the end'
    same "$(grep -cP '.{51}|\x1b' <<<"$plain")" 0
}

@test "--steps draws memory after every operation" {
    run -0 pmmlab replay --steps --pmm buddy - <<<$'pages 8\nalloc A 3\nalloc B 1\nfree A'
    [[ $output =~ alloc\ A\ 3:\ @0\ +A========---\.{12}$'\n' ]]
    [[ $output =~ free\ A\ +\.{12}B==\.{9}$'\n' ]]
}

# Usage: told MANAGER TRACE. Prints the narration alone, a line for each step.
told() {
    pmmlab replay --steps --pmm "$1" "${@:3}" - <<<"$2" |
        awk '/^    / {words = words " " substr($0, 5); next} words {print substr(words, 2); words = ""}'
}

@test "--steps tells the search, the split and the merges in their order" {
    run -0 told next_fit "$(cat "$ROOT/tools/traces/wrap-around.trace")"
    said 'The search resumes at hole 2. It passes over 5, which is too small. Nothing from there on fits, so it wraps to the start. It takes hole 1, the 10 one.'
    said 'The next search will start at hole 1.'
    for manager in {first,next,best,worst}_fit{,_tree} lifo_fit best_fit_sorted quick_fit tlsf; do
        run -0 told "$manager" $'pages 6\nalloc A 1\nalloc B 2\nfree A\nalloc C 4\nfree B'
        said 'No hole touches it'
        said 'The free memory is 4, but it lies in 2 holes, and the largest is 3.'
        [[ $output =~ merges\ with\ the\ (1\ below\ and\ the\ 3\ above|3\ above\ and\ the\ 1\ below),\ into\ a\ hole\ of\ 6 ]]
    done
}

@test "a buddy names no buddy that does not exist, and its twin tells the same" {
    same "$(told buddy $'pages 16\nalloc A 16\nfree A' | tail -n 1)" \
        'It frees the block of 16 at 0. Its buddy would reach outside memory, so nothing merges.'
    trace=$(pmmlab gen mixed --pages 300 --rounds 100 --load 90)
    same "$(told buddy_fast "$trace")" "$(told buddy "$trace")"
}

@test "the narration tells what the manager did, not what it should have done" {
    copy_tree
    sed -i 's/if (low + low->property == high)/if (false)/' tree/kern/mm/default_pmm.c
    make -s -j2 -C tree bin/pmmlab
    PATH=$PWD/tree/bin:$PATH run -0 told first_fit $'pages 2\nalloc A 1\nalloc B 1\nfree A\nfree B\nalloc C 2'
    said 'It frees 1 at 1. Free memory touches it, but nothing merges.'
    said 'The free memory is 2, but it lies in 2 holes, and the largest is 1.'
    run -0 told first_fit $'pages 2\nalloc A 1\nfree A' --qemu
    same "$(tail -n 2 <<<"$output")" $'It returns frame 0 for A. It then counts 1 as free. It can hand out 1 at 1.\nIt is given back 1 at 0. It then counts 2 as free. It can hand out 2 at 0.'
}

@test "the figures match a case worked by hand" {
    # first fit: ...BBB.. after a peak of 6; buddy: ....BBB- after a peak of 8.
    run -0 pmmlab compare --json --smallest --pmm first_fit,buddy - <<<$'pages 8\nalloc A 3\nalloc B 3\nfree A'
    same "$(printed '[.results[] | [.peak_pages, .rounding_waste, .free_pages, .holes, .largest_hole, .unusable_index[1], .smallest_arena]]')" \
        '[[6,0,5,2,3,0.2,6],[8,2,4,1,4,0,8]]'
    run -0 pmmlab replay --json --heap first_fit - <<<'kmalloc x 4096'
    same "$(printed '[.placements, .peak_pages, .utilisation]')" '[[16],4,0.25]'
}

@test "compact lets a failed request succeed under every manager" {
    run -0 pmmlab compare --json - <<<$'pages 4\nalloc A 1\nalloc B 1\nalloc C 1\nalloc D 1\nfree A\nfree C\nalloc E 2\ncompact\nalloc F 2'
    same "$(printed '[.results[] | [.placements[4:], .frames_moved]] | unique')" '[[[null,2],2]]'
}

@test "buddy refuses the free of part of a block, and the others go on" {
    printf 'pages 8\nalloc A 4\nfree A 1 2\nalloc B 2\n' >part
    refused 'part:3: ' pmmlab replay part --pmm buddy
    said 'frame 1'
    run -0 --separate-stderr pmmlab compare part --json
    same "$(printed '.results | [length, .[0].placements]')" '[12,[0,1]]'
    said 'buddy is left out'
}

@test "file names stay text in JSON and CSV" {
    name='=1+1,"实验".trace'
    echo 'alloc A 1' >"$name"
    same "$(pmmlab replay --json "$name" | jq -r .trace)" "$name"
    has "$(pmmlab compare --csv "$name")" $'\n"\'=1+1,""实验"".trace",first_fit,32768,0,'
    echo 'alloc A 1' >$'\xd6\xd0'
    pmmlab replay --json $'\xd6\xd0' | iconv -f UTF-8 -t UTF-8 | jq -e .pages
}

@test "every command has help, and bad usage is refused" {
    for command in list replay compare report import gen bench grade claims link; do
        has "$(pmmlab $command --help)" "Usage: pmmlab $command"
        refused 'unknown option --nonsense' pmmlab $command --nonsense
    done
    refused 'unknown manager' pmmlab replay slivers --pmm fastest
    refused 'no such file' pmmlab replay absent
    refused 'expected a whole number' pmmlab replay slivers --pages 1,024
    refused 'cannot write' bash -c 'pmmlab list >/dev/full'
    cp "$ROOT/tools/traces/slivers.trace" mine
    refused overwrite pmmlab report mine -o ./mine
}

@test "regions: the measures agree with a naive count, and buddy_huge meets its targets" {
    pmmlab gen churn-pinned --pages 4096 -o small.trace
    pmmlab replay small.trace --pmm buddy --json >small.json
    same "$(jq -c '[.huge_share, .huge_moves, .pinned_regions] | map(. * 1000 | round)' small.json)" \
        "$(node "$ROOT/tests/cli/regions.js" small.trace small.json)"
    for case in churn:0.99 churn-sizes:0.94 churn-batch:0.95 churn-pinned:0.98; do
        same "$case $(pmmlab gen "${case%:*}" | pmmlab replay - --pmm buddy_huge --json | jq ".huge_share >= ${case#*:}")" "$case true"
    done
    same "$(pmmlab gen churn | pmmlab replay - --pmm buddy_huge --cache --json | jq '.huge_share >= 0.95')" true
    same "$(pmmlab compare linux-long --pmm buddy_fast,buddy_huge --json |
        jq -c '.results | [(.[0].huge_moves | round), .[1].huge_moves <= 1700, .[1].pinned_regions <= 4]')" '[5510,true,true]'
}

@test "a pinned block stays where it is, and import finds which are" {
    same "$(placements - <<<$'pages 8\nalloc A 2\nalloc B 2 PINNED\nalloc C 2\nfree A\ncompact\nalloc D 4')" '[0,2,4,4]'
    same "$(pmmlab replay - --json <<<$'pages 8\nalloc A 2\nalloc B 2 pinned\nfree A\ncompact' | jq -c .free_blocks)" '[[0,2],[4,4]]'
    same "$(pmmlab import "$DATA/raw/ftrace-pages.txt" | grep -c pinned)" \
        "$(grep mm_page_alloc: "$DATA/raw/ftrace-pages.txt" | grep -vc migratetype=1)"
}
