#!/usr/bin/env bash
# Boots a kernel, for make qemu, make monitor and make debug.
# Usage: run-qemu.sh check|monitor|debug KERNEL. Settings come from the environment; see make help.
set -u
mode=$1 kernel=$2
QEMU=${QEMU:-qemu-system-riscv64} MACHINE=${MACHINE:-virt} MEM=${MEM:-128M} TIMEOUT=${TIMEOUT:-45}

refuse() {
    echo "pmmlab: $*" >&2
    exit 2
}

command -v "$QEMU" >/dev/null ||
    refuse "$QEMU is missing: run tools/setup.sh, or install the package qemu-system-misc (qemu-system-riscv from Debian 13)"
[[ ${SMP:=1} =~ ^[1-9][0-9]*$ ]] || refuse "SMP=$SMP is not a number of harts"
[[ $TIMEOUT =~ ^[1-9][0-9]*$ ]] || refuse "TIMEOUT=$TIMEOUT is not a number of seconds"
[[ ${PMM:-} =~ ^[[:alnum:]_-]*$ ]] || refuse "unknown manager '$PMM'; kern/mm/managers.def lists them"
[[ $MEM =~ ^([1-9][0-9]{0,6})([MmGg]?)(i?[Bb])?$ ]] || refuse "MEM=$MEM is not a size like 128M or 2G"
megabytes=${BASH_REMATCH[1]}
[[ ${BASH_REMATCH[2]} == [Gg] ]] && megabytes=$((megabytes * 1024))
((megabytes >= 5)) || refuse "too little RAM: MEM=$MEM cannot hold the firmware, kernel and device tree; use 5M or more"

# Usage: require_qemu MAJOR MINOR WHAT. A QEMU that gives no version is simply tried.
require_qemu() {
    [[ ${version:=$("$QEMU" --version 2>/dev/null)} =~ version\ ([0-9]+)\.([0-9]+) ]] || return 0
    ((BASH_REMATCH[1] * 100 + BASH_REMATCH[2] >= $1 * 100 + $2)) ||
        refuse "$3 needs QEMU $1.$2 or later, and this is QEMU ${BASH_REMATCH[1]}.${BASH_REMATCH[2]}"
}
require_qemu 5 2 'the kernel'
((megabytes <= 2048)) || require_qemu 6 2 'more than MEM=2G'

if [[ -n ${DTB:-} ]]; then
    [[ -r $DTB ]] || refuse "DTB=$DTB cannot be read"
    [[ $(od -An -N4 -tx1 <"$DTB" | tr -d ' ') == d00dfeed ]] ||
        refuse "DTB=$DTB is not a compiled device tree: it lacks the magic number (dtc -O dtb compiles a .dts)"
fi
[[ ${CACHE:-0} == [01] ]] || refuse "CACHE=$CACHE is neither 0 nor 1"
[[ ${HEAP_DEBUG:-0} == [01] ]] || refuse "HEAP_DEBUG=$HEAP_DEBUG is neither 0 nor 1"
given_checks=${CHECKS:-}
[[ ${CHECKS:=${USUAL_CHECKS:-all}} =~ ^(all|chosen)$ ]] || refuse "CHECKS=$CHECKS is neither all nor chosen"
[[ -z ${SUBMISSION:-} || ${given_checks} != all ]] || refuse "CHECKS=all cannot go with a submission, which has only its own check"
bootargs=${PMM:+pmm=$PMM}
[[ ${CACHE:-0} == 1 ]] && bootargs="$bootargs cache=1"
[[ ${HEAP_DEBUG:-0} == 1 ]] && bootargs="$bootargs heap_debug=1"
[[ $CHECKS == chosen ]] && bootargs="$bootargs check_chosen=1"
[[ $mode == monitor ]] && bootargs="$bootargs monitor=1"
qemu=(sh "$(dirname "$0")/qemu.sh" kernel="$kernel" megabytes="$megabytes" machine="$MACHINE" smp="$SMP"
    dtb="${DTB:-}" append="$bootargs")

# The kernel knows only the pc of a trap or a loop. This adds the line of source, and its callers
# where it was inlined.
print_place_in() {
    [[ $1 =~ ^(kernel\ panic|caught):.*\ at\ pc\ (0x[0-9a-f]+) ]] || return
    "${ADDR2LINE:-false}" -i -e "$kernel" "${BASH_REMATCH[2]}" 2>/dev/null | while IFS= read -r place; do
        place=${place#"$(pwd -P)"/}
        [[ $place == *:[1-9]* ]] && printf '  at %s\n' "${place% (discriminator*}"
    done
}

# A prompt has no newline, so this passes on one character at a time.
pass_on_with_places() {
    local LC_ALL=C character line=''
    while IFS= read -r -d '' -n 1 character; do
        printf '%s' "$character"
        line+=$character
        [[ $character == $'\n' ]] || continue
        print_place_in "$line"
        line=''
    done
}

if [[ $mode == debug ]]; then
    echo "QEMU is waiting for GDB on port ${GDB_PORT:=1234}: run make gdb. Ctrl-A X quits."
    exec "${qemu[@]}" serial=mon:stdio gdb_port="$GDB_PORT"
fi
[[ $mode == monitor && $MACHINE == spike ]] && refuse "MACHINE=spike takes no input, so it has no monitor"

# QEMU runs in the background, so that it can be ended when this script is.
scratch=$(mktemp -d) || exit 2
mkfifo "$scratch/console"
if [[ $mode == check ]]; then
    "${qemu[@]}" serial=stdio </dev/null >"$scratch/console" &
elif [[ -t 0 ]]; then
    "${qemu[@]}" serial=mon:stdio <&0 >"$scratch/console" &
else # the firmware swallows the first byte of piped input, and the kernel cannot see its end
    exec 3< <(echo && cat && printf '\nquit\n')
    "${qemu[@]}" serial=stdio <&3 >"$scratch/console" &
fi
pid=$!
trap '{ kill $pid; wait $pid; } 2>/dev/null; rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

if [[ $mode == monitor ]]; then
    pass_on_with_places <"$scratch/console" &
    wait $!
    wait $pid
    exit
fi

# The verdict is read from the log, because not every machine can pass on an exit status.
TIMEOUT=$((TIMEOUT + megabytes / 1024))
booted=
while ((SECONDS < TIMEOUT)) && IFS= read -r -t $((TIMEOUT - SECONDS)) line; do
    line=${line%$'\r'}
    printf '%s\n' "$line"
    print_place_in "$line"
    case $line in
    'pmmlab: booting'*) booted=1 ;;
    'powering off: '*)
        read -r -t 1 _ # QEMU complains if it is ended while it powers off
        [[ $line == *success ]]
        exit
        ;;
    esac
done <"$scratch/console"

if ((SECONDS + 1 < TIMEOUT)); then
    echo "pmmlab: QEMU ended before the kernel had finished" >&2
elif [[ -z $booted ]]; then
    echo "pmmlab: timed out: the firmware never started the kernel${DTB:+; is the device tree $DTB corrupt?}" >&2
else
    echo "pmmlab: timed out after $TIMEOUT s: an endless loop? TIMEOUT= raises the limit" >&2
fi
exit 1
