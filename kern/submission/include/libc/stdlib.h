/* The file defines these itself, but may call one before its definition. */
#include <pmmlab_libc.h>

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *object, size_t size);
void free(void *object);
