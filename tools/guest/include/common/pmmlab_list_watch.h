/* What list.h tells the kernel around a submission. It needs no other header, so suits
 * any dialect. */
#pragma once

enum pmmlab_list_call {
    PMMLAB_LIST_ADD,
    PMMLAB_LIST_ADD_AFTER,
    PMMLAB_LIST_ADD_BEFORE,
    PMMLAB_LIST_DEL,
    PMMLAB_LIST_DEL_INIT,
};

/* Returns 0 if the call is a misuse that is to be left out. */
int pmmlab_before_list_call(enum pmmlab_list_call call, void *at, void *node, const char *file,
                            int line);
void pmmlab_after_list_call(void);
