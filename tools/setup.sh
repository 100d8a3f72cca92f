#!/bin/sh
# Installs what pmmlab needs and is missing, and then checks that it is all there.
set -eu
cd "$(dirname "$0")/.."
purpose=${1:-}
case $purpose in
'' | --playground | --dev) ;;
*)
    echo "Usage: tools/setup.sh [--playground | --dev]    (for make playground; for make test)" >&2
    exit 2
    ;;
esac

# Usage: need PACKAGES COMMAND... They are missing unless the command succeeds.
need() {
    packages=$1
    shift
    "$@" >/dev/null 2>&1 </dev/null || missing="$missing $packages"
}

has_one_of() {
    for program in "$@"; do
        command -v "$program" >/dev/null 2>&1 && return
    done
    return 1
}

# Usage: links HEADER COMPILER [FLAG...]
links() {
    header=$1
    shift
    echo 'int main(void) {}' | "$@" -include "$header" -x c - -o /dev/null
}

has_the_fuzzer() {
    ls "$(clang -print-runtime-dir)"/libclang_rt.fuzzer*
}

apt_offers() {
    LC_ALL=C apt-cache policy "$1" 2>/dev/null | grep -q 'Candidate: [0-9]'
}

find_missing() {
    missing=
    need make has_one_of make
    need 'gcc libc6-dev' links stdio.h "${CC:-cc}"
    need gcc-riscv64-unknown-elf sh tools/scripts/toolchain.sh gcc
    need "$qemu_package opensbi" has_one_of qemu-system-riscv64
    need gdb-multiarch sh tools/scripts/run-gdb.sh --name
    need device-tree-compiler has_one_of dtc
    need pkg-config has_one_of pkg-config
    for library in $(sh tools/scripts/libraries.sh --missing); do
        missing="$missing lib${library#lib}-dev"
    done
    missing=$(echo "$missing" | sed 's/libzlib/zlib1g/')
    if has_one_of apt-get; then
        need libc6-dev-riscv64-cross test -f "$glibc_headers/stdlib.h"
    fi
    [ -n "$purpose" ] || return 0
    need 'clang lld wasi-libc libclang-rt-dev-wasm32' links stdio.h clang --target=wasm32-wasi
    [ "$purpose" = --dev ] || return 0
    for tool in bats clang-format clang-tidy expect git jq npm patch shellcheck zip; do
        need "$tool" has_one_of "$tool"
    done
    need gettext has_one_of xgettext
    need libarchive-tools has_one_of bsdtar
    need llvm has_one_of llvm-objcopy
    need nodejs has_one_of node
    need perl has_one_of prove
    need libcmocka-dev links stdio.h "${CC:-cc}" -lcmocka
    need libfdt-dev links libfdt.h "${CC:-cc}"
    need libclang-rt-dev has_the_fuzzer
    # Ubuntu has no such packages. The tests of a browser that is not there are skipped.
    ! apt_offers chromium || need chromium has_one_of chromium
    ! apt_offers firefox-esr || need firefox-esr has_one_of firefox-esr
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif has_one_of sudo; then
        sudo "$@"
    else
        echo "pmmlab: there is no sudo here; as root, run: apt-get update && apt-get install$missing" >&2
        exit 1
    fi
}

install() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

# apt installs nothing if it lacks one of the packages, so then each is tried alone.
install_what_is_missing() {
    as_root apt-get update || true # the lists that are there may do
    apt_offers qemu-system-riscv && qemu_package=qemu-system-riscv
    find_missing
    # shellcheck disable=SC2086 # one word a package
    install $missing || for package in $missing; do
        install "$package" || true
    done
    find_missing
}

glibc_headers=${PMMLAB_LIBC_HEADERS:-/usr/riscv64-linux-gnu/include}
qemu_package=qemu-system-misc # before Debian 13
find_missing
if [ -n "$missing" ] && has_one_of apt-get; then
    install_what_is_missing
    [ -z "$missing" ] || { echo "pmmlab: still missing after apt-get install:$missing" >&2 && exit 1; }
elif [ -n "$missing" ]; then
    cat >&2 <<END
pmmlab: this script installs only with apt. Missing, by their Debian names:$missing
  Fedora: dnf install make gcc gcc-riscv64-linux-gnu gdb qemu-system-riscv dtc pkgconf-pkg-config \\
              zlib-devel jansson-devel libarchive-devel libcsv-devel utf8proc-devel
  Arch:   pacman -S make gcc riscv64-elf-gcc riscv64-elf-gdb riscv64-linux-gnu-glibc qemu-system-riscv dtc \\
              pkgconf zlib jansson libarchive libutf8proc; and libcsv, from the AUR
  macOS:  xcode-select --install; brew install riscv64-elf-gcc riscv64-elf-gdb qemu dtc pkgconf \\
              jansson libarchive libcsv utf8proc
make qemu needs only make, the cross compiler and QEMU. The playground also needs clang, lld and wasi-libc.
END
    exit 1
fi
if [ "$purpose" = --dev ]; then
    npm ls >/dev/null 2>&1 || npm ci --no-audit --no-fund
    has_one_of chromium chromium-browser google-chrome || echo "pmmlab: there is no Chromium, so make test skips its tests"
    has_one_of firefox-esr firefox || echo "pmmlab: there is no Firefox, so make test skips its tests"
fi
[ -d "$glibc_headers" ] || echo "pmmlab: glibc's headers for RISC-V are not here, so a malloc for Linux cannot be graded"
echo "pmmlab: everything is installed"
