# padx-mpi, where Open MPI is installed. Nothing else needs it. `make MPICC=` leaves it out.
MPICC ?= mpicc
MPI_FOLDERS := $(if $(MPICC),$(shell $(MPICC) --showme:incdirs 2>/dev/null))
MPI_SOURCES := $(call sources_in,runtime/mpi)

ifneq ($(wildcard $(MPI_FOLDERS:%=%/mpi.h)),)
all: $(BUILD)/bin/padx-mpi

$(call objects_of,$(MPI_SOURCES)) $(MPI_SOURCES:%=$(BUILD)/lint/%.ok): private LANGUAGE += $(MPI_FOLDERS:%=-isystem %)

$(BUILD)/bin/padx-mpi: $(call objects_of,$(MPI_SOURCES)) $(BUNDLED_OBJECTS) $(LIBRARIES) | $(PADSC_SUPPORT)
	@mkdir -p $(@D)
	@$(LINK) $(filter %.o,$^) -L$(BUILD)/lib $(CORRAL_OPTIONS) $(shell $(MPICC) --showme:link) -o $@
else
.PHONY: $(MPI_SOURCES:%=$(BUILD)/lint/%.ok)
$(MPI_SOURCES:%=$(BUILD)/lint/%.ok):
	@echo "SKIP clang-tidy $(@:$(BUILD)/lint/%.ok=%) (no Open MPI)"
endif
