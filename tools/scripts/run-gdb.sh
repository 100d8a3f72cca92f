#!/bin/sh
# Attaches whichever GDB knows RISC-V to the QEMU that make debug started. It reads the kernel's
# layout first, from the file: before paging is on, its addresses lead nowhere.
# Usage: run-gdb.sh KERNEL | --name
if [ "$1" != --name ] && [ ! -e "$1" ]; then
    echo "pmmlab: run make debug in another terminal first" >&2
    exit 2
fi
for gdb in gdb-multiarch riscv64-unknown-elf-gdb riscv64-elf-gdb riscv64-linux-gnu-gdb gdb ''; do
    "$gdb" -batch -nx -ex 'set architecture riscv:rv64' >/dev/null 2>&1 </dev/null && break
done
if [ -z "$gdb" ]; then
    echo "pmmlab: no GDB for RISC-V: run tools/setup.sh, or install the package gdb-multiarch" >&2
    exit 2
fi
[ "$1" != --name ] || exec echo "$gdb"
exec "$gdb" -q "$1" -x "$(dirname "$0")/commands.gdb" -x "$1.gdb" \
    -ex "target remote 127.0.0.1:${GDB_PORT:-1234}" -ex stop_as_asked
