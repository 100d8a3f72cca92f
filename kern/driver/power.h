/* The end of every boot. */
#pragma once

#include "defs.h"

/* Prints the verdict, and passes it on as QEMU's exit status where the machine can. */
__attribute__((noreturn)) void power_off(bool success);
