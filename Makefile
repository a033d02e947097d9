# Configures into build/ on first use and hands every goal to the generated build/GNUmakefile.
# Pass options to the first run as: make CONFIGURE_FLAGS='--prefix=/opt/mnqp'

GOALS = all check check-install check-python python install install-strip uninstall dist \
	distcheck clean

.NOTPARALLEL:
.PHONY: $(GOALS)

$(GOALS): build/GNUmakefile
	@$(MAKE) --no-print-directory -C build $@

build/GNUmakefile: | configure
	mkdir -p build
	cd build && ../configure --quiet $(CONFIGURE_FLAGS)

configure:
	mkdir -p build-aux/m4
	autoreconf --install
