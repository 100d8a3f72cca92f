#!/bin/sh
# Finds the libraries of the host tool, each on its own.
# Usage: libraries.sh --cflags | --libs [--static] | --missing
set -u

# Usage: flags_of NAME LIBRARY OPTION... Homebrew's folders are not searched by compilers, and some
# of its libraries are unknown to pkg-config.
flags_of() {
    name=$1 library=$2
    shift 2
    "${PKG_CONFIG:-pkg-config}" "$@" "lib${name#lib}" 2>/dev/null && return
    "${PKG_CONFIG:-pkg-config}" "$@" "$name" 2>/dev/null && return
    for brew in ${HOMEBREW_PREFIX:-/opt/homebrew /usr/local}; do
        [ -d "$brew/opt/$name/include" ] || continue
        if [ "$1" = --cflags ]; then echo "-I$brew/opt/$name/include"; else echo "-L$brew/opt/$name/lib"; fi
    done
    [ "$1" = --cflags ] || echo "-l$library"
}

while read -r name header library; do
    if [ "$1" != --missing ]; then
        flags_of "$name" "$library" "$@"
        continue
    fi
    # shellcheck disable=SC2046,SC2086 # the flags are separate words
    printf '#include <%s>\nint main(void) {}\n' "$header" |
        ${CC:-cc} ${CPPFLAGS:-} $(flags_of "$name" "$library" --cflags) -x c - -o /dev/null \
            ${LDFLAGS:-} $(flags_of "$name" "$library" --libs) 2>/dev/null || echo "$name"
done <<'END'
jansson    jansson.h  jansson
libarchive archive.h  archive
libcsv     csv.h      csv
utf8proc   utf8proc.h utf8proc
zlib       zlib.h     z
END
