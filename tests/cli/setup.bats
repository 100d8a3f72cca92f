# tools/setup.sh, on a system whose installer is a stand-in.
load helpers

# Usage: system_without PROGRAM... Everything else on this computer is on its PATH.
system_without() {
    mkdir system delivered
    for folder in /usr/bin "$(dirname "$(command -v node)")"; do cp -sn "$folder"/* system 2>/dev/null || true; done
    (cd system && rm -f apt-get apt-cache sudo "$@")
    printf '#!/bin/sh\nexec "$@"\n' >system/sudo
    chmod +x system/sudo
}

# Usage: apt_with PACKAGE=PROGRAM... It speaks Chinese, and knows only these packages.
apt_with() {
    printf '%s\n' "$@" >packages
    cat >system/apt-cache <<'END'
#!/bin/sh
[ "${LC_ALL:-}" = C ] && word='Candidate: ' || word='候选：'
grep -q "^$2=" "$HERE/packages" && echo "  ${word}1.0"
END
    cat >system/apt-get <<'END'
#!/bin/sh
[ "$1" = install ] || exit 0
shift 3
for package; do grep -q "^$package=" "$HERE/packages" || exit 100; done
for package; do sed -n "s/^$package=\(.\)/\1/p" "$HERE/packages" | xargs -r -I {} ln -sf /usr/bin/{} "$HERE/delivered"; done
END
    chmod +x system/apt-*
}

set_up() {
    HERE=$PWD PATH=$PWD/system:$PWD/delivered LANG=zh_CN.UTF-8 "$ROOT/tools/setup.sh" "$@"
}

@test "it finds QEMU's new package in any language" {
    system_without qemu-system-riscv64
    apt_with qemu-system-misc= opensbi= qemu-system-riscv=qemu-system-riscv64
    run -0 set_up
    same "$(ls delivered)" qemu-system-riscv64
}

@test "an installer that does not deliver is found out, by name" {
    system_without qemu-system-riscv64 dtc
    apt_with qemu-system-misc= opensbi= device-tree-compiler=dtc
    run -1 set_up
    same "${lines[-1]}" 'pmmlab: still missing after apt-get install: qemu-system-misc opensbi'
}

@test "a cross compiler that is there but does not work is missing" {
    system_without riscv64-unknown-elf-gcc riscv64-linux-gnu-gcc
    ln -s /usr/bin/false system/riscv64-unknown-elf-gcc
    apt_with gcc-riscv64-unknown-elf=
    run -1 set_up
    said 'still missing after apt-get install: gcc-riscv64-unknown-elf'
}

@test "one package that the system lacks does not stop the rest" {
    system_without dtc zip jq
    apt_with device-tree-compiler=dtc jq=jq
    run -1 set_up --dev
    same "$(echo delivered/*) ${lines[-1]}" 'delivered/dtc delivered/jq pmmlab: still missing after apt-get install: zip'
}

@test "where there is no browser to install, the rest is still set up" {
    system_without chromium firefox firefox-esr jq
    apt_with jq=jq
    run -0 set_up --playground
    run -0 set_up --dev
    said 'no Chromium' 'no Firefox'
    same "$(ls delivered)" jq
}

@test "without apt, the hint for each system names every library" {
    system_without dtc
    run -1 set_up
    for library in $(CC=false sh "$ROOT/tools/scripts/libraries.sh" --missing | grep -v zlib); do
        same "$library $(grep -c -- "$library" <<<"$output")" "$library 3"
    done
}

@test "a library that pkg-config does not know is found in Homebrew, and the others keep their flags" {
    mkdir -p brew/opt/libcsv/include known
    printf 'Name: j\nDescription: j\nVersion: 1\nCflags: -I/j\nLibs: -ljay\n' >known/jansson.pc
    export HOMEBREW_PREFIX=brew PKG_CONFIG_LIBDIR=known
    same "$(sh "$ROOT/tools/scripts/libraries.sh" --cflags | xargs)" '-I/j -Ibrew/opt/libcsv/include'
    same "$(sh "$ROOT/tools/scripts/libraries.sh" --libs | xargs)" '-ljay -larchive -Lbrew/opt/libcsv/lib -lcsv -lutf8proc -lz'
}
