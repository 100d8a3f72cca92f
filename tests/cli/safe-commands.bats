# Inputs are never lost, large jobs stay in bounds, and nothing outlives a command.
load helpers

@test "no command overwrites one of its inputs, under any name" {
    mkdir lab && cp "$ROOT/tests/graded/fit.c" lab/best_fit_pmm.c
    printf 'pages 8\nalloc A 1 # mine\n' >t.trace
    ln t.trace hard.trace && ln -s t.trace soft.trace
    before=$(cat lab/* t.trace | cksum)
    for name in t.trace ./lab/../t.trace hard.trace soft.trace; do
        refused 'would overwrite' pmmlab import t.trace -o "$name"
        refused 'would overwrite' pmmlab report t.trace -o "$name"
        refused 'would overwrite' pmmlab debug t.trace --submission lab -o "$name"
    done
    refused 'would overwrite' sh -c 'pmmlab import - -o t.trace <hard.trace'
    for input in lab lab/best_fit_pmm.c; do
        refused 'would overwrite' pmmlab link "$input" -o lab/best_fit_pmm.c
        refused 'would overwrite' pmmlab report t.trace --submission "$input" -o lab/best_fit_pmm.c
    done
    same "$(cat lab/* t.trace | cksum)" "$before"
}

@test "an output appears whole or not at all, through a link too" {
    echo old >kept && chmod 640 kept && ln -s kept link
    run -2 bash -c 'ulimit -f 1; pmmlab gen mixed -o link'
    said 'cannot write link'
    same "$(cat kept) $(echo *)" 'old kept link'
    pmmlab gen mixed -o link
    [[ -L link && $(stat -c %a kept) == 640 && $(wc -l <kept) -gt 1000 ]]
}

@test "a list that is slow by nature is no endless loop, and its twin is named" {
    awk 'BEGIN {for (i = 0; i < 90000; i++) print "hole", 2 * i, 1; print "alloc A 1"}' >holes.trace
    run -0 --separate-stderr pmmlab replay holes.trace --pmm first_fit --json
    same "$(printed .placements)" '[0]'
    said 'first_fit_tree takes the same frames'
}

@test "compaction looks only at what is live" {
    awk 'BEGIN {print "pages 8\nalloc keep 1"; for (i = 0; i < 400000; i++) print "alloc A 2\nalloc B 1\nfree A\ncompact\nfree B"}' >many.trace
    run -0 --separate-stderr pmmlab replay many.trace --csv # it would take hours otherwise
    has "$output" ',400000'
}

@test "under a 1 GB cap, a trace over the limit is refused by the limit's name" {
    refused 'limit of 20 million' bash -c 'ulimit -v 1000000; yes compact | head -n 20000001 | pmmlab replay -'
}

@test "a report grows with its steps and holes, not with their product" {
    awk 'BEGIN {for (i = 0; i < 6000; i++) print "hole", 9 * i, 1 + i % 7; for (i = 0; i < 200; i++) print "alloc", i, 1 + i % 9}' >wide.trace
    (ulimit -v 150000 && pmmlab report wide.trace --pmm best_fit -o wide.html)
    (($(wc -c <wide.html) < 1000000))
    has "$(sed -n '/id=.data/{n;p}' wide.html)" best_fit
    run ! grep -q free_blocks_are_assumed wide.html
}

@test "a SIGTERM to make ends QEMU" {
    printf '#!/bin/sh\ncase "$*" in *version*) exit ;; esac\necho $$ >"%s/pid"\nexec sleep 100\n' "$PWD" >qemu && chmod +x qemu
    for target in grade qemu monitor; do
        rm -f pid
        QEMU=$PWD/qemu make -s -C "$ROOT" "$target" PMM=buddy >/dev/null 2>&1 3>&- &
        until [[ -s pid ]]; do sleep 0.1; done
        kill $!
        timeout 20 tail --pid="$(cat pid)" -s 0.1 -f /dev/null
    done
}

@test "a QEMU that is too old is named, with the version that is needed" {
    cat >qemu <<'END'
#!/bin/sh
[ "$1" = --version ] && echo "QEMU emulator version $PRETEND"
END
    chmod +x qemu && export QEMU=$PWD/qemu
    PRETEND=4.2.1 refused 'needs QEMU 5.2 or later, and this is QEMU 4.2' in_root qemu
    PRETEND=5.2.0 refused 'more than MEM=2G needs QEMU 6.2' in_root qemu MEM=4G
    PRETEND=5.2.0 refused 'needs QEMU 6.2' pmmlab replay slivers --qemu
}

@test "two first makes at once both succeed, and others can read what umask 077 installs" {
    copy_tree
    rm -r tree/build/{toolchain-*,flags,include,kit,kernel/kern/mm}
    umask 077
    make -s -C tree bin/kernel build/kit/kernel.o >/dev/null &
    make -s -C tree bin/kernel build/kit/kernel.o >/dev/null
    wait $!
    cd tree && PREFIX=../installed sh tools/scripts/install.sh .
    same "$(find ../installed ! -perm -o=r -o -type d ! -perm -o=x)" ''
}

@test "KTAP descriptions have no #" {
    cp "$ROOT/tests/graded/fit.c" 'no#1.c'
    run --separate-stderr pmmlab grade --ktap --policy any 'no#1.c'
    has "$output" 'ok 1 no%231.c'
}
