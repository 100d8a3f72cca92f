/* The one claim that is our own: that buddy_huge keeps regions whole. */
#pragma once

#include <stdio.h>

#include "os/base.h"

/* Runs its workloads, and writes its section of the page. */
void write_regions_claim(FILE *page, struct error *error);
