#!/usr/bin/env bash
# Every linter, on all code. Prints TAP.
set -u
cd "$(dirname "$0")/.." || exit
count=0

check() {
    local name=$1 output
    shift
    if output=$("$@" 2>&1); then
        echo "ok $((++count)) $name"
    else
        echo "not ok $((++count)) $name"
        grep -v 'warnings\? generated' <<<"$output" | head -n 1000 | sed 's/^/# /'
    fi
}

# Usage: tidy FILES FLAGS. The analyzer's default budget of paths takes five times as long.
tidy() {
    # shellcheck disable=SC2086 # the flags are separate words
    xargs -P 2 -I '{}' clang-tidy --quiet '{}' -- $2 -Xclang -analyzer-config -Xclang max-nodes=25000 <<<"$1"
}

# Usage: open_with_a_comment FILE... Prints those that do not.
open_with_a_comment() {
    awk 'FNR == 1 && !/^(\/[*\/]|#[ !]|<!)/ {print FILENAME " does not say what it is for"; found = 1}
         END {exit found}' "$@"
}

kernel_flags="--target=riscv64-unknown-elf -ffreestanding -std=gnu11 -iquote build -Ilibs $(printf -- '-I%s ' kern/arch/riscv kern/*/ kern/mm/*/ tools/guest/{lab,server})"
host_flags="-std=gnu11 -D_GNU_SOURCE -DREPORT_EVENTS=1 -DPMMLAB_VERSION=\"0\" $(printf -- '-iquote %s ' tools/host tools/pmmlab build libs kern/{arch,mm,sync,check,monitor} tools/guest/lab kern/mm/*/)"
mapfile -t c_files < <(find libs kern tools tests -name '*.[ch]' ! -path 'tests/data/*' ! -path 'tests/released/out-*/*')
mapfile -t scripts < <(find tools tests -name '*.sh' -o -name '*.bash' -o -name '*.bats')

check clang-format clang-format --dry-run --Werror "${c_files[@]}"
check 'clang-tidy, kernel' tidy "$(find libs kern tools/guest tests/kernel -name '*.c')" "$kernel_flags"
check 'clang-tidy, host' tidy "$(find tools tests/unit tests/fuzz tests/prove tests/extend/outside.c -name '*.c' ! -path 'tools/guest/*' ! -path 'tools/wasm/*')" "$host_flags -DLIBRARY_MANAGER=any -DLIBRARY_AUDITS=0"
check 'clang-tidy, the model' tidy "$(find tests/model -name '*.c')" "-iquote tests/model $host_flags"
check 'clang-tidy, users of the library' tidy "$(find tests/library -name '*.c')" '-iquote tools/library'
check 'clang-tidy, WebAssembly' tidy "$(find tools/wasm -name '*.c')" "--target=wasm32-wasi -Wno-tautological-constant-out-of-range-compare $host_flags"
check 'clang-tidy, files that tests add to the kernel' \
    tidy "$(find tests/{graded,extend} -name '*.c' ! -name outside.c ! -name 'malloc*.c')" "$kernel_flags -Itests/extend"
check 'clang-tidy, mallocs' tidy "$(find tests/graded -name 'malloc*.c')" '-iquote tools/guest/include/libc'
check shellcheck shellcheck -x grade.sh .ci/run tools/gradescope/run_autograder "${scripts[@]}"
check 'every file opens by saying what it is for' open_with_a_comment "${c_files[@]}" "${scripts[@]}" \
    kern/*/*.S tools/web/*.{js,css,ts} tools/*/*.awk tests/*.awk tests/*/*.js
check eslint npx --no eslint -- -c tests/eslint.config.js tools/web tests
check tsc npx --no -- tsc -p tools/web
check prettier npx --no -- prettier --check --print-width 100 'tools/web/*.{js,ts,css}' 'tests/**/*.js'
echo "1..$count"
