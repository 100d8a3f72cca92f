/* Judging the textbooks' claims. */
#pragma once

#include <jansson.h>

#include "os/base.h"

#include "defs.h"

/* The manual's page, in Markdown. Every verdict on it is computed from the samples. */
char *judge_claims(const json_t *samples, size_t seeds, struct error *error);
