# The Chinese translation: complete, chosen rightly, and aligned.
load helpers

PO=$ROOT/tools/po/zh.po

@test "every text has a translation, and none is left over" {
    "$ROOT/tools/po/extract.sh" >texts.pot
    (($(grep -c '^msgid ' texts.pot) > 700))
    msgfmt --check -o /dev/null "$PO"
    msgcmp "$PO" texts.pot
    same "$(grep -c '^msgid ' "$PO")" "$(grep -c '^msgid ' texts.pot)"
}

@test "a translation has the same placeholders, and those of printf in the same order" {
    cat >check.awk <<'AWK'
function found(text, pattern, list) {
    for (; match(text, pattern); text = substr(text, RSTART + RLENGTH)) list = list " " substr(text, RSTART, RLENGTH)
    return list
}
END {
    split("%[-.*0-9]*[ltz]*([a-z%]|<PRI[a-z]64>) [{]0[}] [{]1[}] [{]2[}] [{]3[}] [{]4[}] [{]5[}] @[A-Z]+@ </?[a-z][a-z0-9]*>", patterns, " ")
    for (i = 2; i <= count; i++)
        for (p in patterns)
            if (found(english[i], patterns[p]) != found(chinese[i], patterns[p])) print english[i]
}
AWK
    same "$(awk -f "$ROOT/tools/po/read.awk" -f check.awk "$PO")" ''
    sed 's/它返回页框 %<PRId64>，分配给 %s/%s 得到页框 %<PRId64>/' "$PO" >swapped.po
    has "$(awk -f "$ROOT/tools/po/read.awk" -f check.awk swapped.po)" 'It returns frame'
}

@test "the locale or --lang chooses it, though no such locale is installed" {
    unset PMMLAB_LANG LC_ALL LC_MESSAGES
    LANG=zh_XX.UTF-8 refused '从未被分配' pmmlab replay - <<<'free A'
    LANG=C refused '从未被分配' pmmlab replay - --lang zh <<<'free A'
    LANG=zh_CN.UTF-8 refused 'never allocated' pmmlab --lang=en replay - <<<'free A'
    LANG=zh_CN.UTF-8 LC_ALL=C refused 'never allocated' pmmlab replay - <<<'free A'
    refused 'en or zh' pmmlab list --lang fr
    has "$(LC_ALL=C in_root compare TRACE=slivers LANG=zh)" 空闲分区
}

@test "a grade in Chinese has the same keys, items, marks and total line" {
    grade() {
        pmmlab grade --seed 1 --policy best_fit "$DATA/marks/never-merges-down.c" "$@"
    }
    without_prose='del(.. | .text?, .output?, .summary?)'
    run -1 grade --json --lang zh
    same "$(printed "$without_prose")" "$(grade --json | jq -c "$without_prose")"
    has "$(printed '.submissions[0].findings[0].text')" '没有合并相邻的空闲块'
    run -1 grade --lang zh
    [[ ${lines[-1]} =~ ^Total\ Score:\ [0-9]+/100$ ]]
    said $'内存     ......  页框 0 至 1\n      应为     ^^^^^^'
}

@test "a finding on a crash or a loop is wholly Chinese" {
    for bug in 'while (n == 2) {}' 'if (n == 2) *(volatile int *)0 = 1;'; do
        sed "s/assert(n > 0);/$bug/" "$ROOT/tests/graded/fit.c" >fit.c
        run -1 pmmlab replay - --submission fit.c --lang zh <<<$'pages 8\nalloc A 2'
        [[ $output =~ 死循环.*00\ 万条指令|缺页异常（写） ]]
        [[ ! $output =~ endless|trap|fault|cause|百万 ]]
    done
    has "$(pmmlab compare --lang zh --holes 5,9 --requests 3)" '习题'
}

@test "tables stay aligned, and no line is wider than the terminal" {
    in_cells() {
        perl -CS -pe 's/[\x{2e80}-\x{d7a3}\x{ff00}-\x{ff60}]/xx/g; s/[^\x00-\x7f]/x/g'
    }
    pmmlab compare slivers --lang zh --pmm first,best --stats | grep -A 2 -m 1 '^管理器' | in_cells >table
    same "$(wc -l <table) $(awk '{print length}' table | sort -u | wc -l)" '3 1'
    COLUMNS=50 pmmlab replay buddy-one-megabyte --pmm buddy --steps --lang zh | in_cells | grep '^  ' >steps
    same "$(awk 'length > 50' steps)" ''
    mkdir class && cp "$DATA/marks/sound.c" class/张三.c && echo 'merging 5' >rubric
    pmmlab grade --class class --rubric rubric --lang zh | head -2 | in_cells >listing
    same "$(awk '{print length}' listing | sort -u | wc -l)" 1
}

@test "feedback files, the class summary and handouts" {
    mkdir -p class/张三
    cp "$DATA/marks/never-merges-down.c" class/张三/best_fit_pmm.c
    echo 'merging 5' >rubric
    run -1 pmmlab grade --class class --policy best_fit --rubric rubric --out marks
    run -1 pmmlab grade --class class --policy best_fit --rubric rubric --out marks --lang zh
    has "$(cat marks/feedback/张三.html)" '请先修复：free_pages() 没有合并'
    has "$(cat marks/summary.html)" '1 人（共 1 人）：</strong>free_pages() 没有合并'
    for exercise in best_fit slub; do
        in_root handout EXERCISE=$exercise OUT="$PWD/zh-$exercise" LANG=zh
        in_root handout EXERCISE=$exercise OUT="$PWD/en-$exercise"
        file=$(sed -n 's/^EXERCISE_FILE := //p' "zh-$exercise/handout.mk")
        has "$(cat "zh-$exercise/$file" "zh-$exercise/README.md")" 语言模型
        same "$(cc -fpreprocessed -dD -E -P "zh-$exercise/$file")" "$(cc -fpreprocessed -dD -E -P "en-$exercise/$file")"
    done
    has "$(cat zh-best_fit/kern/mm/best_fit_pmm.c)" '足够大的空闲分区中最小的一个，并从它的一端分配'
}
