# The host tool, and the kit with which it builds a kernel around a student's manager.

# -iquote lets "stdio.h" mean the kernel's and <stdio.h> the host's.
HOST_INCLUDES := $(addprefix -iquote ,tools/host tools/pmmlab libs kern/arch kern/arch/host \
	$(MM_FOLDERS) kern/sync tools/guest/lab kern/check kern/monitor) -idirafter build/include
# A manager in ucore's style asks for the kernel's with <>.
manager_includes = $(if $(filter kern/mm/%,$(1)),$(addprefix -I,libs kern/arch kern/arch/host $(MM_FOLDERS) kern/sync))
HOST_CFLAGS = -std=gnu11 -g -fno-strict-aliasing -D_GNU_SOURCE -DREPORT_EVENTS=1 -DPMMLAB_VERSION=\"$(VERSION)\" $(WARNINGS) \
	$(HOST_INCLUDES) $(LIBRARY_CFLAGS) $(CPPFLAGS)
CFLAGS ?= -O2

LIBRARY_CFLAGS := $(shell sh tools/scripts/libraries.sh --cflags)
HOST_LIBS = $(shell sh tools/scripts/libraries.sh --libs $(if $(filter -static,$(LDFLAGS)),--static)) \
	-lm $(if $(filter Darwin,$(shell uname)),-liconv)

PORTABLE_SOURCES := $(filter-out libs/string.c libs/printfmt.c kern/mm/vm/kernel_map.c $(EXERCISE_FILE), \
	$(wildcard libs/*.c kern/sync/*.c kern/monitor/drain.c tools/guest/lab/listener.c tools/guest/lab/byte_allocator.c kern/mm/*pmm.c \
	$(patsubst %,kern/mm/%/*.c,more frames contract heap vm) tools/host/*.c))
LAB_SOURCES := $(filter-out $(PORTABLE_SOURCES),$(wildcard tools/guest/lab/*.c))
PMMLAB_SOURCES := $(PORTABLE_SOURCES) $(LAB_SOURCES) build/translations.c \
	$(wildcard tools/pmmlab/*.c tools/pmmlab/*/*.c tools/pmmlab/*/*/*.c)

build/translations.c: tools/po/zh.po tools/po/read.awk tools/po/compile.awk
	@mkdir -p $(@D) && LC_ALL=C awk -f tools/po/read.awk -f tools/po/compile.awk $< >$(DRAFT) && $(FINISH)

build/host-libraries:
	@mkdir -p $(@D) && missing=$$(CC='$(CC)' sh tools/scripts/libraries.sh --missing) && [ -z "$$missing" ] || \
		{ echo "pmmlab: the host tool needs a C compiler with" $$missing "here: run tools/setup.sh" >&2; exit 1; }
	@touch $@

build/host/%.o: %.c build/flags | build/host-libraries $(PREPARED)
	@mkdir -p $(@D) && echo "  HOSTCC  $<"
	@$(CC) $(HOST_CFLAGS) $(call manager_includes,$<) $(CFLAGS) $(TO_OBJECT)

# A file that you add to kern/mm may be part of a manager, or may be for the kernel alone, like a
# vmm.c. So it is left out if it does not compile here, and linked only if a manager needs it.
ADDED_SOURCES := $(filter-out $(PORTABLE_SOURCES) kern/mm/vm/% $(EXERCISE_FILE),$(wildcard kern/mm/*.c kern/mm/*/*.c))
ADDED_LIBRARY := $(if $(ADDED_SOURCES),build/host/added.a)

build/host/added/%.o: %.c build/flags | $(PREPARED)
	@mkdir -p $(@D) && $(CC) $(HOST_CFLAGS) $(call manager_includes,$<) $(CFLAGS) -MMD -MP -c $< -o $@ 2>$@.log || \
		{ echo "  SKIP    $< is for the kernel alone ($@.log says why)" && $(CC) -x c -c /dev/null -o $@; }

build/host/added.a: $(ADDED_SOURCES:%.c=build/host/added/%.o)
	@rm -f $@ && $(AR) qcs $@ $^

# Whoever asks for the tool gets what it loads, too.
bin/pmmlab: $(PMMLAB_SOURCES:%.c=build/host/%.o) $(ADDED_LIBRARY) | build/kit/kernel.o $(if $(EXERCISE_FILE),,bin/kernel)
	@mkdir -p $(@D) && echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(HOST_LIBS) $(TO_TARGET)

# No manager or heap goes into the kit, and nothing that one could be built from.
KIT_SOURCES := $(filter-out %/lab/byte_allocator.c %/lab/descriptors.c,$(wildcard $(patsubst %,kern/%/*.[cS],driver debug sync mm/contract) tools/guest/*/*.c)) \
	$(filter-out %/our_kernel.c %/heaps.c %/megapages.c,$(wildcard kern/monitor/*.c)) \
	kern/init/entry.S kern/init/boot.c $(addprefix libs/,bits.c list_sort.c printfmt.c string.c words.c) \
	$(addprefix kern/mm/frames/,arena.c ledger.c memmap.c ram.c referenced.c) $(addprefix kern/mm/vm/,compact.c kernel_map.c references.c sv39.c tables_lock.c)

# A submission is compiled in ucore's dialect or in this tree's. A file that began as one of our
# classic managers needs the extra headers, unless it has its own of those names. promises.h has
# every name that a submission gets from us even if its own work defines it too. Glibc's headers ask
# for a stubs-lp64.h, which only a build of it without floating point has.
KIT_HEADERS := $(wildcard tools/guest/include/*/*.h) tools/guest/known_sound.c libs/stdint.h
OUR_HEADERS := $(addprefix libs/,assert.h defs.h list.h stdio.h string.h) kern/driver/sbi.h \
	$(addprefix kern/mm/,memlayout.h mmu.h pmm.h)
EXTRA_HEADERS := kern/mm/heap/heap.h libs/bits.h libs/util.h kern/arch/events.h kern/mm/contract/contract.h

build/kit/kernel.o: $(call kernel_objects,$(KIT_SOURCES)) $(KIT_HEADERS) $(OUR_HEADERS) $(EXTRA_HEADERS) \
		tools/kernel.ld $(TOOLCHAIN_FILE)
	@echo "  LD      $@" && mkdir -p $(addprefix $(@D)/include/,common ucore pmmlab extra libc/gnu)
	@copy() { cp "$$1" $(DRAFT) && mv -f $(DRAFT) "$(@D)/$$2" || exit; }; \
	for file in $(filter tools/guest/include/%,$(KIT_HEADERS)); do copy $$file $${file#tools/guest/}; done; \
	for file in $(EXTRA_HEADERS); do copy $$file include/extra/$${file##*/}; done; \
	for file in $(filter-out libs/list.h libs/assert.h,$(OUR_HEADERS)); do copy $$file include/pmmlab/$${file##*/}; done; \
	echo '#include <pmmlab_assert.h>' | cat libs/assert.h - >$(DRAFT) && mv -f $(DRAFT) $(@D)/include/pmmlab/assert.h; \
	copy libs/stdint.h include/common/stdint.h; copy libs/list.h include/pmmlab/plain_list.h; copy $(TOOLCHAIN_FILE) toolchain; \
	copy tools/kernel.ld kernel.ld; copy tools/guest/known_sound.c known_sound.c
	@cat $(filter tools/guest/include/%,$(KIT_HEADERS)) $(OUR_HEADERS) tools/guest/submission/ucore.c >$(DRAFT) && mv -f $(DRAFT) $(@D)/promises.h
	@rm -rf $(@D)/include/libc/sys $(filter-out %/memlib.h,$(wildcard $(@D)/include/libc/*.h)) && : >$(@D)/include/libc/gnu/stubs-lp64.h
	@$(CROSS_NM) -g --defined-only $(filter %.o,$^) 2>/dev/null | awk 'NF == 3 {print $$3}' >$(DRAFT) && mv -f $(DRAFT) $(@D)/names
	@$(CROSS_CC) $(CROSS_CFLAGS) $(filter -fuse-ld=% -nostdlib,$(CROSS_LDFLAGS)) -r $(filter %.o,$^) $(TO_TARGET)
