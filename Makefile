# `make help` lists the targets and settings.
MAKEFLAGS += --no-builtin-rules
WARNINGS := -Wall -Wextra $(if $(WERROR),-Werror)
PREFIX ?= /usr/local

# With one goal there is no order to keep, so every processor is used.
ifeq ($(MAKELEVEL)$(word 2,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif

# Users' values reach the recipes through the environment, so that they stay text.
SETTINGS := PMM CACHE CHECKS HEAP_DEBUG MEM SMP MACHINE DTB TRACE SUBMISSION POLICY DEFS SEED RUBRIC \
	EXERCISE FRAMES STOP OUT PREFIX DESTDIR
ON_COMMAND_LINE := $(foreach name,$(SETTINGS),$(if $(findstring command,$(origin $(name))),$(name)))
$(foreach name,$(SETTINGS),$(eval override $(name) := $$(value $(name))))
export $(SETTINGS)
ifneq ($(findstring command,$(origin LANG)),)
export PMMLAB_LANG := $(LANG)
endif

all: bin/kernel bin/ucore.img everything-of-the-tool ## build the kernel and the host tool

# The tree that the tools are in. A handout unpacks one of its own, and says so here.
TOOL_TREE := .
-include handout.mk
SCRIPTS := $(TOOL_TREE)/tools/scripts

# A file is made under another name first, so that a second make never sees half of it.
DRAFT = $@.$$$$
FINISH = mv -f $(DRAFT) $@
TO_TARGET = -o $(DRAFT) && $(FINISH)
TO_OBJECT = -MMD -MP -MF $(@:.o=.d) -MT $@ -c $< $(TO_TARGET)

# ---- The kernel ----

TOOLCHAIN ?= $(if $(findstring clang,$(CC)),clang,auto)
TOOLCHAIN_FILE := build/toolchain-$(TOOLCHAIN)$(subst /,_,$(GCCPREFIX)).mk
ifneq ($(filter-out help clean dist handout library,$(or $(MAKECMDGOALS),all)),)
include $(TOOLCHAIN_FILE)
endif
$(TOOLCHAIN_FILE): $(SCRIPTS)/toolchain.sh
	@mkdir -p $(@D) && sh $< $(TOOLCHAIN) $(GCCPREFIX) >$(DRAFT) && $(FINISH)

# As in ucore, each manager has a header of its own name, such as <buddy_pmm.h>.
PREPARED := build/include/made build/unedited.def
build/include/made: kern/mm/managers.def
	@mkdir -p $(@D) && for name in $$(sed -n 's/^MANAGER([^,]*, *\([a-zA-Z0-9_]*\)_manager,.*/\1/p' $<); do \
		echo '#include "managers.h"' >$(DRAFT) && mv -f $(DRAFT) $(@D)/$$name.h; done
	@touch $@

# A manager that has been edited is audited, so the kernel must know which have not.
build/unedited.def: $(TOOLCHAIN_FILE) FORCE
	@mkdir -p $(@D) && sh $(SCRIPTS)/unedited.sh >$(DRAFT) && { cmp -s $(DRAFT) $@ && rm $(DRAFT) || $(FINISH); }

# A new folder in kern/ is built without being named here.
MM_FOLDERS := kern/mm $(patsubst %/,%,$(wildcard kern/mm/*/))
KERNEL_FOLDERS := libs kern/arch/riscv $(MM_FOLDERS) $(filter-out kern/mm,$(patsubst %/,%,$(wildcard kern/*/)))
KERNEL_CFLAGS = $(CROSS_CFLAGS) -std=gnu11 -O2 -g -fno-common -fno-strict-aliasing $(WARNINGS) \
	$(addprefix -I,$(KERNEL_FOLDERS)) -iquote build -idirafter build/include
kernel_objects = $(patsubst %,build/kernel/%.o,$(1))
KERNEL_OBJECTS := $(call kernel_objects,$(filter-out %/page_cache.c,$(wildcard $(addsuffix /*.[cS],$(KERNEL_FOLDERS)))))

build/kernel/%.o: % build/flags | $(PREPARED)
	@mkdir -p $(@D) && $(CROSS_CC) $(KERNEL_CFLAGS) $(MORE_FLAGS) $(TO_OBJECT)

LINK_KERNEL = mkdir -p $(@D) && echo "  LD      $@" && \
	$(CROSS_CC) $(CROSS_CFLAGS) $(CROSS_LDFLAGS) -T tools/kernel.ld $(filter %.o,$^) $(CROSS_LIBS) $(TO_TARGET)

bin/kernel: $(KERNEL_OBJECTS) tools/kernel.ld
	@$(LINK_KERNEL)

bin/ucore.img: bin/kernel
	@$(CROSS_OBJCOPY) -O binary $< $(DRAFT) && $(FINISH)

# With CACHE=1, page_cache.c stands in front of pmm.c, and takes the names of its functions.
BEHIND_CACHES := $(foreach name,alloc_pages alloc_movable_pages free_pages nr_free_pages,-D$(name)=uncached_$(name))
CACHED_OBJECTS := $(filter-out %/mm/pmm.c.o,$(KERNEL_OBJECTS)) build/kernel/uncached_pmm.o build/kernel/kern/mm/frames/page_cache.c.o

build/kernel/uncached_pmm.o: kern/mm/pmm.c build/flags | $(PREPARED)
	@mkdir -p $(@D) && $(CROSS_CC) $(KERNEL_CFLAGS) $(BEHIND_CACHES) $(TO_OBJECT)

build/kernels/cached: $(CACHED_OBJECTS) tools/kernel.ld
	@$(LINK_KERNEL)

# Everything is rebuilt when a compiler or its flags change.
FLAGS = $(CROSS_CC) $(KERNEL_CFLAGS) $(CC) $(HOST_CFLAGS)
build/flags: FORCE
	@mkdir -p $(@D) && echo '$(FLAGS)' | cmp -s - $@ || { echo '$(FLAGS)' >$(DRAFT) && $(FINISH); }

-include tools/build.mk tests/build.mk
-include $(shell find build -path build/grader -prune -o -name '*.d' -print 2>/dev/null)

# ---- Running ----

export ADDR2LINE = $(CROSS_ADDR2LINE)

# A setting on the command line is honoured or refused, never ignored.
GIVEN := $(foreach name,$(ON_COMMAND_LINE),$(if $($(name)),$(name)))
ifneq ($(and $(GIVEN),$(wildcard $(SCRIPTS))),)
REFUSAL := $(shell sh $(SCRIPTS)/check-settings.sh '$(MAKECMDGOALS)' '$(GIVEN)')
$(if $(REFUSAL),$(error pmmlab: $(REFUSAL)))
endif

# Each recipe ends with exec, so that a signal to make reaches the program.
# DEFS is a list of words, each NAME, NAME=VALUE or, as in ucore, -DNAME.
DEFINES = $$(set -f; for word in $$DEFS; do printf ' -D%s' "$${word\#-D}"; done)
WITH_CACHE = $(if $(filter-out 0,$(CACHE)),--cache)
BUILD_OPTIONS = $(DEFINES) $${POLICY:+--policy "$$POLICY"} $(ALONE)
WITH_SUBMISSION = $${SUBMISSION:+--submission "$$SUBMISSION"} $(BUILD_OPTIONS)
KERNEL := $(if $(SUBMISSION),build/kernels/submission,$(if $(WITH_CACHE),build/kernels/cached,bin/kernel))

build/kernels/submission: bin/pmmlab FORCE
	@mkdir -p $(@D) && bin/pmmlab link $(BUILD_OPTIONS) $(if $(filter debug,$(MAKECMDGOALS)),--debug) -o $@ -- "$$SUBMISSION" </dev/null

qemu: $(if $(TRACE),bin/pmmlab,$(KERNEL)) ## boot, run the checks and power off
ifneq ($(TRACE),)
	@$(if $(MEM),echo "pmmlab: with TRACE= the RAM is sized to fit the trace and not by MEM=" >&2;) \
	exec bin/pmmlab replay $(if $(SUBMISSION),,--boot) $${PMM:+--pmm "$$PMM"} $${SMP:+--smp "$$SMP"} \
		$${MACHINE:+--machine "$$MACHINE"} $(WITH_CACHE) $(WITH_SUBMISSION) -- "$$TRACE"
else
	@exec bash $(SCRIPTS)/run-qemu.sh check $(KERNEL)
endif

monitor: $(KERNEL) ## boot to the kernel's prompt
	@exec bash $(SCRIPTS)/run-qemu.sh monitor $(KERNEL)

debug: $(if $(TRACE),bin/pmmlab,$(KERNEL)) ## boot, waiting for GDB; with TRACE, to stop where it goes wrong
	@case $${STOP:-entry} in entry) ;; *) echo "pmmlab: STOP= takes only entry" >&2; exit 2 ;; esac
	@ln -sf ../$(KERNEL) build/debugged
	@printf '%s\n' use_$(if $(SUBMISSION),the_submissions,our)_pages 'define stop_as_asked' \
		stop_at_$(if $(TRACE),the_call,$(if $(STOP),entry,boot)) end >build/debugged.gdb
ifneq ($(TRACE),)
	@$(if $(SUBMISSION),,echo "pmmlab: make debug TRACE= needs SUBMISSION=; it may be a file in kern/mm" >&2; exit 2;) \
	mkdir -p build/kernels && exec bin/pmmlab debug $(WITH_SUBMISSION) --port "$${GDB_PORT:-1234}" -o $(KERNEL) -- "$$TRACE"
else
	@exec bash $(SCRIPTS)/run-qemu.sh debug build/debugged
endif

gdb: ## attach GDB to make debug
	@sh $(SCRIPTS)/run-gdb.sh build/debugged

grade: bin/pmmlab ## score this tree's managers, or SUBMISSION
	@exec bin/pmmlab grade --reproducers build/reproducers $(BUILD_OPTIONS) $${SEED:+--seed "$$SEED"} \
		$${RUBRIC:+--rubric "$$RUBRIC"} $${PMM:+--pmm "$$PMM"} -- $${SUBMISSION:+"$$SUBMISSION"}

compare: bin/pmmlab ## compare the managers on every shipped trace, or on TRACE
	@exec bin/pmmlab compare $(WITH_CACHE) $${PMM:+--pmm "$$PMM"} $(WITH_SUBMISSION) \
		$(if $(TRACE),-- "$$TRACE",--all)

bench: bin/pmmlab ## count instructions on the workloads and the shipped traces
	@exec bin/pmmlab bench --all $(WITH_CACHE) $${PMM:+--pmm "$$PMM"} $(WITH_SUBMISSION)

report: bin/pmmlab ## write report.html for the shipped traces, or for TRACE
	@exec bin/pmmlab report -o "$${OUT:-report.html}" $${PMM:+--pmm "$$PMM"} \
		$(WITH_SUBMISSION) $(if $(TRACE),-- "$$TRACE",--all)

playground: bin/pmmlab engine ## write playground.html, in which the managers run as you type
	@bin/pmmlab playground -o "$${OUT:-playground.html}"

install: everything-of-the-tool ## install pmmlab under PREFIX
	@sh $(SCRIPTS)/install.sh $(TOOL_TREE)

dist: $(SCRIPTS)/toolchain.sh ## write the source tarball
	@sh $(SCRIPTS)/dist.sh

clean: ## remove what was built
	rm -rf bin build

help: $(SCRIPTS)/toolchain.sh ## show this
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-12s %s\n", $$1, $$2}' Makefile $(wildcard tools/build.mk tests/build.mk)
	@cat $(SCRIPTS)/settings.txt

.PHONY: all everything-of-the-tool engine qemu monitor debug gdb grade compare bench report playground \
	install dist clean help FORCE
.DELETE_ON_ERROR:
