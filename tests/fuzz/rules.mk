# make fuzz   runs each libFuzzer target for FUZZ_SECONDS; FUZZERS="query formats" selects. See docs/limits.md.

FUZZERS ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 600
# Clang's pointer check is left out because it objects to NULL + 0, the end of every empty list.
FUZZ_BUILD := BUILD=$(BUILD)/fuzz CC=clang CPPFLAGS=-DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION \
              OPTIMIZE="-O1 -gline-tables-only -fsanitize=address,undefined,fuzzer-no-link \
                        -fno-sanitize=pointer-overflow -fno-sanitize-recover=all"
.PHONY: fuzz fuzzers

fuzzers:
	@$(MAKE) $(FUZZ_BUILD) $(FUZZERS:%=$(BUILD)/fuzz/fuzzers/%)

fuzz:
	@.ci/install fuzz
	@$(MAKE) fuzzers
	@BUILD=$(BUILD)/fuzz PYTHONPATH=tests python3 tests/fuzz/campaign.py $(FUZZ_SECONDS) $(FUZZERS)

$(BUILD)/fuzzers/description: REPLACED := stat posix_spawnp
$(BUILD)/fuzzers/query: REPLACED := file_uri_path zone_load memory_alloc __sanitizer_cov_trace_pc_indir
$(BUILD)/fuzzers/formats: $(BUNDLED_OBJECTS) $(call objects_of,tests/readers/agree.c tests/readers/parsed.c)
$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer $(REPLACED:%=-Wl,--wrap=%) $(filter %.o,$^) $(LIBRARIES) $(SYSTEM_LIBRARIES) -o $@
