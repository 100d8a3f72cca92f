# The program behind bench --harts: the allocators, compiled so that every access calls hooks.c.

CONTENTION_CFLAGS = $(filter-out -DREPORT_EVENTS=1,$(HOST_CFLAGS)) -O2 -DHOST_HARTS=64
WITH_HOOKS := -fsanitize=thread -U_FORTIFY_SOURCE $(foreach name,memset memmove memcpy,-D$(name)=__tsan_$(name))
CONTENTION_SOURCES := $(PORTABLE_SOURCES) $(wildcard tools/contention/*.c)
WITHOUT_HOOKS := tools/host/% $(addprefix tools/contention/,hooks.c lines.c main.c)

build/contention/%.o: %.c build/flags | $(PREPARED)
	@mkdir -p $(@D) && $(CC) $(CONTENTION_CFLAGS) $(if $(filter $(WITHOUT_HOOKS),$<),,$(WITH_HOOKS)) \
		$(call flags_for,$<) $(TO_OBJECT)

build/contention/count: $(CONTENTION_SOURCES:%.c=build/contention/%.o) build/host/stand-ins.o
	@echo "  LD      $@" && $(CC) $^ $(TO_TARGET)
