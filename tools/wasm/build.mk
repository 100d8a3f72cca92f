# The playground's engine: the managers, the trace reader and the narration, as WebAssembly.

WASM_CC ?= clang
WASM_CFLAGS = --target=wasm32-wasi $(if $(WASI_SYSROOT),--sysroot=$(WASI_SYSROOT)) -O2 -std=gnu11 -fno-strict-aliasing \
	-D_GNU_SOURCE -DREPORT_EVENTS=1 $(WARNINGS) $(HOST_INCLUDES)
# No pointer of 32 bits lies in the kernel's image, which PADDR() asks.
WASM_CFLAGS += -Wno-tautological-constant-out-of-range-compare
WASM_SOURCES := $(filter-out tools/host/% kern/mm/vm/%,$(PORTABLE_SOURCES)) kern/mm/vm/compact.c $(LAB_SOURCES) build/translations.c \
	$(wildcard tools/pmmlab/core/*.c tools/pmmlab/core/*/*.c tools/wasm/*.c)
HAS_WASM = echo 'int main(void) {}' | $(WASM_CC) $(filter --%,$(WASM_CFLAGS)) -x c - -o /dev/null >/dev/null 2>&1

build/wasm/toolchain:
	@mkdir -p $(@D) && $(HAS_WASM) && touch $@ || { echo "pmmlab: the playground needs clang, lld, wasi-libc and" \
		"libclang-rt-dev-wasm32: run tools/setup.sh --playground" >&2; exit 1; }

build/wasm/%.o: %.c build/flags | build/wasm/toolchain $(PREPARED)
	@mkdir -p $(@D) && $(WASM_CC) $(WASM_CFLAGS) $(call flags_for,$<) $(TO_OBJECT)

build/wasm/engine.wasm: $(WASM_SOURCES:%.c=build/wasm/%.o)
	@echo "  LD      $@" && $(WASM_CC) $(filter --%,$(WASM_CFLAGS)) -mexec-model=reactor \
		-Wl,--strip-all,-z,stack-size=1048576 $^ $(TO_TARGET)

engine: build/wasm/engine.wasm
