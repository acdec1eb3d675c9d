test-programs: $(BUILD)/tests/probe

$(BUILD)/tests/probe: $(call library_objects,tests/readers) $(BUILD)/lib/libpadsc.a $(BUILD)/lib/libpads.a | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) -rdynamic $(filter-out %/libpads.a,$^) -Wl,--whole-archive $(BUILD)/lib/libpads.a -Wl,--no-whole-archive \
	    $(SYSTEM_LIBRARIES) -o $@

# The sample of the C interface includes a generated header.
SAMPLE_HEADERS := $(BUILD)/obj/samples/library
$(BUILD)/lint/samples/library/keep_orders.c.ok: LINT_FLAGS += -isystem $(SAMPLE_HEADERS)
$(BUILD)/lint/samples/library/keep_orders.c.ok: $(SAMPLE_HEADERS)/sirius.h
$(SAMPLE_HEADERS)/sirius.h: descriptions/sirius.p $(PADSC)
	@mkdir -p $(@D)
	@$(PADSC) $< -o $(@D)
