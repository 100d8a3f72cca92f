/* Pictures that can be embedded in the page. */
#pragma once

#include "defs.h"

/* A greyscale picture, one byte a pixel, as a data: URL. */
char *png_data_url(const uint8_t *pixels, size_t width, size_t height);
