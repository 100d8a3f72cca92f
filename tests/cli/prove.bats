# make prove: every call, in every state.
load helpers

@test "every manager is proved, and first fit has one state for each set of free frames, and the first" {
    run -0 --separate-stderr in_root prove
    same "$(grep -c '^proved ' <<<"$output")" "$(pmmlab list --json | jq length)"
    for manager in first_fit best_fit worst_fit; do
        said "proved $manager: 16 frames, $((2 ** 16 + 1)) states"
    done
    said 'proved next_fit: 12 frames' 'proved buddy: 12 frames'
    same "$(grep -c 'every layout of ranges on 8 frames' <<<"$output")" 15
    same "$(grep -c 'refuses every illegal free on 8 frames' <<<"$output")" 2
}

@test "a bad setting is named" {
    run ! in_root prove PMM=bestest
    said "unknown manager 'bestest'"
    run ! in_root prove PMM=buddy FRAMES=many
    said 'FRAMES=many is not a number'
}

# Usage: plant FILE SED_SCRIPT MANAGER. Proves a copy of the tree with that change, which must fail.
plant() {
    [[ -d tree ]] || { copy_tree && cp -pR "$ROOT/tests" tree; }
    sed -i "$2" "tree/kern/mm/$1"
    if make -s -C tree prove PMM="$3" >log 2>&1 || grep proved log; then return 1; fi
    run cat log
    trace=$(xargs <"tree/build/prove/$3.trace")
}

# Usage: at_the_start_of FUNCTION CODE. A script for plant.
at_the_start_of() {
    printf 's/^static .*%s(.*{$/& %s/' "$1" "$2"
}

@test "a bug that needs one state, history or layout comes with its shortest trace" {
    # It refuses 3 pages when exactly 7 are free and the lowest of them is frame 2.
    plant best_fit_pmm.c "$(at_the_start_of alloc_pages 'if (n == 3 \&\& nr_free == 7 \&\& page2ppn(hole_at(list_next(\&free_list))) % 16 == 2) return NULL;')" best_fit
    said 'A request fails only if nothing fits.'
    same "$trace" 'memory 9 alloc B1 2 alloc B2 3'
    command=$(sed -n 's/^To watch it: //p' <<<"$output")
    run -1 bash -c "cd tree && $command"
    said 'it returned NULL'

    # It loses the fourth free in a row.
    plant worst_fit_pmm.c "s/^static .*_init(void) {/static int in_a_row;\n&/; $(at_the_start_of alloc_pages 'in_a_row = 0;')
        $(at_the_start_of fit_free_pages 'if (++in_a_row == 4) return;')" worst_fit
    said 'nr_free_pages() is the number of free frames.'
    same "$trace" 'memory 4 alloc B1 4 free B1 0 1 free B1 1 1 free B1 2 1 free B1 3 1'

    plant next_fit_pmm.c "$(at_the_start_of init_memmap 'if (base == pages + 5 \&\& n == 2 \&\& nr_free == 1) n = 1;')" next_fit
    same "$trace" 'memory 8 hole 0 1 hole 5 2'
    pmmlab replay tree/build/prove/next_fit.trace
}

@test "a crash, a loop and a guard that lets a free through are faults too" {
    plant buddy_pmm.c "$(at_the_start_of alloc_pages 'if (n == 3) return *(struct Page *volatile *)(uintptr_t)nr_free;')" buddy
    said 'This crashed.'
    plant next_fit_pmm.c "$(at_the_start_of alloc_pages 'while (n == 2) __asm__ volatile("");')" next_fit
    said 'This loops.'
    cp "$ROOT/kern/mm/buddy_pmm.c" tree/kern/mm
    plant frames/guards.c 's/frames_of_block(run.first) != run.count/frames_of_block(run.first) < run.count/' buddy
    said 'An illegal free is refused.'
}

@test "a manager of your own needs no annotation, and one that never settles is not called proved" {
    copy_tree
    cp -pR "$ROOT/tests" tree
    sed 's/best_fit_pmm_manager/mine_pmm_manager/' "$ROOT/tests/graded/fit.c" >tree/kern/mm/mine_pmm.c
    echo 'MANAGER(mine, mine_pmm_manager, best_fit, "in ucore style")' >>tree/kern/mm/managers.def
    run -0 make -s -C tree prove PMM=mine FRAMES=8
    said 'proved mine: 8 frames, 257 states'
    sed -i "$(at_the_start_of alloc_pages 'static volatile size_t calls; calls++;')" tree/kern/mm/mine_pmm.c
    run ! make -s -C tree prove PMM=mine
    said 'not finished mine'
    [[ $output != *proved* ]]
}
