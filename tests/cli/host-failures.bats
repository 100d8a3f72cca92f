# When the host fails, nobody gets a mark for it.
load helpers

setup_file() {
    export SOUND=$DATA/marks/sound.c
}

# Usage: fake NAME SCRIPT. The script runs first, and then the real program.
fake() {
    mkdir -p fakes
    printf '#!/bin/sh\n%s\nexec %s "$@"\n' "$2" "$(command -v "$1")" >"fakes/$1"
    chmod +x "fakes/$1"
    PATH=$PWD/fakes:$PATH
}

# Usage: is_an_error WORDS [COMMAND...]
is_an_error() {
    run -2 --separate-stderr "${@:2}" pmmlab grade --json "$SOUND"
    same "$(printed '.submissions[] | [.state, .score, ([.tests[].score] | unique)]')" '["error",null,[null]]'
    has "$(printed '.submissions[].error')" "$1"
}

@test "a QEMU that dies at boot is an error, with or without a word" {
    fake qemu-system-riscv64 'echo "no memory" >&2; exit 1'
    is_an_error 'QEMU failed: no memory'
    printf '#!/bin/sh\nexit 0\n' >fakes/qemu-system-riscv64
    is_an_error 'before the kernel had booted'
}

@test "a QEMU that is killed once is tried again" {
    fake qemu-system-riscv64 "mkdir '$PWD/once' 2>/dev/null && { (sleep 0.5; kill -9 \$\$) & }"
    run -0 pmmlab grade "$SOUND"
    [[ -d once ]]
}

@test "a result that lacked the host's headers is not kept once they are there" {
    mkdir class && cp "$DATA/slabs/sbrk.c" class/2210001_mm.c && echo 'heap-basic 1' >rubric
    local grade=(pmmlab grade --class class --policy heap --rubric rubric --out out --json)
    PMMLAB_LIBC_HEADERS=absent run -1 --separate-stderr "${grade[@]}"
    same "$(printed '.submissions[].state')" '"unsupported"'
    run -0 --separate-stderr "${grade[@]}"
    same "$(printed '.submissions[].score')" 1
}

@test "QEMU 5.2 is named" {
    # shellcheck disable=SC2016 # the script's own argument
    fake qemu-system-riscv64 '[ "$1" = --version ] && echo "QEMU emulator version 5.2.0" && exit; while :; do :; done'
    is_an_error 'QEMU 5.2 cannot share its RAM'
}

@test "a file-size limit and a missing TMPDIR are errors" {
    for blocks in 8 100000; do
        # shellcheck disable=SC2016
        is_an_error 'file' bash -c 'ulimit -f "$0" && exec "$@"' "$blocks"
    done
    is_an_error 'cannot create a directory' env TMPDIR="$PWD/absent"
}

@test "a broken compiler is found out on a known sound file" {
    fake "$(sed -n 's/^CROSS_CC = //p' "$ROOT/build/kit/toolchain")" 'echo "cc1: error: damaged" >&2; exit 1'
    is_an_error 'even on a file that is known to be sound'
}

@test "where we refuse or fail in one dialect, the errors of the other are no mark" {
    printf '#ifdef PMMLAB_HEADERS\n#include "%s"\n#endif\n' "$PWD/outside.txt" | cat - "$ROOT/kern/mm/best_fit_pmm.c" >refused.c
    touch outside.txt
    run -1 --separate-stderr pmmlab grade --json refused.c
    same "$(printed '.submissions[] | [.state, .score]')" '["unsupported",null]'
    said 'outside.txt, which is not part of the submission'
    # shellcheck disable=SC2016 # the script's own arguments
    fake "$(sed -n 's/^CROSS_CC = //p' "$ROOT/build/kit/toolchain")" \
        'case $* in *-DPMMLAB_HEADERS*) printf "a.h: error: damaged\n%.0s" $(seq 99) >&2 && exit 1 ;; esac'
    SOUND=$ROOT/kern/mm/best_fit_pmm.c is_an_error 'even on a file that is known to be sound'
}

@test "each student's scratch is cleared before the next starts" {
    mkdir temporary
    fake qemu-system-riscv64 "ls '$PWD/temporary' | wc -l >>'$PWD/folders'"
    echo 'basic 1' >rubric.txt
    TMPDIR=$PWD/temporary run -0 pmmlab grade --jobs 1 --rubric rubric.txt "$SOUND" "$SOUND" "$SOUND"
    same "$(xargs <folders)" '1 1 1'
}
