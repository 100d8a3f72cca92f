/* tiny_kernel.c starts at the first byte of RAM. */
SECTIONS {
    . = 0x80000000;
    .text : { *(.text.start) *(.text*) }
    .rodata : { *(.rodata*) }
    . = ALIGN(4096);
    __global_pointer$ = . + 0x800;
    .data : { *(.srodata* .sdata* .sbss* .data* .bss*) }
    end = .;
}
