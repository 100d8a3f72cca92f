#!/usr/bin/env bash
# Grades every manager of edits.txt, and prints TAP. Usage: verdicts.sh [SEED...]
# PART=1/2 takes only the first of every two, so that two processors can share the work.
set -u
cd "$(dirname "$0")/../.." || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
part=${PART:-1/1}
tests/graded/derive.sh "$work" >"$work/all" || exit
awk -v part="${part%/*}" -v parts="${part#*/}" 'NR % parts == part % parts' "$work/all" >"$work/expected"

# Prints what is wrong with a report, if anything.
# shellcheck disable=SC2016 # jq's variables
objection='.submissions[0] | [.tests[] | select(.status == "failed")] as $failed
    | ($failed | map(.name)) as $names
    | if $verdict == "sound" then select(.score != .max_score or .findings != [])
      elif $verdict == "zero" then select(.score != 0)
      elif $verdict == "unsupported" then select(.state != $verdict)
      elif .error then .
      elif $verdict | startswith("only:") then select($names != ($verdict[5:] | split(",")))
      else select($names | index($verdict) | not) end
    | "failed: \($names) \($failed[0].output) \(.error)"'

# Every finding has a short reproducer, which fails with this file and passes with a sound one.
check_reproducers() {
    local path=$1 policy=$2 sound=(--pmm "${2/any/tlsf}") count trace
    [[ $policy == heap || $policy == list_malloc ]] && sound=(--submission tests/graded/malloc.c)
    count=$(jq '.submissions[0] | if .error then 0 else [(.findings | length), if .score < .max_score then 1 else 0 end] | max end' "$work/report")
    for ((number = 1; number <= count; number++)); do
        trace=$work/reproducers/finding-$number.trace
        [[ -s $trace ]] || { echo "finding $number has no reproducer" && continue; }
        # A full slab or a leak takes many operations.
        (($(grep -cE '^(alloc|free)' "$trace") <= 12)) || echo "reproducer $number is long"
        bin/pmmlab replay "$trace" --policy "$policy" --submission "$path" >/dev/null
        [[ $? == 1 ]] || echo "reproducer $number does not fail"
        bin/pmmlab replay "$trace" --policy "$policy" "${sound[@]}" >/dev/null ||
            echo "reproducer $number fails a sound manager"
    done
}

# A verdict that names one item needs only that, and those whose passing makes their rule binding.
rubric_for() {
    case $1 in
    sound | zero | unsupported | only:*) cat tools/rubric.txt ;;
    *) grep -E "^(count|placement|capacity|top-order|$1|judge-large|case-seed) " tools/rubric.txt ;;
    esac
}

tried=0
for seed in "${@:-1}"; do
    while read -r name policy verdict; do
        path=$work/$policy/$name.c
        rubric_for "$verdict" | bin/pmmlab grade --json --seed "$seed" --policy "$policy" --rubric - \
            --reproducers "$work/reproducers" "$path" >"$work/report"
        trouble=$(
            grep -qF "$path" "$work/report" || echo "it was not graded"
            jq -r --arg verdict "$verdict" "$objection" "$work/report" 2>&1
            check_reproducers "$path" "$policy" 2>&1
        )
        echo "${trouble:+not }ok $((++tried)) $name is $verdict with seed $seed"
        [[ -z $trouble ]] || echo "# ${trouble//$'\n'/$'\n'# }"
    done <"$work/expected"
done
echo "1..$tried"
