#!/bin/sh
# For make install. Usage: install.sh TREE. share/pmmlab keeps the source tree's layout, which is how pmmlab finds things.
set -eu
umask 022 # whoever installs it, everyone must be able to use it
prefix=${PREFIX:?}
case $prefix in \~ | \~/*) prefix=$HOME${prefix#\~} ;; esac # the shell leaves PREFIX=~/x as it is
target=${DESTDIR:-}$prefix
share=$target/share/pmmlab
if ! mkdir -p "$target/bin" "$share" || [ ! -w "$share" ]; then
    echo "pmmlab: cannot write to $target; use sudo, or make install PREFIX=~/.local" >&2
    exit 2
fi
tree=$1
set --
for extra in build/wasm/engine.wasm build/contention/count; do
    [ ! -f "$tree/$extra" ] || set -- "$@" "$extra"
done
tar cf - -C "$tree" "$@" build/kernels/server build/kernels/cached-server build/kit tools/traces tools/web tools/rubric.txt tools/scripts/qemu.sh LICENSE | (cd "$share" && tar xof -)
chmod -R a+rX "$share"
install -m 755 "$tree/bin/pmmlab" "$target/bin/pmmlab"
echo "installed $target/bin/pmmlab"
