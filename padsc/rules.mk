# padsc, what it needs beside it to compile a description, and the bundled descriptions.

PADSC := $(BUILD)/bin/padsc
GENERATED_OPTIONS := -std=gnu11 -D_GNU_SOURCE -O2 -fno-strict-aliasing -Werror=implicit-function-declaration \
                     $(if $(findstring -fsanitize,$(OPTIMIZE) $(CFLAGS)),$(OPTIMIZE) $(CFLAGS))
# A program that loads descriptions exports all of libpads to them.
CORRAL_OPTIONS := -pthread -rdynamic -Wl,--as-needed -Wl,--whole-archive -l:libpads.a -Wl,--no-whole-archive \
                  -l:libpadx.a -l:libpadsc.a -l:libgalaxlite.a $(SYSTEM_LIBRARIES)

PUBLIC_HEADERS := $(shell grep -L '"base/' runtime/pads/*.h)
DESCRIPTION_FILES := $(wildcard descriptions/*.p descriptions/include/*)
PADSC_SUPPORT := $(PUBLIC_HEADERS:runtime/%=$(BUILD)/include/padx/%) $(DESCRIPTION_FILES:%=$(BUILD)/share/padx/%) \
                 $(BUILD)/lib/padx/compile-options $(BUILD)/lib/padx/link-options

all: $(PADSC)

$(PADSC): $(BUILD)/obj/padsc/main.o $(BUILD)/lib/libpadsc.a $(BUILD)/lib/libpads.a | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) $^ $(SYSTEM_LIBRARIES) -o $@

$(BUILD)/include/padx/%: runtime/%
	@install -D -m 644 $< $@

$(BUILD)/share/padx/descriptions/%: descriptions/%
	@install -D -m 644 $< $@

$(BUILD)/lib/padx/compile-options: padsc/rules.mk
	@mkdir -p $(@D)
	@echo $(GENERATED_OPTIONS) >$@

$(BUILD)/lib/padx/link-options: padsc/rules.mk Makefile
	@mkdir -p $(@D)
	@echo $(CORRAL_OPTIONS) >$@

# The checker learns which names are taken from the very headers that generated code includes. A macro
# is cut down to "# NAME", with a parenthesis after it if it takes arguments.
LIBRARY_DECLARATIONS := $(BUILD)/obj/padsc/check/library_declarations
$(BUILD)/lib/libpadsc.a: $(LIBRARY_DECLARATIONS).o
$(LIBRARY_DECLARATIONS).c: $(PUBLIC_HEADERS) padsc/rules.mk | $(SETUP_FIRST)
	@mkdir -p $(@D)
	@$(CC) -std=gnu11 -D_GNU_SOURCE -Iruntime -E -P runtime/pads/generated.h -o $@.declarations
	@$(CC) -std=gnu11 -D_GNU_SOURCE -Iruntime -E -dM runtime/pads/generated.h -o $@.macros
	@{ echo 'const char padsc_library_declarations[] ='; \
	   sed -E 's/^#define (\w+\(?).*/# \1/; /^#(pragma| __)/d; s/[\\"]/\\&/g; s/.*/"&\\n"/' $@.declarations $@.macros; \
	   echo ';'; } >$@

# Other builds keep their generated C to themselves, so that they do not outdate the usual one.
GEN := $(if $(filter build,$(BUILD)),gen,$(BUILD)/gen)

# Link BUNDLED_OBJECTS to get `const Pformat *const bundled_formats[]`, which ends in NULL.
BUNDLED := $(sort $(basename $(notdir $(wildcard descriptions/*.p))))
BUNDLED_OBJECTS := $(BUNDLED:%=$(BUILD)/obj/gen/%.o) $(BUILD)/obj/$(GEN)/bundled-formats.o
format_symbol = P_format_$(subst .,_,$(subst -,_,$(1)))

$(GEN)/%.c $(GEN)/%.h: descriptions/%.p $(DESCRIPTION_FILES) $(PADSC)
	@echo "PADSC $<"
	@$(PADSC) --lean $< -o $(GEN)

$(BUNDLED:%=$(BUILD)/obj/gen/%.o): $(BUILD)/obj/gen/%.o: $(GEN)/%.c $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(GENERATED_OPTIONS) -Iruntime $(CPPFLAGS) $(CFLAGS) -c $< -o $@
	@objcopy --keep-global-symbol $(call format_symbol,$*) $@

# The folder's time changes when a description comes or goes.
$(GEN)/bundled-formats.c: $(wildcard descriptions/.) padsc/rules.mk
	@mkdir -p $(@D)
	@{ echo '#include "pads/format.h"'; \
	   $(foreach name,$(BUNDLED),echo 'extern const Pformat $(call format_symbol,$(name));';) \
	   echo 'const Pformat *const bundled_formats[] = {$(foreach name,$(BUNDLED),&$(call format_symbol,$(name)),) 0};'; } >$@
