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

# Prints the marks of these files of slabs/, by the options before them.
marks_of() {
    (cd "$DATA/slabs" && pmmlab grade --json "$@" | jq -c '[.submissions[].score]')
}

@test "no sound design loses a point" {
    local designs=("$ROOT"/kern/mm/heap/slub_plain.c "$ROOT"/tests/graded/designs/*.c "$DATA"/slabs/{sound-slub,sound-malloc,sbrk,libc-habits,cache-api,never-merges}.c)
    same "$(marks_of --policy heap "${designs[@]}" | jq -c '[length, unique]')" '[12,[100]]'
    same "$(marks_of --policy list_malloc "$ROOT"/tests/graded/designs/malloc_*.c sound-malloc.c sbrk.c)" '[100,100,100,100,100]'
}

@test "what the assignment teaches costs points" {
    same "$(marks_of --policy heap full-stays-full.c free-null.c hangs-on-full-list.c)" '[90,97,50]'
    run -1 pmmlab grade --policy list_malloc "$DATA/slabs/never-merges.c"
    said 'free() does not merge free neighbours' 'from A to ' 'Total Score: 84/100'
}

# Usage: failed_items POLICY FILE. It prints the mark too.
failed_items() {
    pmmlab grade --json --policy "$@" | jq -r '.submissions[] | [.score, (.tests[] | select(.status == "failed") | .name)] | join(" ")'
}

@test "a limit on size costs the items about size alone, and a leak shows in any band" {
    cp "$DATA/heaps/classes.c" .
    sed 's/TOP 2048/TOP 128/; s/^    if (n > TOP) {/& return NULL;/' classes.c >refuses.c
    sed 's/TOP 2048/TOP 128/; s/^    if (n > TOP) {/& assert(0);/' classes.c >asserts.c
    sed 's/TOP 2048/TOP 128/' classes.c >takes-pages.c
    sed 's/TOP 2048/TOP 0/' classes.c >no-slabs.c
    same "$(failed_items heap refuses.c asserts.c takes-pages.c no-slabs.c | paste -s -d '|')" \
        '83 heap-sizes heap-large|83 heap-sizes heap-large|90 heap-sizes|76 heap-packing'
    for size in 16 256 2048; do
        sed "s/^    struct cell \*c = o;/if (h->cell == $size) return; &/" classes.c >leaks-$size.c
    done
    same "$(failed_items heap --rubric <(echo heap-reuse 1) classes.c leaks-*.c | paste -s -d '|')" '1|0 heap-reuse|0 heap-reuse|0 heap-reuse'
}

@test "a write to a frame or a descriptor that it never took is found, and so is a realloc that fails badly" {
    sed 's/^        h->cell = 1ul << r;/& p[1].ref = 0;/' "$DATA/heaps/classes.c" >descriptor.c
    sed 's/^        h->cell = 1ul << r;/& ((char *)h)[PGSIZE] = 7;/' "$DATA/heaps/classes.c" >frame.c
    same "$(failed_items heap descriptor.c frame.c | paste -s -d '|')" '40 heap-contents|40 heap-contents'
    cat "$DATA/heaps/zones.c" - >loses.c <<'C'
void *realloc(void *old, size_t n) {
    size_t had = old ? ((struct piece *)old - 1)->size : 0;
    void *fresh = malloc(n);
    if (fresh) memcpy(fresh, old, had < n ? had : n);
    free(old);
    return fresh;
}
C
    cp "$DATA/heaps/zones.c" .
    run -1 pmmlab grade --policy heap --rubric <(echo heap-realloc 1) loses.c zones.c
    said 'realloc() frees the old object, although it returns NULL' 'Total Score: 1/2'
}

@test "a malloc may keep zones, but must merge inside each, and slots of fixed sizes never merge" {
    cp "$DATA"/heaps/{zones,classes}.c .
    sed 's/zone\[2\]/zone[64]/; s/zone\[n > 128\]/zone[64 - __builtin_clzl((n - 1) | 15)]/' zones.c >many.c
    sed 's/^    join(p->prev);/if (p->size > 128) &/' zones.c >low.c
    sed 's/^    join(p->prev);/if (p->size <= 128) &/' zones.c >high.c
    same "$(failed_items list_malloc --rubric <(echo heap-merging 1) zones.c many.c low.c high.c classes.c | cut -c 1 | xargs)" '1 1 0 0 0'
}

@test "heap-largest spares larger sizes, and an item may have other points under one policy" {
    printf 'heap-sizes 1\nheap-large 2\nheap-large 4 list_malloc\n' >rubric.txt
    same "$(marks_of --policy heap --rubric "$PWD/rubric.txt" control.c)" '[1]'
    echo 'heap-largest 2048' >>rubric.txt
    same "$(marks_of --policy heap --rubric "$PWD/rubric.txt" control.c)" '[3]'
    same "$(marks_of --policy list_malloc --rubric "$PWD/rubric.txt" control.c)" '[5]'
    printf 'heap-large 1\nheap-largest 2049\n' >rubric.txt
    same "$(marks_of --policy heap --rubric "$PWD/rubric.txt" control.c)" '[0]'
    echo 'heap-large 1 heaps' >rubric.txt
    run -2 pmmlab grade --rubric rubric.txt "$DATA/slabs/control.c"
    said 'rubric.txt:1: expected heap-large and one whole number'
}

@test "a heap is taken as students write it" {
    same "$(marks_of --policy heap control.c own-vtable.c dram-base.c calls-own-pages)" '[93,93,93,93]'
    printf 'heap-contents 1\nheap-null 1\n' >rubric.txt
    sed 's/slub_kmalloc/one/g; s/slub_kfree/other/g' "$DATA/slabs/own-vtable.c" >table.c
    run -0 pmmlab grade --rubric rubric.txt --policy heap table.c
    said 'through one() and other()'
    sed 's/kmem_cache_create/make/; s/kmem_cache_alloc/grab/; s/kmem_cache_free/drop/' "$DATA/slabs/cache-api.c" >caches.c
    run -0 pmmlab grade --rubric rubric.txt --entry make,grab,drop caches.c
    said 'through make(), grab() and drop()'

    mkdir own && cp "$ROOT/tests/graded/buddy.c" own/
    echo 'struct Page *take(size_t n) { return buddy_system_pmm_manager.alloc_pages(n); }' >>own/buddy.c
    sed 's/^#define NEW_PAGE.*/struct Page *take(size_t);\n#define NEW_PAGE() take(1)/' "$DATA/slabs/control.c" >own/slub.c
    run -0 pmmlab grade --rubric rubric.txt --policy heap own
    said 'its pages from its own buddy_system_pmm_manager'
}

@test "a malloc has a C library, and may lie in several files" {
    printf 'heap-contents 1\nheap-large 1\n' >rubric.txt
    for habit in TLS CONSTRUCTOR MUTEX_INIT LIMITS NORESERVE WRITE; do
        run -0 pmmlab grade --rubric rubric.txt -D "$habit" "$DATA/slabs/libc-habits.c"
    done
        sed '/stdint.h/d' "$ROOT/tests/graded/malloc.c" >forgetful.c
    run -0 pmmlab grade --rubric rubric.txt forgetful.c
    sed 's/b == (void \*)-1/(long)b < 0/' "$DATA/slabs/sbrk.c" >signed.c
    run -0 pmmlab grade --rubric rubric.txt signed.c

    mkdir -p work/{src,inc} && printf '#include <stdlib.h>\nvoid release(void *object);\n' >work/inc/parts.h
    sed 's/^void free(/void release(/; s/^#include <stdlib.h>/#include "parts.h"/' "$DATA/slabs/sbrk.c" >work/src/malloc.c
    printf '#include "parts.h"\nvoid free(void *object) { release(object); }\n' >work/src/free.c
    run -0 pmmlab grade --rubric rubric.txt --policy heap work
    said 'through malloc() and free()'
}

@test "what we cannot run has no mark, and its cause is named" {
    sed 's/sbrk(len)/sbrk(len + getpid())/' "$DATA/slabs/sbrk.c" >lacking.c
    printf '#include <stdlib.h>\nstatic char all[1 << 20], *at = all;\nvoid *malloc(size_t n) { return (at += n) - n; }\nvoid free(void *p) {}\n' >array.c
    sed 's/CHUNK = 65536/CHUNK = 1 << 30/' "$ROOT/tests/graded/malloc.c" >gigabyte.c
    sed 's/b->free = 0;//; $a int team;' "$DATA/slabs/sbrk.c" >narrow.c
    run -1 pmmlab grade --policy heap lacking.c array.c gigabyte.c narrow.c
    said 'It uses getpid' 'from an array of its own' 'It maps 1024 MiB at once' 'built for 32 bits'
    same "$(grep -c 'No mark (unsupported)' <<<"$output")" 4
    PMMLAB_LIBC_HEADERS=absent run -1 pmmlab grade --policy heap "$DATA/slabs/sbrk.c"
    said 'No mark (unsupported)' libc6-dev-riscv64-cross
}

@test "what may be the cost of porting from 32 bits is no mark, and no size has more bits" {
    printf 'heap-basic 1\nheap-absurd 1\n' >rubric.txt
    mkdir asserts rounds && echo 'CFLAGS := -m32' | tee asserts/Makefile >rounds/Makefile
    sed '/^void \*kmalloc/a assert(sizeof(void *) == 4);' "$DATA/slabs/sound-slub.c" >asserts/slub.c
    sed '/^void \*kmalloc/a size = (uint32_t)size;' "$DATA/slabs/sound-slub.c" >rounds/slub.c
    run -1 --separate-stderr pmmlab grade --json --rubric rubric.txt --policy heap asserts rounds asserts/slub.c rounds/slub.c
    same "$(printed '[.submissions[] | .score // .state]')" '["unsupported",2,0,1]'
}

@test "a finding names the cause, with the address, a picture and the call's changes" {
    printf 'heap-contents 1\n' >rubric.txt
    grade() { run -1 pmmlab grade --rubric rubric.txt --policy heap "$1"; }
    grade "$DATA/slabs/slot-overruns.c"
    [[ $output =~ returned\ 0x[0-9a-f]+,\ byte\ 4088\ of\ frame\ 3143:\ it\ runs\ [0-9]+\ bytes\ past\ its\ page ]]
    said '| not held' "slot-overruns.c:43   list_add(the list's head, frame 3143 + 0)"
    grade "$DATA/heaps/descriptor-as-memory.c"
    said 'you returned the descriptor, not the memory'
    grade "$DATA/slabs/crashes-on-own-pages.c"
    said 'kmalloc() crashes' 'crashes-on-own-pages.c:37:'
    printf 'kmalloc A 1\nkfree A\nkmalloc B 1\n' >a.trace
    run -1 pmmlab replay a.trace --submission "$DATA/slabs/freed-slab-listed.c"
    said 'that page was given back in operation 2'
    printf 'kmalloc A 32\nkmalloc B 32\n' >a.trace
    sed 's/p += c->size/p += 16/' "$DATA/slabs/sound-slub.c" >close.c
    run -1 pmmlab replay a.trace --submission close.c
    said 'it overlaps A by 16 bytes'
    sed 's/^    s->inuse++;/& if (s->inuse == 2) ((char *)object)[c->size] = 0;/' "$DATA/slabs/sound-slub.c" >stray.c
    grade stray.c
    said 'its bytes 0 to 0 have changed' 'Look at stray.c:68:'
}

@test "a heap's own test is run and reported, and never costs a point" {
    run -0 pmmlab grade "$DATA/slabs/own-check.c"
    said 'Its own slub_check() failed (not scored)' 'MY SLUB TEST RAN'
    echo 'void slub_check(void) { char *a = kmalloc(3000); a[99] = 1; kfree(a); assert(kmalloc(3000) == a && a[99] == 1); }' |
        cat "$DATA/heaps/classes.c" - >again.c
    run -0 pmmlab grade --rubric <(echo heap-basic 1) again.c
    said 'Its own slub_check() passed'
    sed 's/assert(0)/absent()/' "$DATA/slabs/own-check.c" >lacking.c
    run -0 pmmlab grade --rubric <(echo heap-basic 1) lacking.c
    said 'Its slub_check() was left out. It uses absent'
}

@test "a leak that only realloc has is blamed on realloc" {
    sed '/^void \*realloc/,/^}/s/ free(object);/ ;/' "$ROOT/tests/graded/malloc.c" >leaky.c
    run -1 pmmlab grade --policy heap leaky.c
    said 'realloc() does not make freed memory usable again'
}

@test "a crash on an object's contents names that object, and draws its page" {
    sed 's/(char \*)(s + 1); p/(char *)s + 8; p/' "$DATA/slabs/sound-slub.c" >on_the_header.c
    for letter in {A..I}; do echo "kmalloc $letter 512"; done >a.trace
    run -1 pmmlab replay a.trace --submission on_the_header.c
    said 'what G was filled with. That object is live, from byte 8 of frame' '|GGGGGGGG'
}

@test "a submitted heap that runs out is told that our gaps may be the cause" {
    run -0 pmmlab replay linux-kmalloc --pages 64 --submission "$DATA/slabs/sound-slub.c"
    said 'the free memory is 32 frames' 'gaps'
}

@test "a heap with names of its own, or with a header of its course, is neither missing nor 0" {
    mkdir own course
    sed 's/kmalloc/obj_get/g; s/kfree/obj_put/g; s/slub_init/setup/; s/slab/tray/g' "$DATA/slabs/sound-slub.c" >own/pool.c
    printf '#include <spinlock.h>\nspinlock_t lock;\n' | cat - "$DATA/slabs/sound-slub.c" >course/slub.c
    run -1 --separate-stderr pmmlab grade --json --policy heap own course
    same "$(printed '[.submissions[].state]')" '["unsupported","unsupported"]'
}

@test "its own test passes over a manager that forwards to one of ours" {
    cat "$DATA/slabs/sound-slub.c" - >forwards.c <<'C'
extern const struct pmm_manager default_pmm_manager;
static void start(void) { default_pmm_manager.init(); slub_init(); }
static void add(struct Page *base, size_t n) { default_pmm_manager.init_memmap(base, n); }
static struct Page *take(size_t n) { return default_pmm_manager.alloc_pages(n); }
static void give(struct Page *base, size_t n) { default_pmm_manager.free_pages(base, n); }
static size_t count(void) { return default_pmm_manager.nr_free_pages(); }
void slub_check(void) { char *object = kmalloc(8); *object = 1; kfree(object); }
const struct pmm_manager slub_pmm_manager = {"slub", start, add, take, give, count, slub_check};
C
    run -0 pmmlab grade --policy heap --rubric <(echo heap-basic 1) forwards.c
    said 'Its own slub_check() passed'
}

@test "a public function comes before a helper with a more usual name" {
    sed 's/^void \*kmalloc/static void *slub_alloc/; $a void *kmem_cache_alloc(size_t n) { return slub_alloc(n); }' \
        "$DATA/slabs/sound-slub.c" >wrapped.c
    run -0 pmmlab grade --policy heap --rubric <(echo heap-basic 1) wrapped.c
    said 'through kmem_cache_alloc() and kfree()'
}
