# Instruction counts, their targets, and the claims page.
load helpers

MISSED='[.results[] | select(.pair > (.target // infinite) or .worst > (.worst_target // infinite)
    or .guarded_pair > (.guarded_target // infinite))]'

# Usage: readme_figure MANAGER. Both READMEs must have it.
readme_figure() {
    sed -n "s/^| .$1.[^|]*| \\([0-9]*\\) [^0-9 ]* \\([0-9]*\\) |.*/\\1 to \\2/p" "$ROOT/README.md" "$ROOT/README.zh.md" | uniq -d
}

# These counts are exact, so they are results, not timings. The targets are for GCC 12.
@test "every target is met at both sizes" {
    run -0 --separate-stderr pmmlab bench --json --pmm "buddy_huge,buddy_fast,tlsf,slub,$(echo {first,next,best,worst}_fit_tree | tr ' ' ,)"
    same "$(printed '[.results[] | select(.target and .worst_target)] | length')" 68
    same "$(printed '[.results[] | select(.workload == "single") | .guarded_pair - .pair] | max <= 100 and min > 20')" true
    same "$(printed '[.results[] | select(.failed > 0)]')" '[]'
    [[ $(riscv64-unknown-elf-gcc -dumpversion) == 12* ]] || skip 'the targets are for GCC 12'
    same "$(printed "$MISSED")" '[]'
}

@test "the whole call meets its targets on the recordings: trusted, audited and cached" {
    [[ $(riscv64-unknown-elf-gcc -dumpversion) == 12* ]] || skip 'the targets are for GCC 12'
    recordings=linux-boot,linux-compile,linux-files,linux-net,linux-thp,user-malloc
    meets() {
        run -0 --separate-stderr pmmlab bench --json "${@:2}"
        same "$(printed '[.results[] | select(.target or .guarded_target)] | length')" "$1"
        same "$(printed "$MISSED")" '[]'
    }
    meets 14 --pmm buddy_fast,first_fit_tree,slub --workload "$recordings,linux-kmalloc,linux-kmalloc-boot"
    same "$(printed '[.results[] | select(.manager == "slub") | .worst] | max <= 400')" true
    same "$(printed '[.results[] | select(.manager == "buddy_fast").guarded_pair | round] | "\(min) to \(max)"')" \
        "\"$(readme_figure buddy_fast)\""
    run -0 --separate-stderr pmmlab bench --json --pmm first_fit --workload "$recordings"
    same "$(printed '[.results[].guarded_pair | round] | "\(min) to \(max)"')" "\"$(readme_figure first_fit)\""
    meets 6 --pmm buddy_fast --audit --workload "$recordings"
    meets 6 --pmm buddy_huge --workload "$recordings"
    same "$(printed '[.results[].worst] | max <= 1800')" true
    pmmlab gen single --pages 64 --rounds 2000 | sed 's/^pages 64/pages 32768/; /^alloc/s/ 1$/ 512/' >huge.trace
    run -0 --separate-stderr pmmlab bench --json --pmm buddy_fast --workload huge.trace
    same "$(printed '.results[0] | [.peak_pages, .guarded_pair <= 240]')" '[16384,true]'
    meets 1 --pmm buddy_fast --cache --workload single --pages 32768
}

@test "contention: cases with known answers, then the targets for 64 harts" {
    run -0 --separate-stderr pmmlab bench --json --harts 64 --workload no-sharing,shared-counter,false-sharing
    same "$(printed '[.results[] | [.transfers, .hottest]]')" '[[0,0],[2,2],[2,0.25]]'
    run -0 --separate-stderr pmmlab bench --json --harts 1 --pmm buddy_fast
    same "$(printed '[.results[].transfers]')" '[0,0,0]'
    run -0 --separate-stderr pmmlab bench --json --harts 64 --pmm buddy_fast --workload own
    same "$(printed '.results[0].hottest')" 2 # the lock, once for each call
    run -0 --separate-stderr pmmlab bench --json --harts 64 --cache --pmm buddy_fast
    same "$(printed '.results | [.[0].transfers == 0, .[1].transfers <= 0.5, .[2].transfers <= 1.5, ([.[].hottest] | max <= 0.07)]')" '[true,true,true,true]'
    run -0 --separate-stderr pmmlab bench --json --harts 4 --workload burst-aged
    same "$(printed '[.results[].manager]')" '["buddy_fast","slub"]'
    run -2 pmmlab bench --harts 65
    said 64
}

@test "the count is exact: ten more instructions in a call make the pair ten dearer" {
    cp "$ROOT/tests/graded/fit.c" plain.c
    sed 's/assert(n > 0);/__asm__ volatile("");&/' plain.c >none.c
    sed 's/assert(n > 0);/__asm__ volatile("nop;nop;nop;nop;nop;nop;nop;nop;nop;nop");&/' plain.c >ten.c
    pair() {
        pmmlab bench --json --pmm buddy --workload single --pages 64 --submission "$1" | jq '.results[1].pair | round'
    }
    same "$(pair ten.c)" $(($(pair none.c) + 10))
}

@test "quadratic cases are skipped, and it says so" {
    run -0 pmmlab bench --pmm first_fit --pages 256
    said 'skipped 2 quadratic cases'
    run -0 pmmlab bench --pmm tlsf --pages 256 --submission "$ROOT/tests/graded/fit.c"
    said 'skipped 2 quadratic cases' # a list that no table names
    run -0 --separate-stderr pmmlab bench --pmm first_fit --workload holes,slivers --pages 256 --csv
    [[ $output =~ first_fit,holes,256.*first_fit,slivers,256 ]]
}

@test "a manager that hands out a page twice gets no figure" {
    derived takes_a_hole_one_short
    run -1 --separate-stderr pmmlab bench --json --pmm buddy --workload mixed --pages 512 --submission takes_a_hole_one_short.c
    same "$(printed '[.results[].manager]')" '["buddy"]'
    said 'still belongs to'
}

@test "the claims page is computed for every claim" {
    run -0 pmmlab claims --seeds 1
    same "$(grep '^## ' <<<"$output")" "$(grep '^## ' "$ROOT/docs/claims.md")"
    [[ $output =~ 'Worst fit is poor | **'(Holds|The\ data) ]]
}
