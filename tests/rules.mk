UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))

$(BUILD)/tests/test_%: $(BUILD)/obj/tests/unit/test_%.o $(BUILD)/obj/tests/unit/unit.o $(LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $^ -lcunit $(SYSTEM_LIBRARIES) -o $@

# Other rules add the programs that their checks need to `test-programs`.
.PHONY: test-programs
test-programs: all $(UNIT_TESTS)

test: test-programs
	@BUILD=$(BUILD) python3 tests/run.py $(ONLY)
