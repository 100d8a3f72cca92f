# Every test starts in an empty directory whose name has a space and Chinese in it.
bats_require_minimum_version 1.5.0
ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export DATA=$ROOT/build/tests/data
PATH=$ROOT/bin:$PATH
export CFLAGS=-O0 EXTRAS=0 # a tree that a test builds is hardly run, so it is built quickly

setup() {
    mkdir "$BATS_TEST_TMPDIR/my 实验"
    cd "$BATS_TEST_TMPDIR/my 实验" || return
}

in_root() {
    make -s -C "$ROOT" "$@"
}

# Usage: start_for_gdb COMMAND... Runs a make debug in the background, until it waits for GDB.
start_for_gdb() {
    export GDB_PORT=$((20000 + RANDOM % 10000))
    : >debug.log
    "$@" </dev/null >debug.log 3>&- &
    for _ in {1..300}; do
        grep -q 'waiting for GDB' debug.log && return
        sleep 0.1
    done
    return 1
}

# A copy of the tree, already built, in ./tree.
copy_tree() {
    mkdir -p tree/build
    cp -pR "$ROOT"/{Makefile,*.md,LICENSE,grade.sh,.clang-format,.git[ai]*,bin,docs,kern,libs,tools} tree
    cp -pR "$ROOT"/build/{flags,unedited.def,translations.c,include,host,host-libraries,kernel,kernels,kit,wasm,contention,toolchain-*} tree/build
}

same() {
    [[ $1 == "$2" ]] || { printf 'expected: %s\n  actual: %s\n' "$2" "$1" && return 1; }
}

has() {
    [[ $1 == *"$2"* ]] || { printf 'expected "%s" in:\n%s\n' "$2" "$1" && return 1; }
}

# These two look at what the last `run` printed.
said() {
    local words
    for words in "$@"; do has "${output:-}${stderr:-}" "$words" || return; done
}

printed() {
    jq -c "$1" <<<"${output:-}"
}

# Usage: refused WORDS COMMAND... It must end with status 2, the words on stderr, and no stdout.
refused() {
    run -2 --separate-stderr "${@:2}"
    same "${output:-}" ''
    said "$1"
}

placements() {
    pmmlab replay --json "$@" | jq -c .placements
}

# Usage: derived NAME. Writes NAME.c from tests/graded/edits.txt.
derived() {
    [[ -d $BATS_FILE_TMPDIR/graded ]] || "$ROOT/tests/graded/derive.sh" "$BATS_FILE_TMPDIR/graded" >/dev/null
    cp "$BATS_FILE_TMPDIR"/graded/*/"$1.c" .
}
