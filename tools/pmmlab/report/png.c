/* Writes a PNG's chunks, and encodes them in base 64. */
#include "report/png.h"

#include <arpa/inet.h>
#include <zlib.h>

#include "os/base.h"

static void write_number(FILE *file, size_t number) {
    fwrite(&(uint32_t){htonl((uint32_t)number)}, sizeof(uint32_t), 1, file);
}

static void write_chunk(FILE *file, const char *type, const void *data, size_t size) {
    write_number(file, size);
    fputs(type, file);
    fwrite(data, 1, size, file);
    write_number(file, crc32(crc32(0, (const Bytef *)type, 4), data, (uInt)size));
}

static char *base64_url(const uint8_t *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    struct text url;
    fputs("data:image/png;base64,", text_open(&url));
    for (size_t i = 0; i < size; i += 3) {
        uint32_t group = 0;
        for (size_t j = i; j < i + 3; j++)
            group = group << 8 | (j < size ? bytes[j] : 0);
        for (size_t j = 0; j < 4; j++)
            fputc(i + j <= size ? digits[group >> (18 - 6 * j) & 63] : '=', url.file);
    }
    return text_close(&url);
}

char *png_data_url(const uint8_t *pixels, size_t width, size_t height) {
    uint8_t *rows = allocate(height, width + 1); /* each starts with a 0: no filter */
    for (size_t row = 0; row < height; row++)
        memcpy(rows + row * (width + 1) + 1, pixels + row * width, width);
    uLongf size = compressBound(height * (width + 1));
    uint8_t *packed = allocate(size, 1);
    if (compress(packed, &size, rows, height * (width + 1)) != Z_OK)
        die("out of memory");

    enum { HEADER_BYTES = 13 };
    const struct {
        uint32_t width, height;
        uint8_t depth, colour_type, compression, filter, interlace;
    } header = {htonl((uint32_t)width), htonl((uint32_t)height), 8, 0, 0, 0, 0};
    struct text png;
    fputs("\x89PNG\r\n\x1a\n", text_open(&png));
    write_chunk(png.file, "IHDR", &header, HEADER_BYTES);
    write_chunk(png.file, "IDAT", packed, size);
    write_chunk(png.file, "IEND", "", 0);
    text_close(&png);
    char *url = base64_url((const uint8_t *)png.string, png.length);
    free(png.string);
    free(packed);
    free(rows);
    return url;
}
