# Holds every #include to layers.txt. Usage: awk -f check-includes.awk layers.txt FILE...

function layer_of(path) {
    while (path != "" && !(path in layer_at))
        sub(/\/?[^\/]*$/, "", path)
    return path == "" ? "" : layer_at[path]
}

# The file that `name` means when `from` includes it, or "" if it is none of ours.
function resolve(name, quoted, from,    path) {
    path = from
    sub(/[^\/]*$/, "", path)
    path = path name
    while (sub(/[^\/.]+\/\.\.\//, "", path)) {
    }
    if (path in is_source)
        return path
    if (("tools/pmmlab/" name) in is_source)
        return "tools/pmmlab/" name
    return (quoted || from !~ /^tools/) && (name in file_called) ? file_called[name] : ""
}

function complain(words) {
    print FILENAME ":" FNR ": " words
    failed = 1
}

BEGIN {
    for (i = 2; i < ARGC; i++) {
        is_source[ARGV[i]] = 1
        name = ARGV[i]
        sub(/.*\//, "", name)
        if (ARGV[i] !~ /^(tools\/guest\/(include|submission)|tools\/pmmlab)\//)
            file_called[name] = ARGV[i]
    }
}

FILENAME == ARGV[1] && NF && $1 !~ /^#/ {
    for (i = 1; i <= NF && $i != ":"; i++)
        layer_at[$i] = $1
    may_include[$1, $1] = 1
    for (i++; i <= NF; i++) {
        if (!($i in is_layer))
            complain($i " must be listed before " $1)
        for (below in is_layer)
            if (($i, below) in may_include)
                may_include[$1, below] = 1
    }
    is_layer[$1] = 1
}

FILENAME != ARGV[1] && /^[ \t]*#[ \t]*include/ && match($0, /["<][^">]+/) {
    header = resolve(substr($0, RSTART + 1, RLENGTH - 1), substr($0, RSTART, 1) == "\"", FILENAME)
    from = layer_of(FILENAME)
    to = layer_of(header)
    if (from != "" && to != "" && !((from, to) in may_include))
        complain("it includes " header ", but " from " is not built on " to "; see tests/layers.txt")
}

END {
    exit failed
}
