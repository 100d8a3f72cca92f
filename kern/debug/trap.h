#pragma once

enum { FETCH_PAGE_FAULT = 12, LOAD_PAGE_FAULT = 13, STORE_PAGE_FAULT = 15 };

/* Every hart calls this first. From then on a trap is a failure, with its cause, pc and address. */
void trap_init(void);
