/* A small setjmp and longjmp for catch_panic(). */
    .text
    .globl call_recoverably, recover

call_recoverably:               /* (action, argument, &saved_sp) */
    addi sp, sp, -112
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11
    sd s\n, \n*8(sp)
    .endr
    sd ra, 96(sp)
    sd sp, 0(a2)
    mv t0, a0
    mv a0, a1
    jalr t0
    li a0, 0
    j 1f

recover:                        /* (saved_sp) */
    mv sp, a0
    li a0, 1
1:
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11
    ld s\n, \n*8(sp)
    .endr
    ld ra, 96(sp)
    addi sp, sp, 112
    ret
