# The kernel's prompt.
load helpers
load guide

typed() {
    printf '%s\n' "$@" | in_root monitor | tr -d '\r'
}

@test "allocate, free, draw, list holes and print buddyinfo" {
    run -0 typed help 'pmm buddy' 'arena 16' 'alloc A 3' 'alloc B 1' 'free A' map holes buddyinfo check
    said ' ....B...........'
    said '15 free pages in 2 holes; the largest has 11'
    said 'Node 0, zone   Normal      1      1      1      1      0 '
    same "$(grep -c 'check compact: ok' <<<"$output")" 2
}

@test "a typo or a bad free gets a message, not a panic" {
    run -0 typed aloc 'alloc A' 'alloc A x' 'free Z' 'pmm nope' 'pmm buddy' 'alloc A 4' 'free A 1 1' 'free A' 'free A' 'peek 0'
    for words in 'unknown command' 'usage: alloc' 'not a number' "nothing called 'Z'" 'unknown manager' 'whole block' \
        "nothing called 'A'" 'load page fault' 'powering off: success'; do
        said "$words"
    done
}

@test "slabinfo has Linux's format, and the heaps count what they hold" {
    run -0 typed 'kmalloc a 60' 'kmalloc b 64' 'kmalloc c 64' 'kfree b' slabinfo 'malloc d 100' heap
    said "$(head -n 2 "$DATA/raw/slabinfo.txt")"
    said 'kmalloc-64             2     64     64   64    1 : tunables    0    0    0 : slabdata      1      1      0'
    said ": $((4 * 4096 - 16 - 112)) bytes"
}

@test "mappings can be made, walked and shown" {
    run -0 typed 'vmap 0x40201000' 'poke 0x40201008 77' 'peek 0x40201008' 'walk 0x40201008' pagetable 'vunmap 0x40201000' 'walk 0x40201000'
    said $'\n0x4d\n'
    [[ $output =~ level\ 2:\ entry\ +1\ .*level\ 1:\ entry\ +1\ .*level\ 0:\ entry\ +1\ .*rw- ]]
    said '0xffffffffc0200000 -> 0x80200000 r-x'
    said '0xffffffc080200000 -> 0x80200000 r-- 4 KiB page'
    said '0xffffffc080400000 -> 0x80400000 rw- 2 MiB page x 62'
    said '0x40201000 is not mapped'
}

@test "compaction makes room and keeps the bytes" {
    run -0 typed 'arena 14' 'movable A 4' 'movable B 4' 'poke 0xffffffff80005000 9' 'free A' 'alloc C 7' 'movable A 1' 'free A' compact 'alloc C 4' 'peek 0xffffffff80005000'
    said 'C: no room for 7 pages'
    said 'moved 4 frames'
    has "${output#*moved 4 frames}" 'C: 4 pages at frame'
    said $'\n0x9\n'
}

@test "megapages shows that buddy_huge keeps more of them, and the boot does not" {
    run -0 typed megapages 'alloc A 1'
    (($(grep -oP 'buddy_huge +\K\d+' <<<"$output") > $(grep -oP ' buddy +\K\d+' <<<"$output")))
    said 'A: 1 pages'
    [[ ${output%%K>*} != *"megapages mapped"* ]]
}

@test "after a panic under a lock, the next command works" {
    run -0 typed 'arena 16' 'malloc a 8'
    header=$(($(grep -oP 'bytes at address \K\w+' <<<"$output") - 8))
    run -0 typed 'arena 16' 'malloc a 8' "poke $(printf %#x $header) 0" 'free a' 'malloc b 8'
    [[ $output =~ caught:.*heap_free.*b:\ 8\ bytes ]]
}

@test "a manager's trap or loop is caught with its place, and the next command works" {
    copy_tree
    sed -i 's/^static struct Page \*default_alloc_pages.*/&\nif (n == 777) *(volatile int *)0 = 1;\nwhile (n == 778) {}/' tree/kern/mm/default_pmm.c
    run -0 make -s -C tree monitor <<<$'alloc A 777\nalloc B 778\nalloc C 2'
    line=$(grep -n 777 tree/kern/mm/default_pmm.c | cut -d : -f 1)
    [[ $output =~ store\ page\ fault.*default_pmm.c:$line.*endless\ loop.*default_pmm.c:$((line + 1)).*C:\ 2\ pages ]]
}

@test "on a terminal, arrows edit the line and recall the last" {
    cat >script <<'END'
set timeout 30
spawn make -s -C $env(ROOT) monitor
proc await {words} { expect $words {} timeout {send "\x01x"; expect eof; exit 1} eof {exit 1} }
await "K> "
send "aloc Ax\x7f 2\x1b\[H\x1b\[Cl\r"
await "A: 2 pages"
send "\x1b\[A\r"
await "still allocated"
send "\x04"
await "powering off: success"
END
    ROOT=$ROOT run -0 expect script
}

@test "holes shows what a manager that never merges really holds, and changes nothing" {
    copy_tree
    sed -i 's/if (low + low->property == high)/if (pmm_index \&\& npage - nbase != 6 \&\& low + low->property == high)/' tree/kern/mm/default_pmm.c
    output=$(make -s -C tree monitor <<<$'arena 6\nalloc A 3\nalloc B 3\nfree A\nholes\nfree B\nholes\nalloc C 6\nalloc C 3' | tr -d '\r')
    [[ $output =~ can\ hand\ out:.*6\ free\ pages\ in\ 2\ blocks\;\ the\ largest\ has\ 3.*should\ have:.*in\ 1\ holes.*no\ room.*C:\ 3\ pages ]]
    same "$(grep -c 'can hand out' <<<"$output")" 1
}

@test "it explains: pages, lists, slabs, headers and help" {
    run -0 typed 'arena 16' 'pmm worst_fit' 'alloc A 3' 'alloc B 2' 'free A' 'page 4' freelist 'walk B' 'help walk' \
        'kmalloc a 100' 'kmalloc b 100' 'kfree a' slab 'malloc d 15' heap 'page 16'
    for words in 'A: 3 pages at frame 0' 'counted 11 free pages, and now 14' 'page 1 of the block of 2 at frame 3, which is B' \
        'head -> 11 at frame 5 -> 3 at frame 0' 'VPN[0] = 3' 'three VPNs' '[1 free] [b] [30 free]' \
        '32 bytes; header 0x25, holds d' 'the frames are 0 to 15'; do
        said "$words"
    done
}

@test "a buddy that does not merge is not excused" {
    sed 's/while (is_free_block(buddy, order))/while (npage < 0 \&\& is_free_block(buddy, order))/' "$ROOT/kern/mm/buddy_pmm.c" >buddy.c
    output=$(printf '%s\n' 'arena 4' 'alloc A 2' 'free A' buddyinfo holes freelist | in_root monitor SUBMISSION="$PWD/buddy.c" | tr -d '\r')
    said 'Normal      0      2      0 '
    said 'at frames 0 and 2 are buddies, and both are free'
    said 'head -> 2 at frame 0 -> 2 at frame 2'
    [[ $output != *'stay apart'* ]]
}

@test "the guide's commands give what it shows, in both languages" {
    for prompt in 'K> ' '(gdb) '; do
        same "$(shown "$prompt" memory.zh.md)" "$(shown "$prompt" memory.md)"
        (($(shown "$prompt" memory.md | wc -l) > 15))
    done
    follow_guide "$ROOT"
}
