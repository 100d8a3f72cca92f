/* Text and lists: memory for them, translation, and UTF-8. */
#pragma once

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "defs.h"
#include "util.h"

/* ---- language.c ---- */

/*
 * English or Chinese. Write _("A sentence.") around whatever a student reads, and add its
 * translation to tools/po/zh.po. The build compiles that file in, so no locale need be installed.
 */

enum language { ENGLISH, CHINESE };

extern enum language language;

/* The text in the present language. Text that has no translation comes back as it is. */
__attribute__((format_arg(1))) const char *translated(const char *english);
__attribute__((format_arg(1), format_arg(2))) const char *
translated_for_count(const char *one, const char *several, uint64_t count);

/* NOLINTBEGIN(bugprone-reserved-identifier): these are gettext's usual names */
#define _(english) translated(english)
#define P_(one, several, count) translated_for_count(one, several, count)
#define N_(english) english /* for a table; whoever reads the table calls _() */
/* NOLINTEND(bugprone-reserved-identifier) */

struct translation {
    const char *english, *chinese;
};

/* tools/po/compile.awk makes these from zh.po. */
extern struct translation translations[];
extern const size_t translation_count;

/* ---- pool.c ---- */

/*
 * There is one rule for memory: every string and list belongs to the newest pool, which is freed
 * whole. A process is a job and has a pool, so most code frees nothing. A loop over many students
 * opens a pool for each turn. If memory runs out, the program ends with that message.
 */

struct pool *pool_open(void);
void pool_close(struct pool *pool); /* and those that were opened after it */

void *allocate(size_t count, size_t size);   /* zeroed */
void *reallocate(void *memory, size_t size); /* it stays in its pool */
void *duplicate(const void *items, size_t count, size_t size);

/* Moves it to the process's own pool, and returns it. */
void *keep(const void *memory);

/* Frees it early. That is never needed, but for what is large or is made at every step. */
void discard(const void *memory);

/* A list is an array from allocate(), duplicate() or PUSH(). It knows its length. NULL is empty. */
size_t count_in_header(const void *list);
static inline size_t count_of(const void *list) {
    return list ? count_in_header(list) : 0;
}

void keep_first(const void *list, size_t count);
void *with_one_more(void *list, size_t size);

/* The list may move. */
#define PUSH(list, ...)                                                                            \
    ({                                                                                             \
        __typeof__(*(list)) pushed = (__VA_ARGS__);                                                \
        (list) = with_one_more(list, sizeof(__typeof__(pushed)));                                  \
        (void)((list)[count_in_header(list) - 1] = pushed);                                        \
    })
#define COPY(list) duplicate(list, count_of(list), sizeof(*(list)))
#define SORT(list, compare)                                                                        \
    ((list) ? qsort(list, count_of(list), sizeof(*(list)), compare) : (void)0)
#define ARE_EQUAL(a, b)                                                                            \
    (count_of(a) == count_of(b) && (!(a) || !(b) || memcmp(a, b, count_of(a) * sizeof(*(a))) == 0))
#define LAST(list) ((list)[count_of(list) - 1])
#define POP(list) (keep_first(list, count_of(list) - 1), (list)[count_of(list)])

/* `item` points to each in turn. */
#define for_each(item, list)                                                                       \
    for (__typeof__(*(list)) *item = (list), *item##_end = item ? item + count_of(item) : NULL;    \
         item != item##_end; item++)

__attribute__((noreturn)) void out_of_memory(void); /* the program or the page supplies it */

static inline void require_memory(bool obtained) {
    if (!obtained)
        out_of_memory();
}

/* ---- text.c: small helpers for strings, and a string that grows ---- */

#define PRINTF_LIKE(position) __attribute__((format(printf, (position), (position) + 1)))

bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);
size_t count_in(const char *string, const char *part);
PRINTF_LIKE(1) char *format(const char *format, ...);
char *format_list(const char *format, va_list args);

/* "A, B and C". Of a list that is longer than `most` it has the start, and "and 9 more". */
const char *list_in_words(const char *const *items, size_t most);
enum { SHORT_LIST = 7 };

/* It starts as {0}. */
struct buffer {
    char *string;
    size_t length, capacity;
};

PRINTF_LIKE(2) void buffer_add(struct buffer *buffer, const char *format, ...);
void buffer_add_list(struct buffer *buffer, const char *format, va_list args);
void buffer_trim(struct buffer *buffer); /* drops the space after its last sentence */
void buffer_destroy(struct buffer *buffer);

static inline const char *buffer_text(const struct buffer *buffer) {
    return buffer->length ? buffer->string : "";
}

/* ---- unicode.c: reading and writing UTF-8 ---- */

#define NOT_UTF8 UINT32_MAX

/* Reads one character and moves past it; a byte that starts none gives NOT_UTF8. */
uint32_t utf8_next(const char **at);
bool is_utf8(const char *string);
size_t utf8_write(uint32_t character, char bytes[4]);

/* The longest start of the text that has at most `most` bytes, and ends with a whole character. */
size_t utf8_cut(const char *text, size_t most);

/* How many terminal cells a character or a string takes. */
size_t character_width(uint32_t c);
size_t display_width(const char *string);

/* How many bytes of the text go on a line of so many cells. A longer word stays whole. */
size_t length_of_line(const char *text, size_t width);
