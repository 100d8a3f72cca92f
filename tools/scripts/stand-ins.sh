#!/bin/sh
# The host tool and the kit are each made from a part of the kernel. A file in that part may use a
# name from the rest, as a pmm.c that calls swap_out() does. This prints C that defines each such
# name: a variable is zeros, and a function says that it is missing.
# Usage: nm -g OBJECT... | stand-ins.sh KERNEL_NAMES [COMPILER...]. What that compiler can link is left to it.
set -eu
names=$1
shift
echo 'void panic_at(const char *file, int line, const char *format, ...);'
# On macOS, nm shows an underscore before each name.
awk 'NR == FNR { kind[$NF] = $(NF - 1); size[$NF] = NF > 3 ? $(NF - 2) : 1; next }
     NF > 1 { name = $NF in kind ? $NF : substr($NF, 2); if ($(NF - 1) == "U") used[name]; else defined[name] }
     END { for (name in used) if (name in kind && !(name in defined)) print name, kind[name], size[name] }' "$names" - |
    sort | while read -r name kind size; do
    if [ $# -gt 0 ] && echo "char $name(); int main(void) { return $name(); }" | "$@" -w -fno-builtin -x c - -o /dev/null 2>/dev/null; then
        continue
    elif [ "$kind" = T ] || [ "$kind" = W ]; then
        echo "__attribute__((weak)) void $name(void) { panic_at(\"pmmlab\", 0, \"$name() exists only in this tree's own kernel\"); }"
    else
        echo "__attribute__((weak, aligned(16))) char ${name}[0x$size] = {0};"
    fi
done
