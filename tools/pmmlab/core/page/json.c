/* The few pieces of JSON that the page's data is made of. */
#include "core/page/page.h"

void add_json_string(struct buffer *json, const char *text) {
    buffer_add(json, "\"");
    while (*text) {
        const char *start = text;
        while (*text >= ' ' && *text < 0x7f && *text != '"' && *text != '\\')
            text++;
        buffer_add(json, "%.*s", (int)(text - start), start);
        if (!*(start = text))
            break;
        uint32_t c = utf8_next(&text);
        if (c < 0x80 || c == NOT_UTF8)
            buffer_add(json, "\\u%04x", c == NOT_UTF8 ? 0xfffd : c);
        else
            buffer_add(json, "%.*s", (int)(text - start), start);
    }
    buffer_add(json, "\"");
}

void add_json_comma(struct buffer *json) {
    if (json->length && !strchr("[{", json->string[json->length - 1]))
        buffer_add(json, ",");
}

void add_json_key(struct buffer *json, const char *key) {
    add_json_comma(json);
    buffer_add(json, "\"%s\":", key);
}

void add_json_text(struct buffer *json, const char *key, const char *text) {
    add_json_key(json, key);
    add_json_string(json, text);
}

void add_json_number(struct buffer *json, const char *key, double number) {
    add_json_key(json, key);
    buffer_add(json, "%.10g", number);
}

void add_json_truth(struct buffer *json, const char *key, bool truth) {
    add_json_key(json, key);
    buffer_add(json, truth ? "true" : "false");
}
