/* ucore's bit operations. A submission runs on one hart, so they need not be atomic. */
#pragma once

void set_bit(int bit, volatile void *bits);
void clear_bit(int bit, volatile void *bits);
int test_bit(int bit, volatile void *bits);
