# A linker script, so that -lpads alone links the archive and the system libraries that it uses.
all: $(BUILD)/lib/libpads.so

$(BUILD)/lib/libpads.so: runtime/pads/rules.mk
	@mkdir -p $(@D)
	@echo 'INPUT(libpads.a AS_NEEDED(-lpcre2-8 -lz -lzstd -llzma -lbz2 -lm -lpthread))' >$@
