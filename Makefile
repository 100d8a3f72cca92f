# `make help` lists the targets and settings.
MAKEFLAGS += --no-builtin-rules
VERSION := 1.0.0
PREFIX ?= /usr/local
WARNINGS := -Wall -Wextra $(if $(WERROR),-Werror)

# Users' values reach the recipes through the environment, so that they stay text.
SETTINGS := PMM CACHE MEM SMP MACHINE DTB TRACE SUBMISSION POLICY DEFS SEED RUBRIC EXERCISE STOP OUT PREFIX DESTDIR
ON_COMMAND_LINE := $(foreach name,$(SETTINGS),$(if $(findstring command,$(origin $(name))),$(name)))
$(foreach name,$(SETTINGS),$(eval override $(name) := $$(value $(name))))
export $(SETTINGS)
ifneq ($(findstring command,$(origin LANG)),)
export PMMLAB_LANG := $(LANG)
endif

# What pmmlab needs in order to grade a submission, and to do everything.
GRADER := bin/pmmlab build/kit/kernel.o
TOOL := $(GRADER) bin/kernel

all: $(TOOL) bin/ucore.img extras ## build the kernel and the host tool

-include handout.mk

# A file is made under another name first, so that a second make never sees half of it.
DRAFT = $@.$$$$
FINISH = mv -f $(DRAFT) $@
TO_TARGET = -o $(DRAFT) && $(FINISH)
TO_OBJECT = -MMD -MP -MF $(@:.o=.d) -MT $@ -c $< $(TO_TARGET)

# ---- Before anything is compiled ----

PREPARED := build/include/made

# As in ucore, each manager has a header of its own name, such as <buddy_pmm.h>.
build/include/made: kern/mm/managers.def
	@mkdir -p $(@D) && for name in $$(sed -n 's/^MANAGER([^,]*, *\([a-zA-Z0-9_]*\)_manager,.*/\1/p' $<); do \
		echo '#include "managers.h"' >$(DRAFT) && mv -f $(DRAFT) $(@D)/$$name.h; done
	@touch $@

# ---- The kernel ----

TOOLCHAIN ?= $(if $(findstring clang,$(CC)),clang,auto)
TOOLCHAIN_FILE := build/toolchain-$(TOOLCHAIN)$(subst /,_,$(GCCPREFIX)).mk
ifneq ($(filter-out help clean dist handout library,$(or $(MAKECMDGOALS),all)),)
include $(TOOLCHAIN_FILE)
endif
$(TOOLCHAIN_FILE): tools/scripts/toolchain.sh
	@mkdir -p $(@D) && sh $< $(TOOLCHAIN) $(GCCPREFIX) >$(DRAFT) && $(FINISH)

MM_FOLDERS := kern/mm $(patsubst %/,%,$(wildcard kern/mm/*/))
# A new folder in kern/ is built without being named here.
INCLUDES := libs kern/arch/riscv $(MM_FOLDERS) \
	$(filter-out kern/mm,$(patsubst %/,%,$(wildcard kern/*/))) tools/guest/lab tools/guest/server
KERNEL_CFLAGS = $(CROSS_CFLAGS) -std=gnu11 -O2 -g -fno-common -fno-strict-aliasing $(WARNINGS) \
	$(addprefix -I,$(INCLUDES)) -idirafter build/include $(if $(EXERCISE_NAME),-DEXERCISE_NAME=\"$(EXERCISE_NAME)\")
KERNEL_SOURCES := $(wildcard $(addsuffix /*.[cS],$(INCLUDES)))
kernel_objects = $(patsubst %,build/kernel/%.o,$(1))

build/kernel/%.o: % build/flags | $(PREPARED)
	@mkdir -p $(@D) && echo "  CC      $<"
	@$(CROSS_CC) $(KERNEL_CFLAGS) $(TO_OBJECT)

bin/kernel: $(call kernel_objects,$(KERNEL_SOURCES)) tools/kernel.ld
	@mkdir -p $(@D) && echo "  LD      $@"
	@$(CROSS_NM) -A -g --defined-only $(filter %.o,$^) >build/kernel/names 2>/dev/null
	@$(CROSS_CC) $(CROSS_CFLAGS) $(CROSS_LDFLAGS) -T tools/kernel.ld $(filter %.o,$^) $(CROSS_LIBS) $(TO_TARGET)

bin/ucore.img: bin/kernel
	@$(CROSS_OBJCOPY) -O binary $< $(DRAFT) && $(FINISH)

# Everything is rebuilt when a compiler or its flags change.
FLAGS = $(CROSS_CC) $(KERNEL_CFLAGS) $(CC) $(HOST_CFLAGS)
build/flags: FORCE
	@mkdir -p $(@D) && echo '$(FLAGS)' | cmp -s - $@ || { echo '$(FLAGS)' >$(DRAFT) && $(FINISH); }

include tools/pmmlab/build.mk
include tools/wasm/build.mk
include tools/contention/build.mk

# Everything else works without these two, so a failure to build one is only mentioned. EXTRAS=0 skips them.
try_to_build = $(MAKE) -s $(1) 2>$(2).log || echo "  SKIP    $(3) ($(2).log says why)"
extras: build/flags | $(PREPARED)
ifneq ($(EXTRAS),0)
	@+$(call try_to_build,build/contention/count,build/contention,bench --harts)
	@+if [ -f build/wasm/toolchain ] || $(HAS_WASM); then $(call try_to_build,build/wasm/engine.wasm,build/wasm,the playground); fi
endif

-include tests/build.mk
-include $(shell find build -name '*.d' 2>/dev/null)

# ---- Running ----

export ADDR2LINE = $(CROSS_ADDR2LINE)

# A setting on the command line is honoured or refused, never ignored.
GIVEN := $(foreach name,$(ON_COMMAND_LINE),$(if $($(name)),$(name)))
ifneq ($(GIVEN),)
REFUSAL := $(shell sh tools/scripts/check-settings.sh '$(MAKECMDGOALS)' '$(GIVEN)')
$(if $(REFUSAL),$(error pmmlab: $(REFUSAL)))
endif

# pmmlab cannot hold a handout's exercise, so on a trace that runs as a submission. A heap always does.
ifneq ($(and $(EXERCISE_FILE),$(TRACE)$(EXERCISE_POLICY),$(filter qemu debug monitor,$(MAKECMDGOALS))),)
ifeq ($(SUBMISSION)$(filter-out $(EXERCISE_NAME),$(PMM)),)
override SUBMISSION := $(EXERCISE_FILE)
override PMM :=
endif
endif

ifeq ($(POLICY)$(PMM)$(filter-out $(EXERCISE_FILE),$(SUBMISSION)),)
override POLICY := $(if $(filter grade,$(MAKECMDGOALS))$(SUBMISSION),$(EXERCISE_POLICY))
endif

# Each recipe ends with exec, so that a signal to make reaches the program.
# DEFS is a list of words, each NAME, NAME=VALUE or, as in ucore, -DNAME.
DEFINES = $$(set -f; for word in $$DEFS; do printf ' -D%s' "$${word\#-D}"; done)
WITH_CACHE = $(if $(filter-out 0,$(CACHE)),--cache)
WITH_POLICY = $${POLICY:+--policy "$$POLICY"}
WITH_SUBMISSION = $${SUBMISSION:+--submission "$$SUBMISSION"} $(DEFINES) $(WITH_POLICY)
LINK_SUBMISSION = mkdir -p build/submission && bin/pmmlab link $(DEFINES) $(WITH_POLICY) -o build/submission/kernel

qemu: $(if $(SUBMISSION),$(GRADER),$(if $(TRACE),$(TOOL),bin/kernel)) ## boot, run every check and power off
ifneq ($(TRACE),)
	@$(if $(MEM),echo "pmmlab: with TRACE= the RAM is sized to fit the trace and not by MEM=" >&2;) \
	exec bin/pmmlab replay $(if $(SUBMISSION),,--boot) $${PMM:+--pmm "$$PMM"} $${SMP:+--smp "$$SMP"} \
		$${MACHINE:+--machine "$$MACHINE"} $(WITH_CACHE) $(WITH_SUBMISSION) -- "$$TRACE"
else ifneq ($(SUBMISSION),)
	@$(LINK_SUBMISSION) -- "$$SUBMISSION" && exec bash tools/scripts/run-qemu.sh check build/submission/kernel
else
	@exec bash tools/scripts/run-qemu.sh check bin/kernel
endif

monitor: $(if $(SUBMISSION),$(GRADER),bin/kernel) ## boot to the kernel's prompt
	@$(if $(SUBMISSION),$(LINK_SUBMISSION) -- "$$SUBMISSION" </dev/null &&) \
	exec bash tools/scripts/run-qemu.sh monitor $(if $(SUBMISSION),build/submission,bin)/kernel

debug: $(if $(SUBMISSION),$(GRADER),bin/kernel) ## boot, waiting for GDB; with TRACE, to stop where it goes wrong
	@case $${STOP:-entry} in entry) ;; *) echo "pmmlab: STOP= takes only entry" >&2; exit 2 ;; esac
	@ln -sf ../$(if $(SUBMISSION),build/submission,bin)/kernel build/debugged
	@printf '%s\n' use_$(if $(SUBMISSION),the_submissions,our)_pages 'define stop_as_asked' \
		stop_at_$(if $(TRACE),the_call,$(if $(STOP),entry,boot)) end >build/debugged.gdb
ifneq ($(TRACE),)
	@$(if $(SUBMISSION),,echo "pmmlab: make debug TRACE= needs SUBMISSION=; it may be a file in kern/mm" >&2; exit 2;) \
	mkdir -p build/submission && exec bin/pmmlab debug $(WITH_SUBMISSION) --port "$${GDB_PORT:-1234}" \
		-o build/submission/kernel -- "$$TRACE"
else
	@$(if $(SUBMISSION),$(LINK_SUBMISSION) --debug -- "$$SUBMISSION" &&) exec bash tools/scripts/run-qemu.sh debug build/debugged
endif

gdb: ## attach GDB to make debug
	@sh tools/scripts/run-gdb.sh build/debugged

GRADED := $(if $(SUBMISSION)$(if $(PMM),,$(EXERCISE_FILE)),file)
grade: $(if $(GRADED),$(GRADER),$(TOOL)) ## score this tree's managers, or SUBMISSION
	@set -- $(if $(GRADED),"$${SUBMISSION:-$(EXERCISE_FILE)}"); \
	exec bin/pmmlab grade --reproducers build/reproducers $(DEFINES) $(WITH_POLICY) $${SEED:+--seed "$$SEED"} \
		$${RUBRIC:+--rubric "$$RUBRIC"} $(if $(GRADED),,$${PMM:+--pmm "$$PMM"}) -- "$$@"

compare: bin/pmmlab ## compare the managers on every shipped trace, or on TRACE
	@exec bin/pmmlab compare $(WITH_CACHE) $${PMM:+--pmm "$$PMM"} $(WITH_SUBMISSION) \
		$(if $(TRACE),-- "$$TRACE",--all)

bench: $(TOOL) ## count instructions on the workloads and the shipped traces
	@exec bin/pmmlab bench --all $(WITH_CACHE) $${PMM:+--pmm "$$PMM"} $(WITH_SUBMISSION)

report: $(TOOL) ## write report.html for the shipped traces, or for TRACE
	@exec bin/pmmlab report -o "$${OUT:-report.html}" $${PMM:+--pmm "$$PMM"} \
		$(WITH_SUBMISSION) $(if $(TRACE),-- "$$TRACE",--all)

claims: $(TOOL) ## test the textbooks' claims again, into docs/claims.md
	@exec bin/pmmlab claims -o docs/claims.md

# ---- Shipping ----

install: $(TOOL) extras ## install pmmlab under PREFIX
	@sh tools/scripts/install.sh

dist: ## write the source tarball
	@sh tools/scripts/dist.sh pmmlab-$(VERSION)

handout: ## write a students' tree for EXERCISE, into OUT
	@sh tools/handout/make-handout.sh

library: ## write pmmlab.c and pmmlab.h for another kernel, with PMM, into OUT
	@sh tools/library/make-library.sh

clean: ## remove what was built
	rm -rf bin build

help: ## show this
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "  make %-10s %s\n", $$1, $$2}' Makefile $(wildcard tests/build.mk)
	@cat tools/scripts/settings.txt

.PHONY: all extras qemu monitor debug gdb grade compare bench report claims install dist handout library clean help FORCE
.DELETE_ON_ERROR:
