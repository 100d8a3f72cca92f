#!/usr/bin/env bash
# Runs the suites, two at a time, and counts their TAP lines. make test builds what they need.
# Usage: run.sh [SUITE...]
set -u
cd "$(dirname "$0")/.." || exit
logs=build/tests/logs
export BATS_TEST_TIMEOUT=240 PMMLAB_LANG=en
unset MAKEFLAGS MAKELEVEL MFLAGS PMM CACHE CHECKS HEAP_DEBUG MEM SMP MACHINE DTB TRACE SUBMISSION POLICY DEFS SEED RUBRIC EXERCISE FRAMES STOP OUT PREFIX DESTDIR

run_suite() {
    case $1 in
    unit)
        for program in build/tests/*_test; do
            CMOCKA_MESSAGE_OUTPUT=TAP "$program" || echo "not ok $program exits with status $?"
        done
        ;;
    model) node tests/model/plant.js ;;
    lint) tests/lint.sh ;;
    verdicts-*) PART=${1#*-}/2 tests/graded/verdicts.sh ;;
    browser) node --test --test-reporter=tap --test-concurrency=1 tests/browser/*.test.js ;;
    exports) node --test --test-reporter=tap tests/exports/*.test.js ;;
    *) bats --tap --timing "tests/cli/$1.bats" ;;
    esac
}

count_results() {
    awk '/^ok.*# *([Ss][Kk][Ii][Pp]|TODO)/ {skipped++; next} /^ok/ {passed++} /^not ok/ {failed++}
         END {printf "%s%d passed, %d failed\n", skipped ? skipped " skipped, " : "", passed, failed
              exit !(passed && !failed)}' "$@"
}

if [[ ${1:-} == --one ]]; then
    log=$logs/$2.tap
    run_suite "$2" >"$log" 2>&1 </dev/null || grep -q '^not ok' "$log" || echo "not ok $2 ended with an error" >>"$log"
    grep -q '^\(not \)\?ok' "$log" || echo "not ok $2 ran nothing" >>"$log"
    grep -q '^not ok' "$log" && grep -v '^ok' "$log" | grep -A 40 '^not ok'
    printf '%-16s %s, in %d s\n' "$2" "$(count_results "$log")" $SECONDS
    exit 0
fi

[[ $* == quick ]] && set -- unit exercises chinese monitor heaps
(($#)) || set -- browser lint verdicts handouts boot marks kernel-additions model prove shipping library bench replay \
    grade safe-commands class decisions sheets exports traces submissions choice chinese unit heaps host-failures setup exercises \
    monitor layers
read -ra suites <<<"${*/#verdicts/verdicts-1 verdicts-2}"
rm -rf "$logs" && mkdir -p "$logs"
printf '%s\n' "${suites[@]}" | xargs -P 2 -n 1 tests/run.sh --one
grep -hi '^ok.*# *skip' "$logs"/*.tap
count_results "$logs"/*.tap | sed 's/skipped, /skipped\
/'
exit "${PIPESTATUS[0]}"
