test-programs: $(BUILD)/tests/forked

$(BUILD)/tests/forked: $(BUILD)/obj/tests/cluster/forked.o $(BUNDLED_OBJECTS) $(LIBRARIES) | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) $(filter %.o,$^) -L$(BUILD)/lib $(CORRAL_OPTIONS) -o $@
