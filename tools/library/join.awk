# Joins C files into one. It keeps what the pmmlab_ functions need, and makes the rest static.
# Usage: awk -v manager=SYMBOL -v folders='DIR...' -v skipped='HEADER...' -f join.awk FILE...
#
# An item is one declaration or directive with the comment above it. The files are as clang-format
# leaves them, so an item starts at the margin. What the first file defines replaces ours.

BEGIN {
    split(skipped, list)
    for (i in list) is_read[list[i]] = 1
    for (i = 1; i < ARGC; i++) read_file(ARGV[i], i == 1)
    for (i = 1; i <= items; i++)
        if (names[i] ~ / pmmlab_/ || names[i] == " " manager) keep(i)
    print_items()
    exit
}

function find_header(name,    folder, count, i, line) {
    count = split(folders, folder)
    for (i = 1; i <= count; i++)
        if ((getline line <(folder[i] "/" name)) > 0) {
            close(folder[i] "/" name)
            return folder[i] "/" name
        }
}

function read_file(path, replaces,    name, line, comment, in_comment, item, header) {
    name = path
    sub(/.*\//, "", name)
    if (name in is_read) return
    is_read[name] = 1
    while ((getline line <path) > 0) {
        if (item == "" && (in_comment || line ~ /^\/\*/)) {
            comment = comment line "\n"
            in_comment = line !~ /\*\//
            if (!in_comment && !(path in opening)) { opening[path] = comment; comment = "" }
        } else if (item == "" && line ~ /^#include/) {
            header = line
            sub(/^#include *["<]([^">]*\/)?/, "", header)
            sub(/[">].*/, "", header)
            if (!(header in is_read) && find_header(header)) read_file(find_header(header), 0)
        } else if (item == "" && (line == "" || line ~ /^#(pragma once|undef)/)) {
            comment = ""
        } else if (line !~ /^    \.check = /) { # a check needs the whole kernel
            item = item line "\n"
            if (is_complete(item)) { add_item(path, comment, item, replaces); item = comment = "" }
        }
    }
    close(path)
}

# Without comments and strings.
function code_of(text) {
    gsub(/\/\*([^*]|\*+[^*\/])*\*+\/|"([^"\\]|\\.)*"|'([^'\\]|\\.)'/, " ", text)
    return text
}

function is_complete(item,    code) {
    if (item ~ /^#/) return item !~ /\\\n$/
    code = code_of(item)
    return code !~ /\/\*/ && gsub(/[{]/, "{", code) == gsub(/[}]/, "}", code) && code ~ /[;}][ \n]*$/
}

# Sets names[n] to what the item declares, and uses[n] to every other name in it.
function scan(n, code,    token, before, depth, in_enum, in_value, is_name) {
    gsub(/__attribute__\(\(([^()]|\([^()]*\))*\)\)/, "", code)
    while (match(code, /[A-Za-z_0-9]+|->|[^ \n]/)) {
        token = substr(code, RSTART, RLENGTH)
        code = substr(code, RSTART + RLENGTH)
        if (token ~ /^[({[]$/) depth++
        if (token ~ /^[])}]$/) depth--
        if (token == "enum") in_enum = code ~ /^[ A-Za-z_]*[{]/
        if (depth == in_enum && (token == "=" || token == ",")) in_value = token == "="
        if (token == "}") in_enum = in_value = 0
        if (token ~ /^[A-Za-z_]/ && before != "." && before != "->") {
            if (before ~ /^(struct|enum|union)$/) token = before "_" token
            if (text[n] ~ /^#/) is_name = before == "define"
            else is_name = depth <= in_enum && !in_value && token != "enum" && code ~ /^[ \n]*[[(=,;{}]/
            is_member = depth > 0 && text[n] ~ /^(typedef )?struct [A-Za-z_]* ?[{]/ && code ~ /^[[,;)]/
            if (is_name) names[n] = names[n] " " token
            else if (!is_member) uses[n] = uses[n] " " token
        }
        before = token
    }
}

function add_item(path, comment, item, replaces,    n, name, i) {
    n = ++items
    file[n] = path; above[n] = comment; text[n] = item
    scan(n, code_of(item))
    if (item ~ /^#/ && item !~ /^#define/) is_kept[n] = 1
    for (i = split(names[n], name); i > 0; i--) {
        if (name[i] in is_replaced && item ~ /^(#|static|typedef|struct [a-z]* [{]|enum)|;\n$/) continue
        if (replaces) is_replaced[name[i]] = 1
        items_of[name[i]] = items_of[name[i]] " " n
        if (item !~ /^extern|\);\n$/ || item ~ / = /) is_defined[name[i]] = 1
    }
}

function keep(n,    name, found, i, j) {
    if (n in is_kept) return
    is_kept[n] = 1
    for (i = split(uses[n] names[n], name); i > 0; i--)
        for (j = split(items_of[name[i]], found); j > 0; j--) keep(found[j])
}

function made_static(n,    name) {
    split(names[n], name)
    if (text[n] ~ /^(#|static|typedef|(struct|enum|union) ([A-Za-z_]* )?[{])/) return text[n]
    if (name[1] ~ /^pmmlab_/ || !(name[1] in is_defined)) return text[n]
    return "static " substr(text[n], text[n] ~ /^extern / ? 8 : 1)
}

function print_items(    n, last, was_short, is_short) {
    for (n = 1; n <= items; n++) {
        if (!(n in is_kept)) continue
        is_short = above[n] text[n] !~ /\n./
        if (!(file[n] in has_opened)) printf "\n/* ======== %s ======== */\n\n%s\n", file[n], opening[file[n]]
        else if (!was_short || !is_short) print ""
        has_opened[file[n]] = 1
        printf "%s%s", above[n], made_static(n)
        was_short = is_short
    }
}
