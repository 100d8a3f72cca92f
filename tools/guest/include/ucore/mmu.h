/* Pages and Sv39 entries, under ucore's names. */
#pragma once

#include <defs.h>

#define PGSHIFT 12
#define PGSIZE 4096
#define PPN(address) ((uintptr_t)(address) >> PGSHIFT)

#define SV39_NENTRY 512
#define SV39_PGSHIFT PGSHIFT
#define SV39_PGSIZE PGSIZE
#define SV39_PTSHIFT 21
#define SV39_PTSIZE (SV39_NENTRY * PGSIZE)
#define SV39_PTE_PPN_SHIFT 10
#define SV39_PT0 0
#define SV39_PT1 1
#define SV39_PT2 2
#define SV39_VPN0SHIFT 12
#define SV39_VPN1SHIFT 21
#define SV39_VPN2SHIFT 30

#define SV39_VPN(address, level) (PPN(address) >> 9 * (level) & (SV39_NENTRY - 1))
#define SV39_VPN0(address) SV39_VPN(address, 0)
#define SV39_VPN1(address) SV39_VPN(address, 1)
#define SV39_VPN2(address) SV39_VPN(address, 2)
#define SV39_PGADDR(top, middle, bottom, offset)                                                   \
    ((((uintptr_t)(top) << 9 | (middle)) << 9 | (bottom)) << PGSHIFT | (offset))
#define SV39_PTE_ADDR(pte) ((uintptr_t)(pte) >> SV39_PTE_PPN_SHIFT << PGSHIFT)

#define PTE_V 0x1
#define PTE_R 0x2
#define PTE_W 0x4
#define PTE_X 0x8
#define PTE_U 0x10
#define PTE_G 0x20
#define PTE_A 0x40
#define PTE_D 0x80
#define PTE_SOFT 0x300

#define PAGE_TABLE_DIR PTE_V
#define READ_ONLY (PTE_V | PTE_R)
#define READ_WRITE (READ_ONLY | PTE_W)
#define EXEC_ONLY (PTE_V | PTE_X)
#define READ_EXEC (READ_ONLY | PTE_X)
#define READ_WRITE_EXEC (READ_WRITE | PTE_X)
#define PTE_USER (READ_WRITE_EXEC | PTE_U)
