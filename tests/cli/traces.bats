# The readers of every trace format.
load helpers

CLEAN=$'holes 100 1500\nalloc A 1024\nalloc B 7\nfree A\nalloc C 200\n'

# Usage: bad LINE WORDS TEXT
bad() {
    printf '%b' "$3" >bad.trace
    refused "bad.trace:$1: " pmmlab replay bad.trace
    said "$2"
}

reads_like_clean() {
    cat >saved
    same "$(placements saved)" '[101,0,101]'
    same "$(pmmlab import - <saved)" "$(pmmlab import - <<<"$CLEAN")"
}

@test "files read the same however they were saved" {
    for script in 's/$/\r/' '1s/^/\xef\xbb\xbf/' 's/ /\t/g' 's/ /\xc2\xa0/g' 's/ /\xe3\x80\x80/g' 's/ /,/g' \
        's/ /;/g' 's/ /, /g' 's/ /,,/g;s/$/,,\n,,/' 's/^[a-z]*/\U&/' 's/$/ # \xd6\xd0\xce\xc4/' 's/1024/1,024/' \
        's/[^ ]\+/"&"/g' 's/ /\xef\xbc\x8c/g' 's/200/200.0/' 's/^[a-z]*/\x1b[1;31m&\x1b[0m/' 's/1024/0x400/'; do
        LC_ALL=C sed "$script" <<<"$CLEAN" | reads_like_clean
    done
    tr '\n' '\r' <<<"$CLEAN" | reads_like_clean
    printf '%s' "${CLEAN%$'\n'}" | reads_like_clean
    iconv -t UTF-16 <<<"$CLEAN" | reads_like_clean
    printf '\xef\xbb\xbf%s' "$CLEAN" | iconv -f UTF-8 -t UTF-16BE | gzip | reads_like_clean
    for indent in '' ' '; do # one of the two cuts a surrogate pair at the end of a block
        { printf '%s' "$indent" && yes '#𝄞𝄞𝄞𝄞𝄞𝄞𝄞𝄞𝄞' | head -n 2000 && echo "$CLEAN"; } | iconv -t UTF-16 | reads_like_clean
    done
    printf 'alloc\xa0M\xfcller 5\n' >latin
    refused 'latin:1: this line is not in UTF-8' pmmlab import latin
    has "$(pmmlab import latin --encoding windows-1252)" 'alloc Müller 5'
}

@test "a frame stands for the smallest unit in the file" {
    run -0 pmmlab replay --json - <<<$'memory 1MiB\nalloc A 256 kb\nfree A 0 128K\nalloc B 512B\nalloc C 200K'
    same "$(printed '[.pages, .placements]')" '[1048576,[0,0,262144]]'
}

@test "the arena is 32768 frames unless the file or --pages says otherwise" {
    same "$(pmmlab replay --json - <<<'alloc A 1' | jq .pages)" 32768
    same "$(placements - --pages 5 <<<$'pages 99999999999\nalloc A 5\nalloc B 1')" '[0,null]'
    same "$(placements - --pmm lifo_fit <<<$'hole 9 2\nhole 0 2\nalloc A 1')" '[0]'
}

@test "a failed allocation is a result, and its free is skipped" {
    run -0 pmmlab compare --json - <<<$'pages 8\nalloc A 0\nalloc B 18446744073709551615\nalloc C 4294967297\nfree A\nfree B 1 1\nfree B\nalloc B 8'
    same "$(printed '[.results[] | [.failed, .placements]] | unique')" '[[3,[null,null,null,0]]]'
}

@test "the partial free of an enormous block survives import" {
    run -0 pmmlab import - <<<$'alloc A 9000000000\nfree A 0 6\nfree A'
    same "$(pmmlab import - <<<"$output" | tail -n 1)" 'free A 6 8999999994'
}

@test "mistakes are refused with their line and cause" {
    bad 3 'freed twice' 'alloc A 1\nfree A\nfree A'
    bad 2 'still live' 'alloc A 1\r\nalloc A 1'
    bad 1 'never allocated' 'free A'
    bad 3 'does not hold' 'alloc A 4\nfree A 1 2\nfree A 2 2'
    bad 2 'needs kfree' 'kmalloc A 4\nfree A'
    bad 3 overlaps 'hole 0 4\nhole 9 1\nhole 3 2'
    bad 2 ambiguous 'pages 64\nalloc A 4K'
    bad 2 ambiguous 'memory 1M\nkmalloc A 24'
    bad 1 thousands 'holes 1,024 2,048'
    bad 1 thousands 'alloc 1,024'
    bad 1 'too many' 'alloc,A,1,024'
    bad 1 'too many' 'alloc A 1 024'
    bad 1 'not a size' 'alloc A 1.000'
    bad 1 'not a size' 'alloc A -1'
    bad 1 '64 bits' 'alloc A 18446744073709551616'
    bad 1 'unknown keyword' 'allot A 1'
    bad 2 'before the first operation' 'alloc A 1\npages 4'
    bad 2 'given twice' 'pages 4\nholes 4'
    bad 1 NUL 'a\0l\0'
    bad 1 empty ''
    gzip -c "$DATA/raw/ftrace-pages.txt" | head -c 4000 >cut.gz
    refused 'cut short' pmmlab import cut.gz
}

@test "each limit is refused by name" {
    bad 1 '2^24' 'pages 16777217'
    bad 2 '4096 bytes' "pages 4\n#$(printf '%4096s' '')"
    refused '2^22' pmmlab replay --qemu - <<<'pages 4194305'
    refused '20 million' pmmlab import <(yes compact | head -n 20000001)
    same "$(placements - --pmm buddy <<<$'pages 16777216\nalloc A 16777216')" '[0]'
}

# Prints allocations, frees, the peak and the blocks left.
tally() {
    awk '/alloc/ {size[$2] = $3; allocs++; live += $3; if (live > peak) peak = live}
         /free/ {frees++; live -= size[$2]} END {print allocs, frees, peak, allocs - frees}'
}

@test "Linux recordings give the counts in EXPECTED.md" {
    while IFS='| ' read -r _ file allocs frees dropped peak left _; do
        run -0 --separate-stderr pmmlab import "$DATA/raw/$file"
        same "$(tally <<<"$output")" "$allocs $frees $peak $left"
        said " $dropped frees dropped"
    done < <(grep '^| .*-pages.*txt' "$DATA/raw/EXPECTED.md")
    said '511 partial frees'
    run -0 --separate-stderr pmmlab import "$DATA/raw/ftrace-kmalloc.txt"
    same "$(tally <<<"$output")" '216 212 25912 4'
    said '30 frees of NULL'
    same "$(pmmlab import "$DATA/raw/ftrace-pages.txt")" "$(pmmlab import "$DATA/raw/trace-cmd-pages.txt")"
    refused hash-ptr pmmlab compare "$DATA/raw/ftrace-kmalloc-ptrval.txt"
}

@test "OSTEP's output replays to the addresses that malloc.py printed" {
    addresses() {
        awk -v base="$2" '/= Alloc/ {print $5 < base ? "null" : $5 - base}' "$DATA/formats/$1" | jq -sc .
    }
    same "$(placements "$DATA/formats/ostep-best.txt" --pmm best_fit)" "$(addresses ostep-best.txt 0)"
    same "$(placements "$DATA/formats/ostep-header.txt" --pmm first_fit)" "$(addresses ostep-header.txt 1004)"
}

@test "a .rep file's realloc is a free and an allocation" {
    run -0 --separate-stderr pmmlab import "$DATA/formats/small.rep"
    same "$(xargs <<<"$output")" 'pages 32768 kmalloc 0 512 kmalloc 1 100 kfree 0 kmalloc 0 700 kfree 1 kmalloc 2 64 kfree 0 kfree 2'
    bad 5 "'a ID BYTES'" '1\n1\n1\n1\nx 0 1'
}

@test "gen is seeded, and uses the benchmark's generator" {
    # The generator's first values are 908834774 and 1093944153.
    same "$(pmmlab gen wide | grep -m 2 alloc | xargs)" "alloc 1 $((1 + 908834774 % 256)) alloc 2 $((1 + 1093944153 % 256))"
    for kind in narrow pow2 bimodal mixed; do
        for lifetime in random fifo skewed; do
            pmmlab gen $kind --lifetime $lifetime --seed 5 --rounds 50 -o "$kind-$lifetime"
            pmmlab replay "$kind-$lifetime" >/dev/null
        done
    done
    same "$(cksum ./* | cut -d ' ' -f 1 | sort -u | wc -l)" 12
    pmmlab gen pow2 --lifetime fifo --seed 5 --rounds 50 | cmp - pow2-fifo
    same "$(awk '/^alloc/ {print $3}' pow2-fifo | sort -nu | xargs)" '1 2 4 8 16 32 64 128'
    same "$(grep -m 3 '^free' pow2-fifo | xargs)" 'free 1 free 2 free 3'
}

@test "a .rep file's ID is refused if no trace could hold it" {
    refused "'a ID BYTES'" pmmlab import - < <(printf '0\n1\n1\n1\na \354: 8\n')
}

@test "a short seeded run of the fuzzer finds nothing" {
    run -0 "$ROOT/tests/fuzz/fuzz.sh" -seed=1 -runs=5000
}

@test "odd but real recordings" {
    counts() {
        pmmlab import "$DATA/recordings/$1" 2>notes | awk '/^(alloc|kmalloc)/ {a++} /^k?free/ {f++} END {print a + 0, f + 0}'
    }
    same "$(counts unmatched-huge-free.txt)" '1 1'
    same "$(counts perf-cpu-112.txt)" '1 0'
    same "$(counts realloc-to-zero.rep)" '1 1'
    same "$(counts size-left-out.rep)" '3 2'
    has "$(cat notes)" 'repeat the last one'
    has "$(pmmlab import "$DATA/recordings/size-left-out.rep")" 'kmalloc 1 40'
    same "$(placements "$DATA/recordings/ostep-worst.txt")" '[0,6,10]'
    same "$(placements "$DATA/recordings/ostep-worst.txt" --pmm first_fit)" '[0,6,0]'
    run -0 pmmlab replay "$DATA/recordings/ostep-insert-back.txt"
    said 'addresses may differ'
}

@test "function_graph's events are read; mtrace and valgrind are named" {
    printf ' 0)               |  __alloc_pages() {\n 0)               |  /* mm_page_alloc: page=0x1 pfn=0x10 order=2 migratetype=0 gfp_flags=GFP_KERNEL */\n' >graph.txt
    has "$(pmmlab import graph.txt)" ' 4'
    refused function_graph sh -c 'head -n 1 graph.txt | pmmlab import -'
    refused mtrace pmmlab import - <<<$'= Start\n@ ./a.out:[0x4005] + 0x1234 0x20'
    refused valgrind pmmlab import - <<<'==123== Memcheck, a memory error detector'
    refused valgrind pmmlab import - <<<'--123-- malloc(10) = 0x4A4B040'
}
