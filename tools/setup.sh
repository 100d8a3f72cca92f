#!/bin/sh
# Installs what pmmlab needs and is missing. With --dev, also what make test needs.
set -eu
cd "$(dirname "$0")/.."
case ${1:-} in
'' | --dev) dev=${1:-} ;;
*)
    echo "Usage: tools/setup.sh [--dev]" >&2
    exit 2
    ;;
esac

missing=
# Usage: need PACKAGES PROGRAM... Any one of the programs will do.
need() {
    packages=$1
    shift
    for program in "$@"; do
        command -v "$program" >/dev/null 2>&1 && return
    done
    missing="$missing $packages"
}

need_header() {
    # shellcheck disable=SC2046 # one word a flag
    echo "#include <$2>" | "${CC:-cc}" $(pkg-config --cflags jansson libarchive 2>/dev/null) -E -x c - >/dev/null 2>&1 || missing="$missing $1"
}

find_missing() {
    missing=
    need make make
    need gcc "${CC:-cc}"
    need gcc-riscv64-unknown-elf riscv64-unknown-elf-gcc riscv64-elf-gcc riscv64-none-elf-gcc riscv64-linux-gnu-gcc
    need 'qemu-system-misc opensbi' qemu-system-riscv64
    need gdb-multiarch gdb-multiarch riscv64-unknown-elf-gdb riscv64-elf-gdb riscv64-linux-gnu-gdb
    need device-tree-compiler dtc
    need_header libc6-dev stdio.h
    need_header zlib1g-dev zlib.h
    need_header libjansson-dev jansson.h
    need_header libarchive-dev archive.h
    need_header libcsv-dev csv.h
    need_header libutf8proc-dev utf8proc.h
        [ -f "${PMMLAB_LIBC_HEADERS:-/usr/riscv64-linux-gnu/include}/stdlib.h" ] || missing="$missing libc6-dev-riscv64-cross"
    need pkg-config pkg-config
    [ -n "$dev" ] || return 0
    for tool in bats chromium clang clang-format clang-tidy expect firefox-esr git jq npm shellcheck zip; do
        need "$tool" "$tool"
    done
    need gettext xgettext
    need libarchive-tools bsdtar
    need lld ld.lld
    need llvm llvm-objcopy
    need nodejs node
    echo 'int main(void) {}' | clang --target=wasm32-wasi -x c - -c -include stdio.h -o /dev/null 2>/dev/null &&
        [ -f "$(clang --target=wasm32-wasi -print-libgcc-file-name)" ] || missing="$missing wasi-libc libclang-rt-dev-wasm32"
    need perl prove
    need_header libcmocka-dev cmocka.h
    need_header libfdt-dev libfdt.h
    ls "$(clang -print-runtime-dir 2>/dev/null)"/libclang_rt.fuzzer* >/dev/null 2>&1 || missing="$missing libclang-rt-dev"
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null 2>&1; then
        sudo "$@"
    else
        echo "pmmlab: there is no sudo here; as root, run: apt-get update && apt-get install$missing" >&2
        exit 1
    fi
}

find_missing
if [ -n "$missing" ] && ! command -v apt-get >/dev/null 2>&1; then
    cat >&2 <<END
pmmlab: this script installs only with apt. Missing, by their Debian names:$missing
  Fedora: dnf install make gcc gcc-riscv64-linux-gnu qemu-system-riscv dtc pkgconf zlib-devel jansson-devel libarchive-devel elfutils-devel
  Arch:   pacman -S make gcc riscv64-elf-gcc riscv64-elf-gdb qemu-system-riscv dtc pkgconf zlib jansson libarchive libelf
  macOS:  brew install riscv64-elf-gcc riscv64-elf-gdb qemu dtc
make qemu needs only make, the cross compiler and QEMU. The rest needs elfutils, which macOS lacks.
END
    exit 1
elif [ -n "$missing" ]; then
    as_root apt-get update
    if apt-cache policy qemu-system-riscv | grep -q 'Candidate: [0-9]'; then # from Debian 13
        missing=$(echo "$missing" | sed 's/qemu-system-misc/qemu-system-riscv/')
    fi
    # shellcheck disable=SC2086 # one word a package
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
fi
if [ -n "$dev" ] && ! npm ls >/dev/null 2>&1; then
    npm ci --no-audit --no-fund
fi
echo "pmmlab: everything is installed"
