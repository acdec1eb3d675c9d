all: $(BUILD)/bin/padx

$(BUILD)/bin/padx: $(BUILD)/obj/runtime/corral/main.o $(BUNDLED_OBJECTS) $(LIBRARIES) | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) $(filter %.o,$^) -L$(BUILD)/lib $(CORRAL_OPTIONS) -o $@
