/* Joins the server to this tree's boot. pmmlab passes `lab=ADDRESS` and perhaps `skip_checks=1`. */
#include "boot.h"
#include "managers.h"
#include "ram.h"
#include "server.h"

static const struct pmm_manager *manager_called(const char *name) {
    init_pmm_manager();
    return find_manager(name) ? find_manager(name)->manager : pmm_manager;
}

static struct mailbox *mailbox;

static void serve(void) {
    if (mailbox)
        lab_serve(mailbox, manager_called, false);
}

/* Then no manager has run before, so one that is broken cannot stop the others' jobs. */
static void serve_at_once_if_asked(void) {
    mailbox = reserve_mailbox();
    if (boot_flag("skip_checks")) {
        ram_init(largest_index_size);
        serve();
    }
}

BEFORE_PMM(serve_at_once_if_asked);
AT_BOOT(serve);
