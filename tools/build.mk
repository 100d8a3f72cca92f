# The host tool, the kernels that run its jobs, and the kit with which it builds a kernel around a
# student's file.
VERSION := $(shell cat tools/version.txt)

# ---- This tree's kernel, with the server that runs pmmlab's jobs ----

GUEST_FOLDERS := tools/guest/lab tools/guest/server
SERVER_OBJECTS := $(call kernel_objects,$(wildcard $(addsuffix /*.c,$(GUEST_FOLDERS))))
build/kernel/tools/%.o: MORE_FLAGS := $(addprefix -I,$(GUEST_FOLDERS))

SERVERS := build/kernels/server build/kernels/cached-server

build/kernels/server: $(KERNEL_OBJECTS) $(SERVER_OBJECTS) tools/kernel.ld
	@$(LINK_KERNEL)

build/kernels/cached-server: $(CACHED_OBJECTS) $(SERVER_OBJECTS) tools/kernel.ld
	@$(LINK_KERNEL)

# Each global name of the kernel's, with its object file, size and kind.
build/kernel/names: $(KERNEL_OBJECTS) build/kernel/uncached_pmm.o
	@$(CROSS_NM) -A -g -S --defined-only $^ >$(DRAFT) 2>/dev/null && $(FINISH)

# ---- The host tool ----

# -iquote lets "stdio.h" mean the kernel's and <stdio.h> the host's.
HOST_FOLDERS := libs tools/host $(filter-out libs kern/arch/riscv,$(KERNEL_FOLDERS))
HOST_INCLUDES := $(addprefix -iquote ,tools/pmmlab tools/guest/lab $(HOST_FOLDERS)) -iquote build -idirafter build/include
HOST_CFLAGS = -std=gnu11 -g -fno-strict-aliasing -D_GNU_SOURCE -DREPORT_EVENTS=1 -DPMMLAB_VERSION=\"$(VERSION)\" $(WARNINGS) \
	$(HOST_INCLUDES) $(LIBRARY_CFLAGS) $(CPPFLAGS)
CFLAGS ?= -O2

# A manager in ucore's style asks for the kernel's headers with <>. The host always has the caches.
flags_for = $(if $(filter kern/mm/%,$(1)),$(addprefix -I,$(HOST_FOLDERS))) $(if $(filter kern/mm/pmm.c,$(1)),$(BEHIND_CACHES))

LIBRARY_CFLAGS := $(shell sh tools/scripts/libraries.sh --cflags)
HOST_LIBS = $(shell sh tools/scripts/libraries.sh --libs $(if $(filter -static,$(LDFLAGS)),--static)) \
	-lm $(if $(filter Darwin,$(shell uname)),-liconv)

PORTABLE_SOURCES := $(filter-out libs/string.c libs/printfmt.c kern/mm/vm/kernel_map.c, \
	$(wildcard libs/*.c kern/sync/*.c kern/monitor/drain.c kern/mm/*pmm.c \
	$(patsubst %,kern/mm/%/*.c,more frames contract heap vm) tools/host/*.c))
LAB_SOURCES := $(wildcard tools/guest/lab/*.c)
PMMLAB_SOURCES := $(PORTABLE_SOURCES) $(LAB_SOURCES) build/translations.c \
	$(wildcard tools/pmmlab/*.c tools/pmmlab/*/*.c tools/pmmlab/*/*/*.c)
PMMLAB_OBJECTS := $(PMMLAB_SOURCES:%.c=build/host/%.o)

# Another file in kern/mm, such as a vmm.c of yours, is linked only if a manager needs it.
ADDED_OBJECTS := $(patsubst %.c,build/host/%.o,$(filter-out $(PORTABLE_SOURCES) kern/mm/vm/%,$(wildcard kern/mm/*.c kern/mm/*/*.c)))
ADDED_LIBRARY := $(if $(ADDED_OBJECTS),build/host/added.a)

build/translations.c: tools/po/zh.po tools/po/read.awk tools/po/compile.awk
	@mkdir -p $(@D) && LC_ALL=C awk -f tools/po/read.awk -f tools/po/compile.awk $< >$(DRAFT) && $(FINISH)

build/host-libraries:
	@mkdir -p $(@D) && missing=$$(CC='$(CC)' sh tools/scripts/libraries.sh --missing) && [ -z "$$missing" ] || \
		{ echo "pmmlab: the host tool needs a C compiler with" $$missing "here: run tools/setup.sh" >&2; exit 1; }
	@touch $@ && echo "  BUILD   bin/pmmlab, which takes a moment the first time"

HOST_COMPILE = mkdir -p $(@D) && $(CC) $(HOST_CFLAGS) $(call flags_for,$<) $(CFLAGS)

build/host/%.o: %.c build/flags | build/host-libraries $(PREPARED)
	@$(HOST_COMPILE) $(TO_OBJECT)

# You may write for RISC-V alone in any file of the kernel's. It is then left out here.
build/host/kern/%.o: kern/%.c build/flags | build/host-libraries $(PREPARED) build/kernel/names
	@mkdir -p $(@D) && { $(HOST_COMPILE) $(TO_OBJECT); } 2>$@.log || { $(CC) -x c -c /dev/null -o $@ && \
		echo "  SKIP    $< runs only in the kernel ($@.log says why)"; }

build/host/added.a: $(ADDED_OBJECTS)
	@rm -f $@ && $(AR) qcs $@ $^

build/host/stand-ins.o: $(PMMLAB_OBJECTS) $(ADDED_OBJECTS) build/kernel/names
	@nm -g $(filter %.o,$^) 2>/dev/null | sh tools/scripts/stand-ins.sh build/kernel/names $(CC) | $(CC) -w -x c -c - $(TO_TARGET)

# Whoever asks for the tool gets what it loads, too. The C library comes before your files, so that
# an exit() or a read() in your kernel is not taken for the host's.
bin/pmmlab: $(PMMLAB_OBJECTS) build/host/stand-ins.o $(ADDED_LIBRARY) | build/kit/kernel.o $(SERVERS)
	@mkdir -p $(@D) && echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(HOST_LIBS) -lc $(ADDED_LIBRARY) $(TO_TARGET)

# ---- The kit ----

# No manager or heap goes into it, and nothing that one could be built from.
KIT_SOURCES := $(filter-out $(addprefix %/,our_kernel.c heaps.c megapages.c byte_allocator.c lab/descriptors.c hooks.c page_cache.c movable.c), \
	$(wildcard $(patsubst %,kern/%/*.[cS],driver debug sync monitor mm/contract mm/frames mm/vm) tools/guest/*/*.c)) \
	kern/init/entry.S kern/init/boot.c $(addprefix libs/,bits.c printfmt.c string.c words.c)

# A submission is compiled in ucore's dialect or in this tree's. A file that began as one of our
# classic managers needs the extra headers, unless it has its own of those names. promises.h has
# every name that a submission gets from us even if its own work defines it too. Glibc's headers ask
# for a stubs-lp64.h, which only a build of it without floating point has.
KIT_HEADERS := $(wildcard tools/guest/include/*/*.h)
OUR_HEADERS := $(addprefix libs/,assert.h defs.h list.h stdio.h string.h) kern/driver/sbi.h \
	$(addprefix kern/mm/,memlayout.h mmu.h pmm.h)
EXTRA_HEADERS := kern/mm/heap/heap.h libs/bits.h libs/util.h kern/arch/events.h kern/mm/contract/contract.h

build/kit/kernel.o: $(call kernel_objects,$(KIT_SOURCES)) $(KIT_HEADERS) $(OUR_HEADERS) $(EXTRA_HEADERS) libs/stdint.h \
		tools/guest/known_sound.c tools/kernel.ld build/kernel/names $(TOOLCHAIN_FILE)
	@echo "  LD      $@" && mkdir -p $(addprefix $(@D)/include/,common ucore pmmlab extra libc/gnu)
	@copy() { cp "$$1" $(DRAFT) && mv -f $(DRAFT) "$(@D)/$$2" || exit; }; \
	for file in $(KIT_HEADERS); do copy $$file $${file#tools/guest/}; done; \
	for file in $(EXTRA_HEADERS); do copy $$file include/extra/$${file##*/}; done; \
	for file in $(filter-out libs/list.h libs/assert.h,$(OUR_HEADERS)); do copy $$file include/pmmlab/$${file##*/}; done; \
	echo '#include <pmmlab_assert.h>' | cat libs/assert.h - >$(DRAFT) && mv -f $(DRAFT) $(@D)/include/pmmlab/assert.h; \
	copy libs/stdint.h include/common/stdint.h; copy libs/list.h include/pmmlab/plain_list.h; copy $(TOOLCHAIN_FILE) toolchain; \
	copy tools/kernel.ld kernel.ld; copy tools/guest/known_sound.c known_sound.c
	@cat $(KIT_HEADERS) $(OUR_HEADERS) tools/guest/submission/ucore.c >$(DRAFT) && mv -f $(DRAFT) $(@D)/promises.h
	@: >$(@D)/include/libc/gnu/stubs-lp64.h
	@$(CROSS_NM) -g --defined-only $(filter %.o,$^) 2>/dev/null | awk 'NF == 3 {print $$3}' >$(DRAFT) && mv -f $(DRAFT) $(@D)/names
	@$(CROSS_NM) -g $(filter %.o,$^) 2>/dev/null | sh tools/scripts/stand-ins.sh build/kernel/names | \
		$(CROSS_CC) $(CROSS_CFLAGS) -w -x c -c - -o build/kernel/stand-ins.$$$$.o && \
		$(CROSS_CC) $(CROSS_CFLAGS) $(filter -fuse-ld=% -nostdlib,$(CROSS_LDFLAGS)) -r $(filter %.o,$^) \
		build/kernel/stand-ins.$$$$.o $(TO_TARGET) && rm build/kernel/stand-ins.$$$$.o

# ---- The rest ----

include tools/wasm/build.mk
include tools/contention/build.mk

# Everything else works without these two, so a failure to build one is only mentioned. EXTRAS=0 skips them.
try_to_build = $(MAKE) -s $(1) 2>$(2).log || echo "  SKIP    $(3) ($(2).log says why)"
everything-of-the-tool: bin/pmmlab
ifneq ($(EXTRAS),0)
	@+$(call try_to_build,build/contention/count,build/contention,bench --harts)
	@+if [ -f build/wasm/toolchain ] || $(HAS_WASM); then $(call try_to_build,engine,build/wasm,the playground); fi
endif

claims: bin/pmmlab ## test the textbooks' claims again, into docs/claims.md
	@exec bin/pmmlab claims -o docs/claims.md

handout: ## write a students' tree for EXERCISE, into OUT
	@sh tools/handout/make-handout.sh

library: ## write pmmlab.c and pmmlab.h for another kernel, with PMM, into OUT
	@sh tools/library/make-library.sh

.PHONY: claims handout library
