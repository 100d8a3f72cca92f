# Follows docs/memory.md at the machine.

# Usage: shown PROMPT PAGE. The lines of the page's transcripts that have this prompt.
shown() {
    awk -v prompt="$1" '/^```/ {on = 0; opens = /text/; next} opens {on = index($0, prompt) == 1; opens = 0} on' "$ROOT/docs/$2"
}

# Usage: holds_in_order PROMPT TEXT. Every other line of the guide is in TEXT, with ... for anything.
holds_in_order() {
    local rest=$2 line piece
    while IFS= read -r line; do
        [[ $line != "$1"* ]] || continue
        while IFS= read -r piece; do
            has "$rest" "$piece"
            rest=${rest#*"$piece"}
        done <<<"${line//.../$'\n'}"
    done < <(shown "$1" memory.md)
}

# Usage: follow_guide TREE. It starts the monitor and the debugger as that tree's copy says.
follow_guide() {
    local monitor debug text
    read -ra monitor < <(grep -o -m1 'make monitor[^`]*' "$1/docs/memory.md")
    read -ra debug < <(grep -o -m1 'make debug[^`]*' "$1/docs/memory.md")
    text=$(shown 'K> ' memory.md | sed -n 's/^K> //p' | "${monitor[@]}" -s -C "$1" | tr -d '\r')
    holds_in_order 'K> ' "$text"

    start_for_gdb "${debug[@]}" -s -C "$1"
    text=$({ shown '(gdb) ' memory.md | sed -n 's/^(gdb) //p' && echo kill; } | make -s -C "$1" gdb 2>&1 | tr -s '\t ' ' ')
    holds_in_order '(gdb) ' "$text"
    [[ $text != *Error* ]]
}
