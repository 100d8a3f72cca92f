/* Pages and Sv39 page-table entries, as the RISC-V privileged specification defines them. */
#pragma once

#define PGSHIFT 12
#define PGSIZE 4096

#define PTE_V 0x01 /* valid */
#define PTE_R 0x02 /* an entry with any of R, W, X is a leaf; one with none points to a table */
#define PTE_W 0x04
#define PTE_X 0x08
#define PTE_U 0x10 /* user mode may use it */
#define PTE_G 0x20 /* the same in every address space */
#define PTE_A 0x40 /* accessed */
#define PTE_D 0x80 /* dirty */
#define PTE_PPN_SHIFT 10

#define PTES_PER_TABLE 512
#define SATP_SV39 0x8000000000000000
#define SATP_FRAME_MASK 0xfffffffffff /* the root table's frame number */

#define PPN(address) ((uintptr_t)(address) >> PGSHIFT)
