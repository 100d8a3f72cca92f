#!/bin/sh
# Becomes QEMU. Its command line is built here and nowhere else, for make and for pmmlab alike.
# Usage: qemu.sh kernel=FILE megabytes=N serial=BACKEND [SETTING=VALUE]...
# The settings are the variables below. An empty value means the default.
set -u
qemu=${QEMU:-qemu-system-riscv64}
kernel='' megabytes='' serial='' machine='' smp='' append='' dtb='' gdb_port=''
ram_file='' # keeps the guest's RAM in this file, which pmmlab maps too
counting='' # time is one nanosecond an instruction, whatever the host's speed

for setting; do
    value=${setting#*=}
    case ${setting%%=*} in
    kernel) kernel=$value ;;
    megabytes) megabytes=$value ;;
    serial) serial=$value ;;
    machine) machine=$value ;;
    smp) smp=$value ;;
    append) append=$value ;;
    dtb) dtb=$value ;;
    gdb_port) gdb_port=$value ;;
    ram_file) ram_file=$value ;;
    counting) counting=$value ;;
    *) echo "qemu.sh: unknown setting $setting" >&2 && exit 2 ;;
    esac
done
: "${machine:=virt}" "${smp:=1}"
[ "$machine" = sifive_u ] && [ "$smp" = 1 ] && smp=2 # its hart 0 has no MMU

set -- -machine "$machine" -m "${megabytes}M" -smp "$smp" -bios default -kernel "$kernel" \
    -nodefaults -nic none -no-reboot -display none -serial "$serial"
# QEMU refuses more RAM than the host has, unless it lies in a file. Given a folder, it makes a nameless one.
[ "$megabytes" -le 2048 ] || ram_file=${ram_file:-$(printf '%s' "${TMPDIR:-/tmp}" | sed 's/,/,,/g')}
if [ -n "$ram_file" ]; then
    set -- "$@" -machine memory-backend=ram \
        -object "memory-backend-file,id=ram,size=${megabytes}M,share=on,mem-path=$ram_file"
fi
# From version 8, QEMU announces Sstc on spike, which lacks that timer, and the firmware then faults.
if [ "$machine" = spike ] && ! "$qemu" --version | grep -q 'version [0-7]\.'; then
    set -- "$@" -cpu rv64,sstc=off
fi
[ -n "$append" ] && set -- "$@" -append "$append"
[ -n "$dtb" ] && set -- "$@" -dtb "$dtb"
[ -n "$gdb_port" ] && set -- "$@" -S -gdb "tcp:127.0.0.1:$gdb_port"
[ -n "$counting" ] && set -- "$@" -icount shift=0
exec "$qemu" "$@"
