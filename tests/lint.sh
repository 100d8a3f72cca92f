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

# Usage: tidy FILES FLAGS
tidy() {
    # shellcheck disable=SC2086 # the flags are separate words
    xargs -P 2 -I '{}' clang-tidy --quiet '{}' -- $2 <<<"$1"
}

includes_point_one_way() {
    local room above header
    for room in libs:'kern tools' kern/mm:'kern/check kern/lab kern/monitor kern/init tools/pmmlab' \
        kern/check:'kern/monitor kern/init' kern/lab:'kern/check kern/monitor kern/init'; do
        above=${room#*:}
        # shellcheck disable=SC2086 # several directories
        while read -r header; do
            [[ -e ${room%:*}/$header ]] || ! grep -r "#include \"$header\"" "${room%:*}" || return
        done < <(find $above -name '*.h' -exec basename {} \;)
    done
}

kernel_flags="--target=riscv64-unknown-elf -ffreestanding -std=gnu11 -Ilibs $(printf -- '-I%s ' kern/arch/riscv kern/*/ kern/mm/*/)"
host_flags="-std=gnu11 -D_GNU_SOURCE -DPMMLAB_VERSION=\"0\" $(printf -- '-iquote %s ' tools/host tools/pmmlab libs kern/{arch,arch/host,mm,sync,lab,check} kern/mm/*/)"
mapfile -t c_files < <(find libs kern tools tests -name '*.[ch]')
mapfile -t scripts < <(find tools tests -name '*.sh' -o -name '*.bash' -o -name '*.bats')

check clang-format clang-format --dry-run --Werror "${c_files[@]}"
check 'clang-tidy, kernel' tidy "$(find libs kern -name '*.c')" "$kernel_flags"
check 'clang-tidy, host' tidy "$(find tools tests/unit tests/fuzz -name '*.c')" "$host_flags"
check 'clang-tidy, graded managers' tidy "$(find tests/graded -name '*.c')" "$kernel_flags"
check shellcheck shellcheck -x grade.sh .ci/run tools/gradescope/run_autograder "${scripts[@]}"
check 'includes point one way' includes_point_one_way
check eslint npx --no eslint -- -c tests/eslint.config.js tools/web tests
check tsc npx --no -- tsc -p tools/web
check prettier npx --no -- prettier --check --print-width 100 'tools/web/*.{js,ts,css}' 'tests/**/*.js'
echo "1..$count"
