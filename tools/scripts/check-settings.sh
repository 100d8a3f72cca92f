#!/bin/sh
# Prints why make should refuse its settings, or nothing. Usage: check-settings.sh GOALS SETTINGS
goals=$1 given=$2

has() {
    case " $1 " in *" $2 "*) ;; *) return 1 ;; esac
}

for_submission() {
    has "$given" SUBMISSION && echo "SUBMISSION POLICY DEFS $1" || echo "SUBMISSION $2"
}

# Prints the settings that a goal can honour, together with those that were given.
settings_of() {
    machine='MEM SMP MACHINE DTB CHECKS' ours='PMM HEAP_DEBUG'
    case $1-$(has "$given" TRACE && echo traced) in
    qemu-traced) echo "TRACE MEM POLICY $(for_submission '' 'PMM CACHE SMP MACHINE')" ;;
    debug-traced) echo 'TRACE SUBMISSION POLICY DEFS' ;;
    debug-) echo "STOP $machine $(for_submission '' "$ours CACHE")" ;;
    qemu-) echo "$machine $(for_submission '' "$ours CACHE")" ;;
    monitor-*) echo "$machine $(for_submission '' "$ours")" ;;
    grade-*) echo "POLICY DEFS SEED RUBRIC $(for_submission '' PMM)" ;;
    compare-*) echo "PMM TRACE $(for_submission '' CACHE)" ;;
    bench-*) echo "PMM $(for_submission '' CACHE)" ;;
    report-*) echo "PMM TRACE OUT $(for_submission)" ;;
    playground-*) echo OUT ;;
    prove-*) echo 'PMM FRAMES' ;;
    library-*) echo 'PMM OUT' ;;
    handout-*) echo 'EXERCISE OUT' ;;
    *) echo "$given" ;; # it runs no manager, so none could be mistaken for another
    esac
}

honoured='PREFIX DESTDIR'
for goal in ${goals:-all}; do
    honoured="$honoured $(settings_of "$goal")"
done
for name in $given; do
    has "$honoured" "$name" && continue
    others=$(echo " $given " | sed "s/ $name / /; s/^ *//; s/ *$//")
    printf 'make %s cannot take %s=%s' "$goals" "$name" "${others:+ (it was also given $others)}"
    exit
done
