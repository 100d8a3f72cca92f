# Booting: machines, memory layouts, harts, compilers, and failures.
load helpers

usable() {
    node "$ROOT/tests/cli/memory_map.js" <<<"$output"
}

# Usage: with_tree SED_SCRIPT. Compiles an edited copy of the layout with a gap as edited.dtb.
with_tree() {
    sed "$1" "$DATA/layouts/gap.dts" | dtc -q -O dtb -o edited.dtb
}

@test "a default boot runs every check and prints ucore's lines" {
    run -0 in_root qemu
    for part in $(pmmlab list --json | jq -r '.[].symbol') sv39 slub heap compact smp; do
        said "check $part: ok"
    done
    said '  memory: 0x0000000008000000, [0x0000000080000000, 0x0000000087ffffff].'
    said $'memory management: default_pmm_manager\ncheck_alloc_page() succeeded!\nsatp virtual address: 0x'
    same "$(usable)" '[["0x80000000","0x88000000"]]'
}

@test "with CHECKS=chosen, a boot checks one manager and runs at most 40 source files" {
    run -0 in_root qemu CHECKS=chosen PMM=buddy
    same "$(grep '^check ' <<<"$output" | tr -d '\r')" 'check buddy_pmm_manager: ok'
    qemu-system-riscv64 -machine virt -nographic -kernel "$ROOT/bin/kernel" -append check_chosen=1 -d in_asm -D run.log </dev/null
    files=$(grep -o '^0xffffffffc0[0-9a-f]*' run.log | sort -u | riscv64-unknown-elf-addr2line -ie "$ROOT/bin/kernel" | cut -d : -f 1 | sort -u)
    has "$files" default_pmm.c
    (($(wc -l <<<"$files") <= 40))
}

@test "a breakpoint in a manager first stops at the real hand-over" {
    start_for_gdb in_root debug
    run -0 in_root gdb <<<$'break default_init_memmap\ncontinue\nprint n > 30000\nbacktrace\nkill'
    wait $!
    said '1 = 1' page_init pmm_init
}

@test "a manager that loses its memory, or loops at the start, fails the boot" {
    sed 's/^    fit_free_pages(base, n);/    fit_free_pages(base, n < 256 ? n : 256);/' "$ROOT/tests/graded/fit.c" >little.c
    run ! in_root qemu SUBMISSION="$PWD/little.c"
    [[ $output =~ given\ 3[0-9]{4}\ pages,\ but\ holds\ only\ (256|512) ]]
    sed 's/^    fit_free_pages(base, n);/    for (volatile size_t i = 0; i < n;) base->flags = 0;/' "$ROOT/tests/graded/fit.c" >loops.c
    run ! in_root qemu SUBMISSION="$PWD/loops.c"
    said "loops.c:$(grep -n 'volatile size_t' loops.c | cut -d : -f 1)"
}

@test "the inner checks pass in a booted kernel, also on an awkward layout" {
    for tree in '' "$ROOT/build/tests/layouts/reserved-nodes.dtb"; do
        MEM=256M DTB=$tree run -0 bash "$ROOT/tools/scripts/run-qemu.sh" check "$ROOT/build/kernels/tested"
        said 'the inner checks have passed'
    done
}

@test "PMM takes a name or a symbol in any spelling, and refuses others" {
    run -0 in_root qemu PMM=Best-Fit
    said 'memory management: best_fit_pmm_manager'
    run -0 in_root qemu PMM=buddy_pmm_manager
    said 'memory management: buddy_pmm_manager'
    run ! in_root qemu PMM=bestest
    said "unknown manager 'bestest'"
}

@test "16M, 3G and 64G are managed whole" {
    for case in 16M:0x81000000:tlsf 3G:0x140000000:buddy 64G:0x1080000000:best_fit_tree; do
        IFS=: read -r size end manager <<<"$case"
        run -0 in_root qemu MEM="$size" PMM="$manager"
        same "$(usable)" "[[\"0x80000000\",\"$end\"]]"
    done
}

@test "several harts hammer the allocators together" {
    for harts in 2 8; do
        run -0 in_root qemu SMP=$harts
        said "smp: $harts harts"
    done
}

@test "one hart says that nothing ran at once, and a hart that never starts is left out" {
    qemu-system-riscv64 -machine virt,dumpdtb=two.dtb -smp 2 -m 128M -nic none -display none
    run -0 in_root qemu DTB="$PWD/two.dtb"
    said 'lists 2 harts, but only 1 of them started'
    said 'nothing ran at once'
}

@test "without the firmware's flush, another hart keeps a stale mapping" {
    copy_tree
    sed -i 's/!other_harts_are_running()/true/' tree/kern/driver/harts.c
    run ! make -s -C tree qemu SMP=2
    said 'hart 1 still sees a mapping that has changed'
}

@test "on firmware that cannot flush other harts, they stay off, and the boot says why" {
    copy_tree
    sed -i 's/REMOTE_FENCE = 0x52464e43/REMOTE_FENCE = 0x52464e44/' tree/kern/driver/sbi.c
    run -0 make -s -C tree qemu SMP=2
    said 'the other harts stay off: the firmware has no SBI RFENCE'
    same "$(grep -c 'one hart is running' <<<"$output")" 1
}

@test "a manager with no check is not said to have succeeded" {
    sed '/\.check = /d' "$ROOT/tests/graded/fit.c" >unchecked.c
    run -0 in_root qemu SUBMISSION="$PWD/unchecked.c"
    said 'has no check()'
    [[ $output != *succeeded* ]]
}

@test "a loop under the lock ends the boot with its place, on any hart" {
    copy_tree
    for hart in 0 1; do
        sed "s/^static struct Page \*default_alloc_pages.*/&\nwhile (n == 3 \&\& hart_index() == $hart) {}/; s/^#include \"pmm.h\"/&\n#include \"machine.h\"/" \
            "$ROOT/kern/mm/default_pmm.c" >tree/kern/mm/default_pmm.c
        run ! make -s -C tree qemu SMP=2
        said 'endless loop'
        said "kern/mm/default_pmm.c:$(grep -n hart_index tree/kern/mm/default_pmm.c | cut -d : -f 1)"
    done
}

@test "a hart that waits for the lock is not blamed, however little time the host gives its holder" {
    copy_tree
    # The holder hides from its watchdog for 10 ms at a time, as if the host had put it aside.
    loop='while (n == 3 \&\& hart_index() == 1) { all_interrupts_save(); for (uint64_t start = read_csr(time); read_csr(time) < start + 100000;) {} all_interrupts_restore(ALL_INTERRUPTS_ON); }'
    sed -i "s/^static struct Page \*default_alloc_pages.*/&\n$loop/; s/^#include \"pmm.h\"/&\n#include \"machine.h\"/" \
        tree/kern/mm/default_pmm.c
    run ! make -s -C tree qemu SMP=2
    said 'endless loop'
    said "kern/mm/default_pmm.c:$(grep -n hart_index tree/kern/mm/default_pmm.c | cut -d : -f 1)"
}

@test "when every hart panics at once, one message is printed whole" {
    copy_tree
    sed -i 's/^static void allocate_and_swap.*/& panic("every hart gives up at the same moment");/' tree/kern/check/check_smp.c
    line=$(grep -n 'gives up' tree/kern/check/check_smp.c | cut -d : -f 1)
    for _ in 1 2 3 4; do
        run ! make -s -C tree qemu SMP=8
        said "kernel panic: kern/check/check_smp.c:$line: every hart gives up at the same moment"
    done
}

@test "sifive_u and spike boot, and report failure too" {
    for machine in sifive_u spike; do
        run -0 in_root qemu MACHINE=$machine
        said 'check smp: ok'
        run ! in_root qemu MACHINE=$machine PMM=none
    done
}

@test "every awkward layout comes out right" {
    for name in $(jq -r 'keys[]' "$DATA/layouts/expected.json"); do
        run -0 in_root qemu MEM=256M DTB="$ROOT/build/tests/layouts/$name.dtb"
        same "$name $(usable)" "$name $(jq -c ".\"$name\".usable" "$DATA/layouts/expected.json")"
    done
}

@test "a distant bank is left out with a message" {
    with_tree '/memory@80000000 {/i memory@3000000000 { device_type = "memory"; reg = <0x30 0 0 0x100000>; };'
    run -0 in_root qemu MEM=256M DTB="$PWD/edited.dtb"
    said 'the bank at 0x3000000000 is left out'
}

@test "a corrupt tree and too little RAM are named" {
    with_tree '/memory@80000000 {/i memory@90000000 { device_type = "memory"; reg = <0 0x90000000 0>; };'
    run ! in_root qemu MEM=256M DTB="$PWD/edited.dtb"
    said "corrupt device tree: a memory node's reg"
    run ! in_root qemu DTB="$DATA/layouts/gap.dts"
    said 'not a compiled device tree'
    run ! in_root qemu MEM=2M
    said 'too little RAM'
}

@test "one line chooses the manager, and one file and line add one" {
    copy_tree
    sed -i 's/= &default_pmm_manager;/= \&mine_pmm_manager;/' tree/kern/mm/pmm.c
    sed 's/best_fit_pmm_manager/mine_pmm_manager/' "$ROOT/tests/graded/fit.c" >tree/kern/mm/mine_pmm.c
    echo 'MANAGER(mine, mine_pmm_manager, best_fit, "in ucore style")' >>tree/kern/mm/managers.def
    run -0 make -s -j2 -C tree qemu bin/pmmlab
    said 'check mine_pmm_manager: ok'
    said 'memory management: mine_pmm_manager'
    run -0 tree/bin/pmmlab replay four-processes --json
    same "$(printed '[.manager, .placements]')" '["mine",[803,101,602,1104]]'
}

@test "a broken manager fails the boot with a picture, and fails make grade" {
    copy_tree
    sed -i 's/hole->property < best->property/hole->property > best->property/' tree/kern/mm/best_fit_pmm.c
    run ! make -s -C tree qemu
    said 'check best_fit_pmm_manager: FAILED'
    said '  expected  .....#**.#AA#...#.  frame 6'
    said '  actual    **...#...#AA#...#.  frame 0'
    run ! make -s -C tree grade PMM=best_fit
    said 'Total Score: 50/100'
}

@test "a trap, an overflow and an assertion each end the boot with their cause" {
    derived recurses_for_ever
    run ! in_root qemu SUBMISSION="$PWD/recurses_for_ever.c"
    said 'stack overflow'
    sed 's/assert(n > 0);/*(volatile int *)8 = 1;/' "$ROOT/tests/graded/fit.c" >wild.c
    run ! in_root qemu SUBMISSION="$PWD/wild.c"
    [[ $output =~ store\ page\ fault.*pc\ 0xffffffffc02.*address\ 0x8 ]]
    derived own_check_fails
    run ! in_root qemu SUBMISSION="$PWD/own_check_fails.c"
    [[ $output =~ own_check_fails.c:[0-9]+:\ assertion\ failed ]]
}

@test "GDB stops in a submission and shows its source" {
    cp "$ROOT/tests/graded/fit.c" .
    start_for_gdb in_root debug SUBMISSION="$PWD/fit.c"
    run -0 in_root gdb <<<$'break fit_alloc_pages\ncontinue\nlist\nkill'
    wait $!
    said 'struct Page *chosen = NULL;'
}

@test "with a trace, GDB stops in the call that goes wrong, and sees its variables and lists" {
    cp "$DATA/marks/never-merges-down.c" wrong.c
    printf 'pages 9\nalloc A 2\nalloc B 3\nalloc W 4\nfree A\nfree B\nalloc C 5\n' >bug.trace
    start_for_gdb in_root debug SUBMISSION="$PWD/wrong.c" TRACE="$PWD/bug.trace"
    run -0 in_root gdb <<<$'print n\nfreelist holes\nkill'
    wait $!
    has "$(cat debug.log)" 'operation 5, free B'
    said 'wrong.c:21'
    said '1 = 3'
    said $'frame 0: property 2, flags 0, ref 0\nnodes: 1'
}

@test "GDB stops in a heap's call too, finds a frame's descriptor, and walks an array of lists" {
    printf 'kmalloc A 100\nkmalloc B 8\nkfree B\nkmalloc C 8\n' >bug.trace
    start_for_gdb in_root debug SUBMISSION="$DATA/slabs/freed-slab-listed.c" TRACE="$PWD/bug.trace"
    run -0 in_root gdb <<<$'freelist caches partial\npage 0\nprint ((struct slab *)$memory)->cache->size\nkill'
    wait $!
    has "$(cat debug.log)" 'operation 3, kfree B'
    said 'kfree (object=' $'list 0:\nframe 2 + 0' $'list 4:\nframe 0 + 0' 'Of 9 lists' '1 = 128'
}

@test "a heap boots, with its own test, and any submission has a monitor" {
    run -0 in_root qemu SUBMISSION="$DATA/slabs/sound-malloc.c"
    said 'kmalloc b 100: at 0x'
    run ! in_root qemu SUBMISSION="$DATA/slabs/own-check.c"
    said 'MY SLUB TEST RAN' 'own-check.c:96'
    run -0 in_root monitor SUBMISSION="$DATA/slabs/own-check.c" <<<$'arena 8\nkmalloc a 24\nmap\nkfree a\nmap\ncheck'
    said ' *.......' 'kfree 0x' ' ........' 'caught: own-check.c:96'
    run -0 in_root monitor SUBMISSION="$DATA/marks/never-merges-down.c" <<<$'arena 9\nalloc A 2\nalloc B 7\nfree B 0 3\nfree A\nmap\nalloc C 2\nfree C\nfree B\nholes'
    said ' .....BBBB' 'The manager can hand out:' 'It should have:'
}

@test "what a submission prints is shown at its step" {
    printf 'kmalloc A 8\nkfree A\nkmalloc B 8\n' >a.trace
    run -0 pmmlab replay a.trace --steps --submission "$DATA/slabs/own-check.c"
    [[ $output =~ kfree\ A[^$'\n']*$'\n'\ +\|\ kfree\ 0x[0-9a-f]+$'\n'.*kmalloc\ B ]]
    sed 's/^    struct Page \*chosen = NULL;/& cprintf("asked for %d\\n", (int)n); assert(n < 3);/; s/^#include <pmm.h>/&\n#include <stdio.h>/' "$ROOT/tests/graded/fit.c" >loud.c
    printf 'pages 9\nalloc A 2\nalloc B 3\n' >b.trace
    run ! in_root qemu SUBMISSION="$PWD/loud.c" TRACE="$PWD/b.trace"
    said $'In step 1, alloc A 2, it printed:\n    | asked for 2' $'In step 2, alloc B 3, it printed:\n    | asked for 3'
}

@test "a trap in a submission's boot names its file and line" {
    sed 's/^static void check(void) {}/static void check(void) { *(volatile int *)count = 1; }/' "$DATA/marks/sound.c" >trap.c
    run ! in_root qemu SUBMISSION="$PWD/trap.c"
    said 'trap.c:59'
}

@test "a setting that make cannot honour is refused" {
    run -2 in_root monitor SUBMISSION=a.c PMM=buddy
    said 'make monitor cannot take PMM='
    run -2 in_root qemu SUBMISSION=a.c PMM=buddy
    said 'cannot take PMM='
    run -2 in_root bench TRACE=a.trace
    said 'cannot take TRACE='
    run -2 in_root debug TRACE=four-processes
    said 'needs SUBMISSION='
}

@test "a student's own list heap passes the boot, unless it never merges" {
    copy_tree
    cp "$DATA/heaps/list-heap.c" tree/kern/mm/heap/heap.c
    run -0 make -s -j2 -C tree qemu
    said 'check heap: ok'
    sed -i '/if (touch(b, b->next))/d' tree/kern/mm/heap/heap.c
    run ! make -s -j2 -C tree qemu
    said 'check_heap.c'
}

@test "clang builds a kernel that boots and a grader that gives the same marks" {
    copy_tree
    run -0 make -s -j2 -C tree TOOLCHAIN=clang WERROR=1 qemu
    said 'check compact: ok'
    make -s -j2 -C tree TOOLCHAIN=clang WERROR=1 bin/pmmlab >/dev/null
    run -1 --separate-stderr tree/bin/pmmlab grade --json "$DATA"/marks/{bare-return,ucore-names,links-itself,writes-a-neighbour}.c
    same "$(printed '[.submissions[] | .score, .findings[0].line]')" '[100,null,100,null,90,33,96,23]'
}

@test "a cross compiler with no stdint.h, or with a C library, builds a kernel and gives the same marks" {
    copy_tree
    mkdir -p bare/include libc
    cp "$(riscv64-unknown-elf-gcc -print-file-name=include)"/{stdarg,stdbool,stddef}.h bare/include
    printf '#ifndef _LIBC_LIMITS_H_\n#include_next <limits.h>\n#endif\n#define INT_MAX __INT_MAX__\n' >bare/include/limits.h
    echo '#error a C library was used' | tee libc/stdint.h >libc/stdlib.h
    cp -r bare libc "$BATS_TEST_TMPDIR"
    cat >"$BATS_TEST_TMPDIR/bare-gcc" <<END
#!/bin/sh
case " \$* " in
*' -print-file-name=include '*) exec echo "$BATS_TEST_TMPDIR/bare/include" ;;
*' -nostdinc '*) exec riscv64-unknown-elf-gcc -iprefix "$BATS_TEST_TMPDIR/bare/" "\$@" ;;
*) exec riscv64-unknown-elf-gcc -nostdinc -isystem "$BATS_TEST_TMPDIR/libc" -isystem "$BATS_TEST_TMPDIR/bare/include" "\$@" ;;
esac
END
    chmod +x "$BATS_TEST_TMPDIR/bare-gcc"
    run -0 make -s -j2 -C tree GCCPREFIX="$BATS_TEST_TMPDIR/bare-" qemu bin/pmmlab
    printf '#include <%s.h>\n' stdint limits stdlib | cat - "$ROOT/tests/graded/fit.c" >best_fit.c
    echo '_Static_assert(UINT64_C(1) << 63 > INT_MAX && INT8_MIN == -128 && sizeof(uint_least16_t) == 2, "");' >>best_fit.c
    run -0 tree/bin/pmmlab grade best_fit.c tree/kern/mm/best_fit_pmm.c
}

@test "a missing tool is named with its package" {
    copy_tree
    run ! make -s -C tree GCCPREFIX=absent- qemu
    said gcc-riscv64-unknown-elf
    run ! in_root qemu QEMU=absent
    said qemu-system-misc
}

@test "the check of several harts is clean under ThreadSanitizer, and fails without the lock" {
    run -0 setarch -R "$ROOT/build/tests/threads"
    for program in threads-unlocked threads-unlocked-caches; do
        TSAN_OPTIONS=halt_on_error=1 run ! setarch -R "$ROOT/build/tests/$program"
        [[ $output =~ 'data race'|panic: ]]
    done
}

@test "GDB stops at the line that crashes" {
    sed 's/assert(n > 0);/if (n == 2) *(volatile int *)8 = 1;/' "$ROOT/tests/graded/fit.c" >crash.c
    printf 'pages 8\nalloc A 2\n' >a.trace
    start_for_gdb in_root debug SUBMISSION="$PWD/crash.c" TRACE="$PWD/a.trace"
    run -0 in_root gdb <<<$'continue\nprint n\nkill'
    wait $!
    said 'It crashes here, on the address 0x8' '(volatile int *)8 = 1' '= 2'
}
