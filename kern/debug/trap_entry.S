/*
 * Saves the registers as a struct trapframe, calls trap(), and loads them again. Traps run on a stack
 * of their own, so that an overflow can be reported. sscratch holds its top, or 0 while it is in use.
 */
#define REGISTERS 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
#define SP (2 * 8)
#define STATUS (32 * 8)
#define EPC (33 * 8)
#define BADVADDR (34 * 8)
#define CAUSE (35 * 8)
#define FRAME_SIZE (36 * 8)

    .text
    .globl trap_entry
    .balign 4
trap_entry:
    csrrw sp, sscratch, sp
    bnez sp, 1f
    csrr sp, sscratch           /* a trap inside a handler goes on below it */
1:  addi sp, sp, -FRAME_SIZE
    sd zero, 0(sp)
    .irp n, REGISTERS
    sd x\n, \n*8(sp)
    .endr
    csrrw t0, sscratch, zero
    sd t0, SP(sp)
    addi s0, sp, FRAME_SIZE     /* s0: what sscratch held, for the way out */
    bne s0, t0, 2f
    li s0, 0
2:  csrr t0, sstatus
    sd t0, STATUS(sp)
    csrr t0, sepc
    sd t0, EPC(sp)
    csrr t0, stval
    sd t0, BADVADDR(sp)
    csrr t0, scause
    sd t0, CAUSE(sp)

    mv a0, sp
    call trap

    sc.d zero, zero, (sp)       /* ends the interrupted code's reservation, which sret need not do */
    csrw sscratch, s0
    ld t0, STATUS(sp)
    csrw sstatus, t0
    ld t0, EPC(sp)
    csrw sepc, t0
    .irp n, REGISTERS
    ld x\n, \n*8(sp)
    .endr
    ld sp, SP(sp)
    sret
