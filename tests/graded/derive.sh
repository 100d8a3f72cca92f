#!/usr/bin/env bash
# Writes the managers of edits.txt as DIRECTORY/POLICY/NAME.c, and prints "NAME POLICY VERDICT".
set -eu
here=$(dirname "$0") out=$1
name='' policy='' source='' old=''

finish() {
    [[ -z $name ]] || printf '%s\n' "$source" >"$out/$policy/$name.c"
}

while IFS= read -r line; do
    case $line in
    '= '*)
        finish
        read -r _ name policy verdict <<<"$line"
        base=fit.c
        [[ $name == buddy_* || ($policy == buddy && $name != fit_*) ]] && base=buddy.c
        [[ $policy == heap || $policy == list_malloc ]] && base=${name%%_*}.c
        source=$(<"$here/$base")
        [[ $policy == *_fit ]] && source=${source/POLICY = best_fit/POLICY = $policy}
        mkdir -p "$out/$policy"
        echo "$name $policy $verdict"
        ;;
    '- '*)
        old=${line:2}
        [[ $source == *"$old"* ]] || { echo "$name: its source has no '$old'" >&2 && exit 1; }
        ;;
    '+'*) source=${source/"$old"/"${line:2}"} ;;
    esac
done <"$here/edits.txt"
finish
