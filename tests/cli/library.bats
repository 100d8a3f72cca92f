# make library: two files for another kernel.
load helpers

STRICT=(-O2 -Wall -Wextra -Werror -ffreestanding)
RISCV=(-march=rv64imac_zicsr -mabi=lp64 -mcmodel=medany)

@test "every manager's library builds with no warning, has only pmmlab_ names, and works" {
    for manager in $(pmmlab list --json | jq -r '.[].name'); do
        run -0 in_root library PMM="$manager" OUT="$PWD/我的 lib"
        cp '我的 lib'/* .
        gcc "${STRICT[@]}" -c pmmlab.c
        clang "${STRICT[@]}" -c pmmlab.c
        clang "${STRICT[@]}" --target=riscv64-unknown-elf -c pmmlab.c
        riscv64-unknown-elf-gcc "${STRICT[@]}" "${RISCV[@]}" -c pmmlab.c
        same "$(nm -g pmmlab.o | grep -vE ' (T pmmlab_|U mem(set|cpy|move)$)')" ''
        cc -g -fsanitize=address,undefined -fno-sanitize-recover=all -I. pmmlab.c "$ROOT/tests/library/on_host.c" -pthread
        same "$manager $(./a.out)" "$manager ok"
    done
    grep -q 'Permission is hereby granted' pmmlab.c
}

@test "it is safe under the caller's lock alone, and not without it" {
    run -0 in_root library PMM=buddy_huge OUT="$PWD"
    cc -g -O1 -fsanitize=thread -I. pmmlab.c "$ROOT/tests/library/on_host.c" -pthread
    same "$(setarch -R ./a.out)" ok
    sed 's/{lock, unlock, note}/{NULL, NULL, note}/' "$ROOT/tests/library/on_host.c" >unlocked.c
    cc -g -O1 -fsanitize=thread -I. pmmlab.c unlocked.c -pthread
    TSAN_OPTIONS=halt_on_error=1 run ! setarch -R ./a.out
    said 'data race'
}

@test "it runs in a kernel that shares no header with ours" {
    for manager in buddy buddy_fast first_fit; do
        run -0 in_root library PMM=$manager OUT="$PWD"
        riscv64-unknown-elf-gcc "${STRICT[@]}" "${RISCV[@]}" -nostdlib -I. -T "$ROOT/tests/library/tiny_kernel.ld" \
            pmmlab.c "$ROOT/tests/library/tiny_kernel.c" -o tiny
        run -0 timeout 60 qemu-system-riscv64 -machine virt -bios none -nic none -nographic -icount shift=0 -kernel tiny
        [[ $output == *'is already free (double free)'*ok ]]
        echo "# $manager: $(grep pair <<<"$output" | xargs)" >&3
    done
}

@test "it compiles with no standard headers, beside a kernel's own types" {
    run -0 in_root library PMM=buddy_huge OUT="$PWD"
    printf 'typedef unsigned long long size_t, uint64_t;\ntypedef int bool;\n#define NULL 0\n' >defs.h
    printf '#include "defs.h"\n#include "pmmlab.h"\nsize_t (*count)(void) = pmmlab_free_page_count;\n' >user.c
    for forced in /dev/null defs.h; do
        riscv64-unknown-elf-gcc "${STRICT[@]}" -std=gnu99 -nostdinc -DPMMLAB_NO_STANDARD_HEADERS -include $forced -c pmmlab.c
    done
    riscv64-unknown-elf-gcc "${STRICT[@]}" -std=gnu99 -nostdinc -DPMMLAB_NO_STANDARD_HEADERS -c user.c
}

@test "an unknown manager, or somebody else's file, is refused" {
    run -2 in_root library PMM=budy OUT="$PWD"
    said "unknown manager 'budy'"
    echo mine >pmmlab.c
    run -2 in_root library OUT="$PWD"
    said 'is in the way'
    same "$(cat pmmlab.c)" mine
}
