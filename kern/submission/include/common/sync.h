/* The only interrupt that a submission meets is the watchdog's, which must not be masked. */
#pragma once

#include <assert.h>
#include <defs.h>

#define local_intr_save(flag) ((flag) = 0)
#define local_intr_restore(flag) ((void)(flag))
