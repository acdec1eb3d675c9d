all: $(BUILD)/bin/galaxlite
test-programs: $(BUILD)/samples/stock

GALAXLITE_LIBRARIES := -lsqlite3 -lpcre2-8 -lexpat -lutf8proc -lm

$(BUILD)/bin/galaxlite: $(BUILD)/obj/galaxlite/main.o $(BUILD)/lib/libgalaxlite.a
$(BUILD)/samples/stock: $(BUILD)/obj/samples/embedding/stock.o $(BUILD)/lib/libgalaxlite.a
$(BUILD)/bin/galaxlite $(BUILD)/samples/stock:
	@mkdir -p $(@D)
	@$(LINK) $^ $(GALAXLITE_LIBRARIES) -o $@
