# `make bench` runs them all, one at a time; `make bench-questions` and its kin run one. The inputs take 7 GB.
BENCH_DIR ?= $(BUILD)/bench
BENCH_SCRIPTS := questions own_format formats convert binary scale cluster
BENCHMARKS := $(BENCH_SCRIPTS:%=bench-%) bench-walks bench-xmark
.PHONY: bench bench-setup $(BENCHMARKS)

bench:
	@for benchmark in $(BENCHMARKS); do echo "== $$benchmark"; $(MAKE) $$benchmark || exit; done

# DuckDB comes from npm, and is left out of the comparisons where that is not at hand.
bench-setup: all
	@.ci/install bench
	@[ -f $(BENCH_DIR)/answers.json ] || python3 tests/bench/make_data.py $(BENCH_DIR)
	@[ -d $(BENCH_DIR)/node_modules/@duckdb ] || npm install --silent --prefix $(BENCH_DIR) @duckdb/node-api || \
	    echo "DuckDB could not be installed, and is left out."

$(BENCH_SCRIPTS:%=bench-%): bench-%: bench-setup
	@python3 tests/bench/$*.py $(BENCH_DIR) --padx $(BUILD)/bin/padx

bench-walks: bench-setup $(BUILD)/tests/walks
	@$(BUILD)/tests/walks sirius $(BENCH_DIR)/sirius.txt
	@$(BUILD)/tests/walks weblog $(BENCH_DIR)/web.txt

bench-xmark: bench-setup
	@python3 tests/bench/xmark.py
	@python3 tests/bench/xmark.py --megabytes 100 --runs 1

$(BUILD)/tests/walks: $(BUILD)/obj/tests/bench/walks.o $(BUNDLED_OBJECTS) $(LIBRARIES)
	@mkdir -p $(@D)
	@$(LINK) $^ $(SYSTEM_LIBRARIES) -o $@
