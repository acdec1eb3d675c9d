test-programs: $(BUILD)/tests/load

$(BUILD)/tests/load: $(BUILD)/obj/tests/padsc/load.o $(LIBRARIES) | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) $< -L$(BUILD)/lib $(CORRAL_OPTIONS) -o $@
