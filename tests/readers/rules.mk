test-programs: $(BUILD)/tests/probe

$(BUILD)/tests/probe: $(call library_objects,tests/readers) $(BUILD)/lib/libpadsc.a $(BUILD)/lib/libpads.a | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) -rdynamic $(filter-out %/libpads.a,$^) -Wl,--whole-archive $(BUILD)/lib/libpads.a -Wl,--no-whole-archive \
	    $(SYSTEM_LIBRARIES) -o $@
