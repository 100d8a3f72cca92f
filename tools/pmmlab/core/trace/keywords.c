/* Finds a line's keyword, even after the ID and with no spaces, as in 作业1申请90KB. */
#include "core/trace/reader.h"

#include <ctype.h>
#include <strings.h>

static const struct {
    const char *usage, *other_words[8];
} keywords[] = {
    [PAGES] = {"pages SIZE", {"memory", "内存"}},
    [HOLES] = {"holes SIZE...", {0}},
    [PARTITIONS] = {"partitions SIZE...", {0}},
    [HOLE] = {"hole FRAME SIZE", {0}},
    [USED] = {"used ID FRAME SIZE", {0}},
    [ROVER] = {"rover FRAME", {0}},
    [MIN_BLOCK] = {"min-block SIZE", {"min_block"}},
    [HEAP] = {"heap NAME", {0}},
    [ALLOC] = {"alloc ID SIZE",
               {"request", "requests", "allocate", "申请", "分配", "请求", "要求", "需要"}},
    [FREE] = {"free ID [OFFSET COUNT]", {"release", "releases", "释放", "回收", "完成"}},
    [RETRY] = {"retry ID", {0}},
    [KMALLOC] = {"kmalloc ID BYTES", {0}},
    [KFREE] = {"kfree ID", {0}},
    [COMPACT] = {"compact", {0}},
};

enum { CHINESE_KEYWORD_BYTES = 6 };

const char *usage_of(enum keyword keyword) {
    return keywords[keyword].usage;
}

static enum keyword keyword_called(const char *word, size_t length) {
    for (enum keyword keyword = PAGES; keyword <= COMPACT && length; keyword++)
        if (strncasecmp(word, usage_of(keyword), length) == 0 &&
            strchr(" ", usage_of(keyword)[length]))
            return keyword;
    for (enum keyword keyword = PAGES; keyword <= COMPACT; keyword++) {
        for (size_t i = 0; i < LENGTH(keywords[0].other_words); i++) {
            const char *other = keywords[keyword].other_words[i];
            if (other && strlen(other) == length && strncasecmp(word, other, length) == 0)
                return keyword;
        }
    }
    return UNKNOWN_KEYWORD;
}

/* NULL if there is none. 内存 and 请求 may be part of an ID, so any other verb counts first. */
static const char *find_chinese_keyword(const char *line) {
    const char *memory = NULL, *request = NULL;
    for (const char *at = line; *at && *at != '#'; at++) {
        bool may_be_one = (unsigned char)*at >= 0xe0 &&
                          strnlen(at, CHINESE_KEYWORD_BYTES) == CHINESE_KEYWORD_BYTES;
        enum keyword keyword =
            may_be_one ? keyword_called(at, CHINESE_KEYWORD_BYTES) : UNKNOWN_KEYWORD;
        if (keyword == ALLOC && starts_with(at, "请求"))
            request = at;
        else if (keyword == ALLOC || keyword == FREE)
            return at;
        memory = keyword == PAGES && !memory ? at : memory;
    }
    return request ? request : memory;
}

/* The length of the word that IDs start with, such as "job"; 0 if it has none. */
static size_t length_of_noun(const char *word) {
    static const char *const nouns[] = {"作业", "进程",     "任务",   "程序",   "线程", "用户",
                                        "请求", "操作系统", "系统",   "内存块", "内存", "块",
                                        "分区", "段",       "对象",   "模块",   "job",  "process",
                                        "task", "program",  "thread", "user",   "block"};
    for (size_t i = 0; i < LENGTH(nouns); i++)
        if (strncasecmp(word, nouns[i], strlen(nouns[i])) == 0)
            return strlen(nouns[i]);
    return 0;
}

/* In a sentence with no spaces, only an ID of a known shape can be told from the words around it: a
 * noun, and then letters, digits or a Chinese numeral. 作业1 and 进程甲 are such, and 作业1再 is
 * not. */
static bool has_the_shape_of_an_id(const char *word, const char *end) {
    for (word += length_of_noun(word); word < end; word++) {
        char character[4] = "";
        if (isascii((unsigned char)*word))
            continue;
        memcpy(character, word, MIN(3, (size_t)(end - word)));
        if (strlen(character) < 3 ||
            !strstr("甲乙丙丁戊己庚辛壬癸一二三四五六七八九十号", character))
            return false;
        word += 2;
    }
    return true;
}

/* Of the words that touch the keyword on either side. */
static bool are_neighbours_known(struct input *input, const char *keyword) {
    const char *before = keyword, *after = keyword + CHINESE_KEYWORD_BYTES,
               *end = after + strcspn(after, " ,;:#\"");
    while (before > input->line && !strchr(" ,;:\"", before[-1]))
        before--;
    bool is_known_before = has_the_shape_of_an_id(before, keyword);
    if (is_known_before && (keyword_called(keyword, CHINESE_KEYWORD_BYTES) != ALLOC ||
                            has_the_shape_of_an_id(after, end)))
        return true;
    return input_fail(input,
                      _("'%.*s' may hold a word that is not understood, so it is not taken for an "
                        "ID. Write an ID as in 作业1 or 进程A, or put a space between it and %.6s"),
                      (int)MIN(is_known_before ? end - after : keyword - before, 60),
                      is_known_before ? after : before, keyword);
}

static void insert_space(char *at) {
    memmove(at + 1, at, strlen(at) + 1);
    *at = ' ';
}

/* A sentence has no spaces between its words, but may have a colon, and a full stop. */
static void part_the_words(char *line, const char *found) {
    if (!found)
        return;
    char *keyword = line + (found - line), *end = line + strcspn(line, "#");
    while (end > keyword && strchr(" .,;!", end[-1]))
        end--;
    *end = '\0';
    for (char *colon; (colon = strchr(line, ':'));)
        *colon = ' ';
    insert_space(keyword + CHINESE_KEYWORD_BYTES);
    insert_space(keyword);
}

/* "Job 1 requests 90K" becomes "requests Job1 90K". */
static enum keyword move_the_verb_first(struct input *input, struct fields *fields) {
    for (size_t place = 1; place <= 2 && place < fields->count; place++) {
        char *verb = fields->word[place], *id = fields->word[0];
        enum keyword keyword = keyword_called(verb, strlen(verb));
        if (keyword != ALLOC && keyword != FREE && keyword != RETRY)
            continue;
        bool is_a_noun = length_of_noun(id) == strlen(id);
        bool takes_a_number =
            !isdigit((unsigned char)id[strlen(id) - 1]) && isdigit((unsigned char)*fields->word[1]);
        if (place == 2 && !is_a_noun && !takes_a_number)
            input_fail(input, _("'%.40s %.40s' is two words, and an ID is one"), id,
                       fields->word[1]);
        if (*id == '(' || id[strlen(id) - 1] == ')')
            input_fail(
                input,
                _("'%.40s' looks like a list's marker. Only numbers, as in (1), are skipped"), id);
        if (place == 2)
            join_with_the_next(fields, 0);
        fields->word[0] = verb;
        fields->word[1] = id;
        fields->comma_before[2] = false;
        return keyword;
    }
    return UNKNOWN_KEYWORD;
}

enum keyword split_statement(struct input *input, struct fields *fields) {
    char *line = input->line;
    const char *start = line + strspn(line, " ,;\"");
    size_t length = strcspn(start, " ,;\"#");
    enum keyword keyword = keyword_called(start, length);
    if (keyword == UNKNOWN_KEYWORD || !isascii((unsigned char)*start)) {
        const char *found = keyword == UNKNOWN_KEYWORD ? find_chinese_keyword(line) : start;
        if (found && !are_neighbours_known(input, found))
            return UNKNOWN_KEYWORD;
        part_the_words(line, found);
    }
    split_fields(line, fields);
    if (fields->count == 0)
        return UNKNOWN_KEYWORD;
    if (strcasecmp(fields->word[0], "requests") == 0 && fields->count > 1 &&
        isdigit((unsigned char)*fields->word[1]))
        return REQUESTS;
    if (keyword == UNKNOWN_KEYWORD)
        keyword = keyword_called(fields->word[0], strlen(fields->word[0]));
    return keyword == UNKNOWN_KEYWORD ? move_the_verb_first(input, fields) : keyword;
}
