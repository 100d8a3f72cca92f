/* Traps run on a stack of their own, kept in sscratch, so that an overflow can be reported. */
#define SAVED 1,5,6,7,10,11,12,13,14,15,16,17,28,29,30,31 /* what a C function may clobber */

    .text
    .globl trap_entry
    .balign 4
trap_entry:
    csrrw sp, sscratch, sp
    addi sp, sp, -256
    .irp n, SAVED
    sd x\n, \n*8(sp)
    .endr
    addi t0, sp, 256
    csrrw a0, sscratch, t0      /* ready for the next trap, since trap() may never return */
    sd a0, 16(sp)
    mv a1, ra
    call trap                   /* (sp, ra) of the interrupted code */
    .irp n, SAVED
    ld x\n, \n*8(sp)
    .endr
    ld sp, 16(sp)
    sret
