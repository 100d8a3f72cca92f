# Building on the kernel: new files, edits, and what was released.
load helpers

# Usage: clock REFERENCE... A naive Clock with four frames; "3w" writes to page 3.
clock() {
    printf '%s\n' "$@" | awk '{
        page = $0 + 0
        if (!(page in used)) {
            faults++
            for (hand += 0; (hand in frame) && used[frame[hand]]; hand = (hand + 1) % 4) used[frame[hand]] = 0
            if (hand in frame) { writes += dirty[frame[hand]]; delete used[frame[hand]] }
            frame[hand] = page; dirty[page] = 0; hand = (hand + 1) % 4
        }
        used[page] = 1
        if (/w/) dirty[page] = 1
    } END { print faults " page faults, " writes " write-backs" }'
}

@test "a timer handler, demand paging and Clock go in as new files" {
    # Belady's string has 10 faults in four frames under FIFO, and under Clock too.
    same "$(clock 1w 2 3 4 1 2 5 1 2 3 4 5)" '10 page faults, 1 write-backs'
    copy_tree
    mkdir tree/kern/lab3
    cp "$ROOT"/tests/extend/vmm.[ch] tree/kern/mm
    cp "$ROOT/tests/extend/lab3.c" tree/kern/lab3
    run -0 make -s -j2 -C tree all
    read -ra references < <(grep -oP 'references\[\] = "\K[^"]+' tree/kern/lab3/lab3.c)
    for manager in first_fit buddy; do
        run -0 make -s -C tree qemu PMM=$manager
        said '100 ticks'
        said "$(clock "${references[@]}")"
    done
}

@test "a handler may allocate during compaction, and a buddy's block goes with its last mapping" {
    copy_tree
    mkdir tree/kern/promises
    cp "$ROOT/tests/extend/promises.c" tree/kern/promises
    for manager in first_fit buddy; do
        run -0 make -s -j2 -C tree qemu PMM=$manager
        said ': 0 pages lost'
        said 'TICK ok'
    done
}

@test "pages, tables, heaps and movable blocks ask the reclaimer, with no lock held" {
    copy_tree
    mkdir tree/kern/swap
    cp "$ROOT/tests/extend/reclaims.c" tree/kern/swap
    for settings in PMM=first_fit 'PMM=buddy CACHE=1'; do
        read -ra words <<<"$settings"
        run -0 make -s -C tree qemu CHECKS=chosen MEM=16M "${words[@]}"
        said 'every request was reclaimed for'
    done
}

@test "a user's code meets nothing of the checks, harts leave together, and a misuse ends the boot" {
    copy_tree
    mkdir tree/kern/mine
    cp "$ROOT/tests/extend/owners.c" tree/kern/mine
    run ! make -s -C tree qemu SMP=4 CHECKS=chosen
    said 'the proper uses work' 'is already free (double free); its frame belongs to kmalloc'
    run ! make -s -C tree qemu HEAP_DEBUG=1
    said 'the proper uses work' 'overrun at byte 64'
}

@test "unmapping costs at most 2,500 instructions a page, for any size and in either order" {
    copy_tree
    mkdir tree/kern/mine
    cp "$ROOT/tests/extend/unmaps.c" tree/kern/mine
    make -s -C tree bin/kernel
    for manager in first_fit buddy_fast; do
        run -0 qemu-system-riscv64 -machine virt -m 256M -nographic -icount shift=0 -kernel tree/bin/kernel \
            -append "check_chosen=1 pmm=$manager" </dev/null
        same "$(awk '/^unmapping/ {cheap += $4 + 0 <= 2500} END {print cheap}' <<<"$output")" 5
    done
}

@test "a manager that has been edited is audited, whatever its name" {
    same "$(wc -l <"$ROOT/build/unedited.def") unedited; see make checksums" '15 unedited; see make checksums'
    copy_tree
    # Its check() never asks for so much, and the block that it returns is one that it has handed out.
    sed -i 's/^static struct Page \*best_fit_alloc_pages(size_t n) {/&\n    static struct Page *last;\n    if (n == 777 \&\& last)\n        return last;\n    if (n == 777)\n        return last = best_fit_alloc_pages(778);/' tree/kern/mm/best_fit_pmm.c
    printf '#include <boot.h>\nstatic void start(void) { alloc_pages(777); alloc_pages(777); }\nAT_BOOT(start);\n' >tree/kern/mm/mine.c
    run ! make -s -C tree qemu PMM=best_fit CHECKS=chosen
    said 'best_fit_pmm_manager handed out frame'
}

@test "whatever is added to pmm.c and trap.c, make grade still builds" {
    same "$(find "$ROOT/build/host" -name '*.o.log' -size +0)" ''
    copy_tree
    mkdir tree/kern/swap
    echo 'int swap_out(void) { return 0; }' >tree/kern/swap/swap.c
    sed -i 's/^void init_pmm_manager(void) {/int swap_out(void);\n&\n    swap_out();/' tree/kern/mm/pmm.c
    printf 'int swap_out(void);\nint on_a_fault(void) { return swap_out(); }\n' >>tree/kern/debug/trap.c
    run -0 make -s -C tree grade PMM=buddy
    echo 'void flush(void) { __asm__ volatile("sfence.vma"); }' >>tree/kern/mm/pmm.c
    run -0 make -s -C tree grade SUBMISSION="$ROOT/tests/graded/fit.c"
    said 'kern/mm/pmm.c runs only in the kernel' 'Total Score: 100/100'
}

@test "no manager reads outside pages[n]" {
    includes=()
    for folder in libs kern/arch tools/host kern/mm{,/contract,/more}; do includes+=(-iquote "$ROOT/$folder"); done
    cc -c -fsanitize=address "${includes[@]}" "$ROOT"/{libs/{bits,*_tree}.c,kern/mm/*_pmm.c,kern/mm/more/{*_pmm,hole*}.c}
    for symbol in $(pmmlab list --json | jq -r '.[].symbol'); do
        cc -fsanitize=address "${includes[@]}" -DMANAGER="$symbol" "$ROOT/tests/extend/outside.c" ./*.o \
            -no-pie -Wl,--unresolved-symbols=ignore-all
        same "$(./a.out)" "$symbol: ok"
    done
}

@test "struct Page may grow, and pmm.c may include a manager's header as ucore's does" {
    copy_tree
    sed -i 's/^    uint32_t flags;/&\n    list_entry_t pra_page_link;\n    uintptr_t pra_vaddr;/' tree/kern/mm/memlayout.h
    sed -i 's/^#include "pmm.h"/&\n#include <buddy_pmm.h>\n#include <default_pmm.h>/' tree/kern/mm/pmm.c
    run -0 make -s -j2 -C tree all qemu PMM=buddy_fast
    same "$(tree/bin/pmmlab compare linux-thp --json | cksum)" "$(pmmlab compare linux-thp --json | cksum)"
}

@test "the traces of every release give the same results" {
    cd "$ROOT"
    while read -r trace checksum; do
        same "$trace $(pmmlab compare "$trace" --json --placements 2>/dev/null |
            jq 'del(.results[] | select(.manager == "buddy_huge"))' | jq -cf tests/released/results.jq | cksum)" "$trace $checksum"
    done < <(grep -v '^#' tests/released/results.txt)
}

@test "a buddy in ucore's style needs no block_size to be drawn with its rounding" {
    copy_tree
    cp "$ROOT/tests/graded/buddy.c" tree/kern/mm/buddy_system_pmm.c
    echo 'MANAGER(mine, buddy_system_pmm_manager, buddy, "mine")' >>tree/kern/mm/managers.def
    make -s -j2 -C tree >/dev/null
    printf 'pages 16\nalloc A 5\n' >a.trace
    run -0 tree/bin/pmmlab replay a.trace --pmm mine --json
    same "$(printed '[.free_pages, .holes, .largest_hole]')" '[8,1,8]'
    run -0 make -s -C tree monitor PMM=mine <<<$'arena 16\nalloc A 5\nholes\npmm'
    said '8 free pages in 1 hole'
}
