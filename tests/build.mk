# The test programs. tests/run.sh runs them.

SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
CHECK_SOURCES := $(addprefix kern/check/,support.c check_slub.c check_heap.c check_smp.c) $(addprefix tests/kernel/,check_caches.c check_guards.c check_kmalloc.c)
TESTED_SOURCES := $(filter-out tools/pmmlab/main.c,$(PMMLAB_SOURCES))
UNIT_TESTS := $(patsubst tests/unit/%.c,build/tests/%,$(wildcard tests/unit/*_test.c))
LAYOUTS := $(patsubst tests/data/%.dts,build/tests/%.dtb,$(wildcard tests/data/layouts/*.dts))

# Usage: $(call flavour,DIRECTORY,COMPILER AND FLAGS)
define flavour
build/$(1)/%.o: %.c build/flags | $(PREPARED)
	@mkdir -p $$(@D) && $(2) $$(HOST_CFLAGS) $$(call flags_for,$$<) $$(RENAMES) -MMD -MP -c $$< -o $$@
endef
$(eval $(call flavour,asan,$(CC) $(SANITIZE)))
$(eval $(call flavour,tsan,$(CC) -O1 -fsanitize=thread))
$(eval $(call flavour,unlocked,$(CC) -O1 -fsanitize=thread -iquote tests/unit/no_lock))
$(eval $(call flavour,fuzz,clang $(SANITIZE) -fsanitize=fuzzer-no-link))

STRING_FUNCTIONS := memset memcpy memmove memcmp strlen strnlen strcmp strncmp strchr strcpy strncpy strtol
build/asan/libs/string.o: RENAMES := -fno-builtin $(foreach name,$(STRING_FUNCTIONS),-D$(name)=kernel_$(name))
build/asan/libs/printfmt.o: RENAMES := -Dsnprintf=kernel_snprintf -Dvsnprintf=kernel_vsnprintf

$(UNIT_TESTS): build/tests/%: build/asan/tests/unit/%.o $(patsubst %.c,build/asan/%.o,$(TESTED_SOURCES) \
		$(CHECK_SOURCES) kern/driver/fdt.c kern/driver/board.c libs/printfmt.c libs/string.c) build/host/stand-ins.o
	@mkdir -p $(@D) && $(CC) $(SANITIZE) $^ $(HOST_LIBS) -lcmocka -lfdt -o $@

THREAD_SOURCES := tests/unit/threads.c tools/guest/lab/listener.c $(PORTABLE_SOURCES) $(CHECK_SOURCES)
build/tests/threads: $(THREAD_SOURCES:%.c=build/tsan/%.o)
build/tests/threads-unlocked: $(THREAD_SOURCES:%.c=build/unlocked/%.o)
build/tests/threads-unlocked-caches: $(filter-out %/page_cache.o,$(THREAD_SOURCES:%.c=build/tsan/%.o)) \
		build/unlocked/kern/mm/frames/page_cache.o
THREAD_TESTS := $(addprefix build/tests/threads,-unlocked -unlocked-caches) build/tests/threads
$(THREAD_TESTS): build/host/stand-ins.o
	@mkdir -p $(@D) && $(CC) -fsanitize=thread $^ -pthread -o $@

# The kernel's own files call the hooks at each access. The model's machine.h is found first.
MODEL_SOURCES := $(filter-out tools/host/console.c,$(PORTABLE_SOURCES)) tools/guest/lab/byte_allocator.c \
	tools/contention/hooks.c $(wildcard tests/model/*.c)
build/model/%.o: %.c build/flags | $(PREPARED)
	@mkdir -p $(@D) && $(CC) -iquote tests/model -ffunction-sections $(CONTENTION_CFLAGS) $(if $(filter libs/% kern/%,$<),$(WITH_HOOKS)) \
		$(call flags_for,$<) $(TO_OBJECT)

build/tests/model: $(MODEL_SOURCES:%.c=build/model/%.o)
	@mkdir -p $(@D) && $(CC) $^ -Wl,--gc-sections,--wrap=alloc_pages,--wrap=alloc_movable_pages,--wrap=free_pages,--wrap=compact_frames -o $@

# make prove shares the objects of tools/contention, which call a hook at each access.
PROVE_OBJECTS := $(patsubst %.c,build/contention/%.o,$(wildcard tests/prove/*.c) tools/contention/hooks.c \
	$(filter-out tools/host/console.c,$(PORTABLE_SOURCES)))
WITHOUT_HOOKS += tests/prove/%

build/prove/added.a: $(ADDED_OBJECTS:build/host/%=build/contention/%)
	@mkdir -p $(@D) && rm -f $@ && $(AR) qcs $@ $^

build/prove/prove: $(PROVE_OBJECTS) $(if $(ADDED_OBJECTS),build/prove/added.a) build/kernel/names
	@mkdir -p $(@D) && echo "  LD      $@" && nm -g $(filter %.o %.a,$^) 2>/dev/null | \
		sh tools/scripts/stand-ins.sh build/kernel/names $(CC) | $(CC) -w -x c -c - -o $(@D)/stand-ins.o
	@$(CC) $(filter %.o,$^) $(@D)/stand-ins.o -lc $(filter %.a,$^) $(TO_TARGET)

prove: build/prove/prove ## try every call in every state of each manager, or of PMM, on FRAMES frames
	@if [ -n "$$PMM" ]; then exec $< "$$PMM" $${FRAMES:+"$$FRAMES"}; fi; \
	$< | xargs -P 2 -I NAME $< NAME $${FRAMES:+"$$FRAMES"}

FUZZERS := build/tests/trace_fuzzer build/tests/name_fuzzer
$(FUZZERS): build/tests/%: build/fuzz/tests/fuzz/%.o $(TESTED_SOURCES:%.c=build/fuzz/%.o) build/host/stand-ins.o
	@mkdir -p $(@D) && clang $(SANITIZE) -fsanitize=fuzzer $^ $(HOST_LIBS) -o $@

build/tests/%.dtb: tests/data/%.dts
	@mkdir -p $(@D) && dtc -q -O dtb -o $@ $<

build/kernels/tested: $(CACHED_OBJECTS) $(call kernel_objects,$(wildcard tests/kernel/*.c)) tools/kernel.ld
	@$(LINK_KERNEL)

build/tests/data: FORCE
	@tests/data/vary.sh $@

test-programs: all build/tests/data build/kernels/cached build/kernels/tested $(UNIT_TESTS) $(LAYOUTS) $(THREAD_TESTS) $(FUZZERS) build/tests/model build/prove/prove

test: test-programs ## run every test and linter; SUITES=quick takes under a minute
	@tests/run.sh $(SUITES)

fuzz: $(FUZZERS) ## fuzz the trace readers, and then archives' names, for FUZZ_SECONDS (600) each
	@tests/fuzz/fuzz.sh -max_total_time=$(or $(FUZZ_SECONDS),600)

mutants: ## plant MUTANTS (300) bugs, chosen by SEED, for at most MINUTES (60); count those caught
	@node tests/mutants/run.js "$${SEED:-1}" "$${MUTANTS:-300}" "$${MINUTES:-60}"

translations: ## add new English texts to tools/po/zh.po, and drop those that are gone
	@tools/po/extract.sh | msgmerge -q --no-wrap --no-fuzzy-matching tools/po/zh.po - | \
		msgattrib --no-obsolete --no-wrap >build/zh.po && mv build/zh.po tools/po/zh.po

checksums: ## take our managers, as they now are, for unedited
	@sh tools/scripts/unedited.sh --renew

heap-mutants: bin/pmmlab ## grade every one-line change to three sound heaps
	@node tests/mutants/heaps.js

.PHONY: prove checksums heap-mutants translations test test-programs fuzz mutants
