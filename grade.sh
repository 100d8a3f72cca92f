#!/bin/sh
# Scores this tree's managers, or the files and folders named. Takes pmmlab grade's options too.
set -eu
root=$(dirname "$0")
make -s -C "$root" bin/pmmlab >&2
# In a handout, the exercise is what gets graded.
if [ $# -eq 0 ] && [ -f "$root/handout.mk" ]; then
    set -- "$root/$(sed -n 's/^EXERCISE_FILE := //p' "$root/handout.mk")"
fi
case " $* " in
*' --reproducers'* | *' --class'*) ;;
*) set -- --reproducers "$root/build/reproducers" "$@" ;;
esac
exec "$root/bin/pmmlab" grade "$@"
