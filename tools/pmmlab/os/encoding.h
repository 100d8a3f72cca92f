/* Text in the encodings that students' editors write. */
#pragma once

#include "defs.h"

/* A UTF-8 copy of text in UTF-8, UTF-16 or GBK, with "\n" ending each line. Other bytes
 * are kept. */
char *decode_text(const char *bytes, size_t size);

bool is_utf8(const char *string);

/* A printable UTF-8 copy of a file's name, which may be in GBK. */
char *decode_name(const char *name, bool may_be_gbk);
