# make test-sanitized   the tests under AddressSanitizer and UBSan
# make test-threads     the threaded tests under ThreadSanitizer
.PHONY: test-sanitized test-threads

# test_embedding recurses deeper than ThreadSanitizer can follow.
THREADED_TESTS := test_parallel test_pads_input check_one_meaning check_joins cases/padx cases/records

test-sanitized:
	@$(MAKE) BUILD=$(BUILD)/asan OPTIMIZE="-Og -g1 -fsanitize=address,undefined -fno-sanitize-recover=all" WERROR= test

test-threads:
	@$(MAKE) BUILD=$(BUILD)/tsan OPTIMIZE="-Og -g1 -fsanitize=thread" WERROR= ONLY="$(or $(ONLY),$(THREADED_TESTS))" test

# The tests find this `cc` first, so that the programs which they link to our libraries get the same runtime.
SANITIZERS := $(filter -fsanitize=%,$(OPTIMIZE))
test-programs: $(if $(SANITIZERS),$(BUILD)/sanitizing/cc)

$(BUILD)/sanitizing/cc:
	@mkdir -p $(@D)
	@printf '#!/bin/sh\nexec %s %s "$$@"\n' "$$(command -pv $(CC))" $(SANITIZERS) >$@
	@chmod +x $@
