/* OpenSBI jumps here with paging off, a0 = the hart's id and a1 = the device tree's address. */
#include "machine.h"
#include "memlayout.h"
#include "mmu.h"

#define GIGAPAGE(pa) (((pa) >> PGSHIFT << PTE_PPN_SHIFT) | PTE_V | PTE_R | PTE_W | PTE_X | PTE_A | PTE_D)

    .section .text.kern_entry, "ax"
    .globl kern_entry
kern_entry:
    .option push
    .option norelax             /* gp is not set yet */

    /* Harts are numbered in order of arrival. The first one boots. */
    lla t0, harts_arrived
    li t1, 1
    amoadd.w tp, t1, (t0)
    lla t0, harts_wanted
    lw t0, 0(t0)
    bgeu tp, t0, park           /* old firmware lets every hart in at once */

    /* Turn on Sv39. The table also maps this code where it is now, or the next fetch would fault. */
    lla t0, boot_page_table
    srli t0, t0, PGSHIFT
    li t1, SATP_SV39
    or t0, t0, t1
    sfence.vma
    csrw satp, t0
    sfence.vma

    /* Move to the addresses at which the kernel was linked. */
    lla t0, 1f
    li t1, KERNEL_IMAGE_OFFSET
    add t0, t0, t1
    jr t0
1:  lla gp, __global_pointer$
    .option pop

    lla sp, boot_stack_top
    li t0, HART_STACK_STRIDE
    mul t0, t0, tp
    add sp, sp, t0
    bnez tp, 2f
    tail kern_init
2:  tail hart_main

park:
    wfi
    j park

/* Enough to read the device tree wherever it lies. kernel_map.c builds the real table. */
    .data
    .balign PGSIZE
boot_page_table:
    .fill 2, 8, 0
    .quad GIGAPAGE(DRAM_BASE)   /* 2: this code, at its physical address */
    .fill 253, 8, 0
    .set gib, 0
    .rept DIRECT_MAP_GIB        /* 256..509: the direct map */
    .quad GIGAPAGE(gib << 30)
    .set gib, gib + 1
    .endr
    .quad 0
    .quad GIGAPAGE(DRAM_BASE)   /* 511: the kernel's image */
