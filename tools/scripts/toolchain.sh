#!/bin/sh
# Finds a compiler for the kernel and flags that suit it, and prints them for make.
# Usage: toolchain.sh gcc|clang|auto [PREFIX]
set -eu
wanted=$1
prefixes=${2:-riscv64-unknown-elf- riscv64-elf- riscv64-none-elf- riscv-none-elf- riscv64-linux-gnu- riscv64-unknown-linux-gnu-}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The probe needs our basic headers, CSR instructions, fence.i and, with -DLIBGCC, a libgcc of the same ABI.
cat >"$scratch/probe.c" <<'END'
#include <stdio.h>
uint64_t _start(size_t x) {
    __asm__ volatile("csrr %0, sstatus\nfence.i" : "=r"(x));
#ifdef LIBGCC
    x = __builtin_ctzl(x);
#endif
    return x;
}
END

first_installed() {
    for tool in "$@"; do
        if command -v "$tool" >/dev/null 2>&1; then
            echo "$tool"
            return
        fi
    done
    echo "$1"
}

# Usage: known_flags COMPILER FLAG... Prints those that it knows.
known_flags() {
    compiler=$1
    shift
    for flag in "$@"; do
        if echo 'int x;' | "$compiler" -Werror "$flag" -fsyntax-only -x c - 2>/dev/null; then
            printf '%s ' "$flag"
        fi
    done
}

# For submissions. New compilers reject what ucore's only
# warned about, a quoted source line could come from any file that a #line names, and undefined
# behaviour should come out the same under every compiler.
lenient_flags() {
    known_flags "$1" -fno-diagnostics-show-caret -fno-caret-diagnostics -fno-color-diagnostics -fno-verbose-asm \
        -fpermissive -Wno-error=implicit-function-declaration -Wno-error=implicit-int -Wno-error=int-conversion \
        -Wno-error=incompatible-pointer-types -Wno-error=incompatible-function-pointer-types \
        -Wno-error=return-type -Wno-error=return-mismatch -Wno-error=declaration-missing-parameter-type \
        -fwrapv -fno-delete-null-pointer-checks -fno-aggressive-loop-optimizations -fno-finite-loops
}

# With these, even a static function or variable that nothing uses gets into the object file.
flags_that_keep_all() {
    if [ "$1" = clang ]; then
        echo '-O0 -femit-all-decls'
    else
        echo '-O1 -fno-toplevel-reorder -fkeep-static-functions -fkeep-inline-functions'
    fi
}

# Usage: try COMPILER FLAGS LINK_FLAGS TOOL_PREFIX. Prints the result and exits if they work.
try() {
    for libgcc in -lgcc ''; do
        for arch in '-march=rv64imac' '-march=rv64imac -misa-spec=2.2' '-march=rv64imac_zicsr_zifencei'; do
            flags="$2 $arch -mabi=lp64 -mcmodel=medany -ffreestanding -fno-pie -fno-stack-protector"
            # shellcheck disable=SC2086 # the flags are separate words
            "$1" $flags $3 -I"$(dirname "$0")/../../libs" -nostdlib -static ${libgcc:+-DLIBGCC} \
                "$scratch/probe.c" $libgcc -o "$scratch/probe" 2>"$scratch/complaint" || continue
            echo "CROSS_CC = $1"
            echo "CROSS_CFLAGS = $flags"
            echo "CROSS_LDFLAGS = $3 -nostdlib -static -Wl,--build-id=none -Wl,-z,max-page-size=4096"
            echo "CROSS_LIBS = $libgcc"
            echo "CROSS_HEADERS = $("$1" -print-file-name=include)/.."
            echo "CROSS_LENIENT = $(lenient_flags "$1")"
            echo "CROSS_KEEP_ALL = $(flags_that_keep_all "$1")"
            for tool in objcopy addr2line nm; do
                name=$(echo "$tool" | tr '[:lower:]' '[:upper:]')
                echo "CROSS_$name = $(first_installed "$4$tool" "riscv64-unknown-elf-$tool")"
            done
            # LLVM's readelf cannot list debug information. GNU's reads the files of any processor.
            echo "CROSS_READELF = $(first_installed "${1%gcc}readelf" riscv64-unknown-elf-readelf riscv64-elf-readelf readelf)"
            exit 0
        done
    done
}

# Only the compiler's own headers are used, so it does not matter whether a C library came with it.
# The macro keeps GCC's limits.h from looking for one.
if [ "$wanted" != clang ]; then
    for prefix in $prefixes; do
        if command -v "${prefix}gcc" >/dev/null 2>&1; then
            try "${prefix}gcc" '-nostdinc -iwithprefix include -iwithprefix include-fixed -D_LIBC_LIMITS_H_' '' "$prefix"
        fi
    done
fi
if [ "$wanted" != gcc ] && [ -z "${2:-}" ] && command -v clang >/dev/null 2>&1; then
    try clang '--target=riscv64-unknown-elf -mno-relax -nostdlibinc' -fuse-ld=lld llvm-
fi

[ ! -f "$scratch/complaint" ] || head -n 5 "$scratch/complaint" >&2
if [ "$wanted" = clang ]; then
    echo "pmmlab: clang cannot build for RISC-V here: install the packages clang, lld and llvm" >&2
else
    echo "pmmlab: no working RISC-V cross compiler (tried ${2:-riscv64-unknown-elf-}gcc${2:+ only})." >&2
    echo "Run tools/setup.sh, or install the package gcc-riscv64-unknown-elf." >&2
fi
exit 1
