/* Every part starts on a page, so that each can have its own permissions. */
OUTPUT_ARCH(riscv)
ENTRY(kern_entry_physical)

BOOT_STACK_SIZE = DEFINED(SUBMISSION_STACK_SIZE) ? SUBMISSION_STACK_SIZE : 64K;
kern_entry_physical = 0x80200000;

PHDRS {
    text PT_LOAD FLAGS(5);
    rodata PT_LOAD FLAGS(4);
    data PT_LOAD FLAGS(6);
}

SECTIONS {
    . = 0xFFFFFFFFC0200000;
    .text : AT(0x80200000) {
        text_start = .;
        KEEP(*(.text.kern_entry))
        *(.text .text.*)
    } :text

    . = ALIGN(4K);
    .rodata : {
        rodata_start = .;
        before_pmm_start = .;
        KEEP(*(.before_pmm))
        at_boot_start = .;
        KEEP(*(.at_boot))
        at_boot_end = .;
        constructors_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array))
        constructors_end = .;

        EXCLUDE_FILE(*bits.c.o) *(.rodata .rodata.* .srodata)
        . = ALIGN(4K);
    } :rodata

    /* The stacks come right after the constants, so that even a frame which leaps over the guard
     * page faults. Each further hart has a guard page and 16K; see machine.h. */
    .stacks : {
        stacks_start = .;
        QUAD(0)
        . += 4K - 8 + BOOT_STACK_SIZE;
        boot_stack_top = .;
        . += 7 * 20K;
    } :data

    .data : {
        /* A student's variables stay together, so that the grader can restore them. */
        submission_data_start = .;
        *submission.o(.data .data.* .sdata .sdata.*)
        . = ALIGN(8);
        submission_data_end = .;
        *(.data .data.* .got .got.*)
    } :data

    /* One instruction reaches whatever lies within 2K of gp. The linker only makes use of that in a
     * section that holds nothing with a large alignment. */
    .small : ALIGN(16) {
        __global_pointer$ = . + 0x7c0;
        QUAD(0) /* or the linker takes it for uninitialised */
        . += 64; /* a cache line on each side */
        *(.sdata.read_mostly)
        . += 64;
        EXCLUDE_FILE(*submission.o) *(.sdata .sdata.* .sbss .sbss.*)
        *bits.c.o(.rodata .rodata.*) *(.srodata.*) /* the bit scans' tables and multiplier */
    } :data

    .bss : ALIGN(8) {
        bss_start = .;
        submission_bss_start = .;
        *submission.o(.sbss .sbss.* .bss .bss.* COMMON)
        submission_bss_end = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(8);
        submission_data_copy = .;
        . += submission_data_end - submission_data_start;
        . = ALIGN(4K);
        kernel_end = .;
    } :data

    /DISCARD/ : { *(.eh_frame .eh_frame_hdr .note.* .fini_array .fini_array.*) }
}

ASSERT(kernel_end - text_start < 60M, "the image and its variables exceed the limit of 60 MiB")
