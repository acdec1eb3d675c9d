# make [all]   the programs in build/bin and the libraries in build/lib
# make setup   install missing Debian packages
# make demo    query a sample, and locate its damaged record
# make install copy them under PREFIX (default /usr/local); also `make uninstall` and `make deb`
# make bench   the benchmarks, beside their peers
# make test    every test; ONLY=TEXT selects by path
# make lint    clang-format, clang-tidy and the direction of includes; `make format` rewrites

BUILD ?= build
OPTIMIZE ?= -O2 -g
MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all setup demo test lint format clean

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wno-missing-field-initializers -Wno-overlength-strings \
            $(if $(WERROR),-Werror)
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -Iruntime -I$(BUILD)/obj
COMPILE = $(CC) $(LANGUAGE) $(OPTIMIZE) $(WARNINGS) -fno-strict-aliasing -pthread $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(OPTIMIZE) -pthread -Wl,--as-needed $(CFLAGS) $(LDFLAGS)
SYSTEM_LIBRARIES := -lnettle -lsqlite3 -lpcre2-8 -lexpat -lutf8proc -lz -lzstd -llzma -lbz2 -lm -ldl

sources_in = $(sort $(shell find $(1) -name '*.c' -o -name '*.re' -o -name '*.y'))
objects_of = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(1)))
library_objects = $(call objects_of,$(filter-out %/main.c,$(call sources_in,$(1))))
GRAMMAR_HEADERS := $(patsubst %.y,$(BUILD)/obj/%.h,$(shell find padsc galaxlite -name '*.y'))

# In link order: each uses only those after it.
LIBRARIES := $(patsubst %,$(BUILD)/lib/lib%.a,padx padsc galaxlite pads)

all: $(LIBRARIES)

# Goals named beside `setup` wait for it.
SETUP_FIRST := $(filter setup,$(MAKECMDGOALS))
setup:
	@.ci/install build test

$(BUILD)/lib/libpads.a: $(call library_objects,runtime/base runtime/pads)
$(BUILD)/lib/libgalaxlite.a: $(call library_objects,runtime/base galaxlite)
$(BUILD)/lib/libpadsc.a: $(call library_objects,padsc)
$(BUILD)/lib/libpadx.a: $(call library_objects,runtime/padx runtime/corral)
$(LIBRARIES):
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/obj/%.o: %.c | $(SETUP_FIRST) $(GRAMMAR_HEADERS)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -c $< -o $@

# The parser skeleton is Lemon's code, and is not held to our warnings.
$(BUILD)/obj/%.o: $(BUILD)/obj/%.c | $(GRAMMAR_HEADERS)
	@echo "CC $<"
	@$(COMPILE) -Wno-conversion -Wno-sign-conversion -Wno-unused -Wno-unused-parameter -Wno-missing-prototypes -c $< -o $@

$(BUILD)/obj/%.c: %.re | $(SETUP_FIRST)
	@mkdir -p $(@D)
	@re2c -W --no-generation-date $< -o $@

$(BUILD)/obj/%.c $(BUILD)/obj/%.h: %.y | $(SETUP_FIRST)
	@mkdir -p $(@D)
	@lemon -d$(@D) $< && touch $(BUILD)/obj/$*.h

# Each part keeps the rules for its own programs.
include $(sort $(wildcard */rules.mk runtime/*/rules.mk tests/*/rules.mk))

demo: all
	@echo; PATH="$(BUILD)/bin:$$PATH" sh -v samples/demo.sh

OUR_C := $(shell find padsc runtime galaxlite tests samples -name '*.[ch]')

lint: $(patsubst %,$(BUILD)/lint/%.ok,$(filter %.c,$(OUR_C)))
	@clang-format --dry-run --Werror $(OUR_C)
	@.ci/check-includes

$(BUILD)/lint/%.ok: % .clang-tidy | $(GRAMMAR_HEADERS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(LINT_FLAGS) 2>$@.log || { cat $@.log; false; }
	@touch $@

format:
	@clang-format -i $(OUR_C)

clean:
	rm -rf $(BUILD) $(filter-out gen/README.md,$(wildcard gen/*))

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
