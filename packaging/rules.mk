PREFIX ?= /usr/local
.PHONY: install uninstall deb

install: all
	@CC="$(CC)" packaging/install $(BUILD) "$(DESTDIR)$(PREFIX)"

uninstall:
	@packaging/uninstall "$(DESTDIR)$(PREFIX)"

deb: all
	@.ci/install deb
	@CC="$(CC)" packaging/deb $(BUILD)

# Their paths are relative to the file, so an installation can be moved.
all: $(BUILD)/lib/pkgconfig/pads.pc $(BUILD)/lib/pkgconfig/galaxlite.pc
$(BUILD)/lib/pkgconfig/%.pc: packaging/%.pc.in runtime/base/version.h galaxlite/rules.mk
	@mkdir -p $(@D)
	@sed -e "s/@VERSION@/$$(sed -n 's/.*PADX_VERSION "\(.*\)"/\1/p' runtime/base/version.h)/" \
	     -e 's/@GALAXLITE_LIBRARIES@/$(GALAXLITE_LIBRARIES)/' $< >$@
