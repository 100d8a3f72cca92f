# Installing, Gradescope, and the manual's commands.
load helpers

# Usage: follow_tutorial PAGE
follow_tutorial() {
    copy_tree
    # Each sh block runs; the lines of a text block must be in the output of the block before it.
    awk '/^```sh/ {n++; file = sprintf("%02d.sh", n); next} /^```text/ {file = sprintf("%02d.txt", n); next}
         /^```/ {file = ""} file {print >file}' "$ROOT/docs/$1"
    for script in [0-9]*.sh; do
        run bash -c "cd tree && . '../$script'"
        [[ -s ${script%.sh}.txt ]] || same "$script: $status" "$script: 0"
        [[ ! -s ${script%.sh}.txt ]] || while IFS= read -r line; do said "$line"; done <"${script%.sh}.txt"
    done
    [[ -s tree/report.html ]]
}

works_when_installed() {
    local tool=$PWD/prefix/bin/pmmlab
    cd /
    same "$("$tool" replay slivers --qemu --json | jq -c .placements)" '[51,207,141]'
    has "$("$tool" compare linux-thp --pmm worst_fit)" ' 477 '
    has "$("$tool" report slivers -o -)" 'It takes hole 2'
    "$tool" grade "$ROOT/tests/graded/buddy.c"
}

@test "the tarball makes a Gradescope autograder, and installs" {
    copy_tree
    make -s -C tree dist
    mkdir source submission results
    mv tree/pmmlab-*.tar.gz source
    rm -r tree
    echo best_fit >source/policy
    derived first_for_best
    mv first_for_best.c submission
    export AUTOGRADER=$PWD
    sh "$ROOT/tools/gradescope/setup.sh"
    "$ROOT/tools/gradescope/run_autograder"
    same "$(jq -c '[.score, (.tests[] | select(.status == "failed") | .name, .max_score)]' results/results.json)" '[50,"placement",14]'
    make -s -C pmmlab install PREFIX="$PWD/prefix"
    rm -r pmmlab
    works_when_installed
}

@test "an installation outlives its checkout" {
    copy_tree
    make -s -C tree install PREFIX="$PWD/prefix"
    rm -r tree
    works_when_installed
}

@test "the tutorial's commands do what it says" {
    follow_tutorial tutorial.md
}

@test "so do the Chinese tutorial's" {
    PMMLAB_LANG=zh follow_tutorial tutorial.zh.md
}

@test "links in the manual lead somewhere" {
    for page in "$ROOT"/README*.md "$ROOT"/docs/*.md; do
        while read -r link; do
            ls "$(dirname "$page")/${link%%#*}"
        done < <(grep -oP '\]\(\K(?!http)[^)]+' "$page")
    done
}
