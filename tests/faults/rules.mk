test-programs: $(BUILD)/tests/inject.so

$(BUILD)/tests/inject.so: tests/faults/inject.c
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) -O1 $(WARNINGS) -shared -fPIC $< -o $@
