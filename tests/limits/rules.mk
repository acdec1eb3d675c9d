# make growth   time and memory of inputs that could be quadratic, at two sizes
.PHONY: growth
growth: all
	@.ci/install bench
	@BUILD=$(BUILD) PYTHONPATH=tests python3 tests/limits/growth.py
