# After read.awk: prints the translations as C. gettext writes a macro such as PRIu64 as <PRIu64>.

function as_c(text) {
    gsub(/<PRIu64>/, "\" PRIu64 \"", text)
    gsub(/<PRId64>/, "\" PRId64 \"", text)
    return "\"" text "\""
}

END {
    print "#include <inttypes.h>\n#include \"core/text.h\"\nstruct translation translations[] = {"
    for (i = 1; i <= count; i++)
        if (english[i] != "" && chinese[i] != "") print "{" as_c(english[i]) ", " as_c(chinese[i]) "},"
    print "};\nconst size_t translation_count = sizeof(translations) / sizeof(*translations);"
}
