/* ucore's bit operations. A submission runs on one hart, so they need not be atomic. Some releases
 * of ucore lack them, so a file may define its own; ../ucore/pmm.h explains FILE_DEFINES. */
#pragma once

#ifndef FILE_DEFINES_set_bit
void set_bit(int bit, volatile void *bits);
#endif
#ifndef FILE_DEFINES_clear_bit
void clear_bit(int bit, volatile void *bits);
#endif
#ifndef FILE_DEFINES_change_bit
void change_bit(int bit, volatile void *bits);
#endif
#ifndef FILE_DEFINES_test_bit
int test_bit(int bit, volatile void *bits);
#endif
#ifndef FILE_DEFINES_test_and_set_bit
int test_and_set_bit(int bit, volatile void *bits);
#endif
#ifndef FILE_DEFINES_test_and_clear_bit
int test_and_clear_bit(int bit, volatile void *bits);
#endif
