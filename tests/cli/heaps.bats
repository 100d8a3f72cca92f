# Byte allocators as submissions. tests/graded/edits.txt has many more, sound and wrong.
load helpers

@test "each kind of heap gets its fair mark" {
    cd "$DATA/heaps"
    run -1 --separate-stderr pmmlab grade --json --policy heap same-bytes.c descriptor-as-memory.c page-each.c list-heap.c
    same "$(printed '[.submissions[].score] | [.[0] <= 20, .[1] <= 20, .[2] >= 40 and .[2] <= 70, .[3]]')" '[true,true,true,100]'
    same "$(printed '[.submissions[2].findings[].items[]]')" '["heap-packing","heap-large"]'
}

@test "a file with both says which was graded, and --entry names other functions" {
    printf 'basic 1\nheap-basic 1\n' >rubric.txt
    run -1 pmmlab grade --rubric rubric.txt "$DATA/heaps/same-bytes.c"
    said 'It was taken as a heap, through kmalloc() and kfree()'
    run -0 pmmlab grade --rubric rubric.txt --policy any "$DATA/heaps/same-bytes.c"
    said 'For kmalloc(), pass --policy heap'
    run -0 pmmlab grade --rubric <(echo basic 1) "$DATA/heaps/same-bytes.c"
    said 'Its page manager was taken'
    sed 's/kmalloc/grab/; s/kfree/drop/; s/slub_init/begin/' "$ROOT/tests/graded/slub.c" >my_slub.c
    run -1 pmmlab grade --rubric rubric.txt --policy heap my_slub.c
    said 'No mark (unsupported)'
    run -0 pmmlab grade --rubric rubric.txt --entry grab,drop,begin my_slub.c
}

@test "a heap races ours, and its pages are drawn from what it really took" {
    run -0 --separate-stderr pmmlab compare linux-kmalloc --pages 512 --pmm buddy --submission "$ROOT/tests/graded/malloc.c" --json
    same "$(printed '.results[1] | [.manager, .failed, .peak_pages % 16, .free_pages + .peak_pages]')" '["malloc.c",0,0,512]'
    printf 'pages 9\nkmalloc a 24\nkmalloc b 5000\nkfree a\n' >a.trace
    run -0 --separate-stderr pmmlab replay a.trace --submission "$ROOT/tests/graded/slub.c" --json
    same "$(printed '[.peak_pages, .free_pages, .holes, .largest_hole]')" '[3,7,2,5]'
    run -0 --separate-stderr pmmlab bench --pmm slub --workload kmalloc --pages 4096 --submission "$ROOT/tests/graded/slub.c" --json
    same "$(printed '.results[1] | .manager == "slub.c" and .pair > 20 and .failed == 0')" true
}

@test "one bug costs no more than the rubric's limit, even if it fails the items for extras" {
    printf 'heap-basic 50\nheap-sizes 25\nheap-large 25\ncommon-faults-cost 30\n' >rubric.txt
    sed 's/^void \*kmalloc(size_t size) {/&\nif (size > 1500) return *(void **)8;/' "$ROOT/tests/graded/slub.c" >crash.c
    run -1 --separate-stderr pmmlab grade --json --rubric rubric.txt crash.c
    same "$(printed '.submissions[0] | [.score, .findings[].items]')" '[70,["heap-sizes","heap-large"]]'
}
