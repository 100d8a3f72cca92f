#!/usr/bin/env bash
# Grades the managers of edits.txt, and prints TAP. Usage: verdicts.sh [SEED...]
# With seeds it grades them all, which takes minutes. Without, it grades every third.
set -u
cd "$(dirname "$0")/../.." || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tests/graded/derive.sh "$work" >"$work/all" || exit
awk -v step=$(($# ? 1 : 3)) 'NR % step == 0' "$work/all" >"$work/expected"

# Prints what is wrong with a report, if anything.
# shellcheck disable=SC2016 # jq's variables
objection='.submissions[] | select(.path == $path) | [.tests[] | select(.status == "failed")] as $failed
    | ($failed | map(.name)) as $names
    | if $verdict == "sound" then select(.score != .max_score)
      elif $verdict == "zero" then select(.score != 0)
      elif $verdict == "unsupported" then select(.state != $verdict)
      elif .error then .
      elif $verdict | startswith("only:") then select($names != ($verdict[5:] | split(",")))
      else select($names | index($verdict) | not) end
    | "failed: \($names) \($failed[0].output)"'
# shellcheck disable=SC2016
reproducers='.submissions[] | select(.path == $path) | [.tests[].reproducer // empty]'

# The reproducers are short. The first fails with this file, and passes with a sound one.
check_reproducers() {
    local path=$1 policy=$2 sound=(--pmm "${2/any/tlsf}")
    [[ $policy == heap ]] && sound=(--submission tests/graded/malloc.c)
    [[ $policy == heap ]] || # a full slab or a leak takes many operations
        jq -r --arg path "$path" "$reproducers"' | .[] | [scan("(?:^|\n)(?:alloc|free)")] | select(length > 12)
        | "a reproducer has \(length) operations"' "$work/$policy.json"
    jq -r --arg path "$path" "$reproducers | .[0] // empty" "$work/$policy.json" >"$work/bug.trace"
    [[ -s $work/bug.trace ]] || return
    bin/pmmlab replay "$work/bug.trace" --policy "$policy" --submission "$path" >/dev/null
    [[ $? == 1 ]] || echo "its reproducer does not fail"
    bin/pmmlab replay "$work/bug.trace" --policy "$policy" "${sound[@]}" >/dev/null ||
        echo "its reproducer fails a sound manager"
}

# A verdict that names one item needs only that, and those whose passing makes their rule binding.
rubric_for() {
    case $1 in
    sound | zero | only:*) cat tools/rubric.txt ;;
    *) grep -E "^(count|placement|capacity|top-order|$1|judge-large|case-seed) " tools/rubric.txt ;;
    esac
}

count=0
for seed in "${@:-1}"; do
    while read -r name policy verdict; do
        path=$work/$policy/$name.c
        rubric_for "$verdict" | bin/pmmlab grade --json --seed "$seed" --policy "$policy" --rubric - "$path" >"$work/$policy.json"
        trouble=$(
            grep -qF "$path" "$work/$policy.json" || echo "it was not graded"
            jq -r --arg path "$path" --arg verdict "$verdict" "$objection" "$work/$policy.json" 2>&1
            check_reproducers "$path" "$policy" 2>&1
        )
        echo "${trouble:+not }ok $((++count)) $name is $verdict with seed $seed"
        [[ -z $trouble ]] || echo "# ${trouble//$'\n'/$'\n'# }"
    done <"$work/expected"
done
echo "1..$count"
