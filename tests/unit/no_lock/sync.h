/* Stands in for kern/sync/sync.h, to show that the check fails without the lock. */
#pragma once

#include "../../../kern/sync/sync.h"

#define spin_lock(lock) ((void)(lock))
#define spin_unlock(lock) ((void)(lock))
#define spin_lock_intr_save(lock) ((void)(lock), intr_save())
#define spin_unlock_intr_restore(lock, state) ((void)(lock), intr_restore(state))
