# make qt3          runs the W3C suite in QT3_DIR; QT3="-v NAME..." shows failures and selects sets or cases
# make qt3-accept   rewrites the list of known failures, which `make test` holds the suite against

QT3_DIR ?= $(or $(SHARED_DATA),../shared/data)/qt3
.PHONY: qt3 qt3-accept

$(BUILD)/tests/qt3: $(call objects_of,$(wildcard tests/qt3/*.c)) $(BUILD)/lib/libgalaxlite.a
	@mkdir -p $(@D)
	@$(LINK) $^ $(SYSTEM_LIBRARIES) -o $@

test-programs: $(BUILD)/tests/qt3

qt3: $(BUILD)/tests/qt3
	@$< $(QT3_DIR) $(QT3)

qt3-accept: $(BUILD)/tests/qt3
	@BUILD=$(BUILD) QT3_DIR=$(QT3_DIR) PYTHONPATH=tests python3 tests/qt3/check_qt3.py --accept
