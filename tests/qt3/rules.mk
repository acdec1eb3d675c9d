# make qt3                  runs the W3C suite in QT3_DIR; QT3="-v NAME..." shows failures and selects sets or cases

QT3_DIR ?= ../shared/data/qt3
.PHONY: qt3

$(BUILD)/tests/qt3: $(call objects_of,$(wildcard tests/qt3/*.c)) $(BUILD)/lib/libgalaxlite.a
	@mkdir -p $(@D)
	@$(LINK) $^ $(SYSTEM_LIBRARIES) -o $@

qt3: $(BUILD)/tests/qt3
	@$< $(QT3_DIR) $(QT3)
