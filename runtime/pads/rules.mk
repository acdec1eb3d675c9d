# A linker script, so that -lpads alone links the archive and the system libraries that it uses.
# Its comment tells ldconfig to pass over it.
all: $(BUILD)/lib/libpads.so

$(BUILD)/lib/libpads.so: runtime/pads/rules.mk
	@mkdir -p $(@D)
	@echo '/* GNU ld script */ INPUT(libpads.a AS_NEEDED(-lpcre2-8 -lz -lzstd -llzma -lbz2 -lm -lpthread))' >$@
