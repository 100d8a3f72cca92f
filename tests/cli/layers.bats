# Which part of the tree may use which.
load helpers

# Usage: check_layers TREE
check_layers() {
    cd "$1" && find libs kern tools \( -name '*.[chS]' -o -name '*.def' \) \
        -exec awk -f "$ROOT/tests/check-includes.awk" "$ROOT/tests/layers.txt" {} +
}

@test "no include points the wrong way, and one that does is found" {
    run -0 check_layers "$ROOT"
    copy_tree
    for case in kern/mm/frames/ledger.c:console.h kern/mm/default_pmm.c:hole_list.h kern/driver/clock.c:../debug/trap.h \
        libs/words.c:pmm.h tools/pmmlab/core/text.c:os/base.h tools/pmmlab/grader/marks/rubric.c:run/plan.h; do
        file=${case%:*}
        echo "#include \"${case#*:}\"" >>"tree/$file"
        run ! check_layers tree
        [[ $output =~ $file:[0-9]+:\ it\ includes\ .*is\ not\ built\ on ]]
        cp "$ROOT/$file" "tree/$file"
    done
}

@test "only commands/ ends the program" {
    same "$(cd "$ROOT/tools/pmmlab" && grep -rlE '\b(end_program|exit)\(' . | sort | xargs)" \
        './commands/die.c ./commands/options.c ./os/base.c ./os/base.h ./os/parallel.c'
}

@test "the core calls nothing of the operating system's" {
    mapfile -t objects < <(cd "$ROOT" && find tools/pmmlab/core tools/guest/lab -name '*.c' | sed "s|\(.*\)\.c|$ROOT/build/host/\1.o|")
    ours=$(nm -g --defined-only "${objects[@]}" "$ROOT"/build/host/{build,libs,kern/mm,kern/mm/*,kern/monitor,tools/host}/*.o | awk '{print $3}')
    harmless='^(_*(mem|str|stp|v?snprintf|ctype_|errno_location|stack_chk|GLOBAL_OFFSET).*|[mc]alloc|realloc|free|t(find|search|delete)|tolower|qsort|bsearch|out_of_memory)$'
    same "$(nm -u "${objects[@]}" | awk 'NF == 2 {print $2}' | sort -u | grep -vxFf <(echo "$ours") | grep -vE "$harmless" | xargs)" ''
}
