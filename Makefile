# make            the program and the library, in build/; installs nothing
# make demo       installs missing packages, builds, and compares some models
# make test       the same, then runs all tests (TESTS=word picks those whose file or name has the word)
# make install    under PREFIX and DESTDIR
# make dist, deb  a source tarball, and a Debian package
# make lint, typecheck, sanitize, format, fuzz, bench, conformance: see docs/development.md

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
JOBS ?= $(shell nproc)
VERSION := $(shell sed -n 's/^.define HC_VERSION "\(.*\)"/\1/p' include/hypecheck.h)

MODULES := libgvc libcgraph libxml-2.0 jansson libsbml libmd $(if $(MPI),ompi-c)
# FLINT 3 has Arb inside, and SUNDIALS 7 has a core library. The headers tell, also where two versions are installed.
has_header = $(shell $(CC) $(CPPFLAGS) -E -include $(1) -x c /dev/null >/dev/null 2>&1 && echo yes)
LIBRARIES := $(shell pkg-config --libs $(MODULES) 2>/dev/null) -lsundials_cvode \
	$(if $(call has_header,sundials/sundials_core.h),-lsundials_core) \
	-lz3 $(if $(call has_header,flint/arb.h),,-lflint-arb) -lflint -lgmp -lm -pthread
# Enclosures need each floating-point operation rounded on its own.
LANGUAGE := -std=c17 -D_GNU_SOURCE $(if $(MPI),-DHC_MPI) -ffp-contract=off -pthread -Iinclude -I. \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(MODULES) 2>/dev/null))
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wno-missing-field-initializers
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

PROGRAM_SOURCES := $(sort $(wildcard analyzer/cli/*.c))
LIBRARY_SOURCES := $(filter-out $(PROGRAM_SOURCES),$(sort $(shell find analyzer formats exporters -name '*.c')))
# These folders of tests/ hold programs of their own.
STANDALONE_SOURCES := $(wildcard tests/bench/*.c tests/conformance/*.c tests/fuzz/*.c tests/install/*.c)
TEST_SOURCES := $(filter-out $(STANDALONE_SOURCES),$(sort $(shell find tests -name '*.c')))
ALL_SOURCES := $(LIBRARY_SOURCES) $(PROGRAM_SOURCES) $(TEST_SOURCES) $(STANDALONE_SOURCES)
ALL_HEADERS := $(shell find include analyzer formats exporters tests -name '*.h')
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES)) $(BUILD)/registry/library.o

.PHONY: all demo test run-tests install uninstall dist deb fuzz lint format-check format typecheck test-mpi test-browser sanitize bench conformance clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-print-directory

all: $(BUILD)/hypecheck $(BUILD)/libhypecheck.a $(BUILD)/libhypecheck.so

# Rewrites the target only when the command's output differs, so that nothing is rebuilt without cause.
update = mkdir -p $(@D) && { $(1); } > $@.new && { cmp -s $@.new $@ && rm $@.new || mv $@.new $@; }

$(BUILD)/packages-found:
	@CC='$(lastword $(CC))' .ci/packages check build $(if $(MPI),mpi)
	@mkdir -p $(@D) && touch $@

$(BUILD)/flags: FORCE | $(BUILD)/packages-found
	@$(call update,echo '$(COMPILE)')

$(BUILD)/sources: FORCE
	@$(call update,echo $(ALL_SOURCES))

$(BUILD)/registry/library.c: FORCE
	@$(call update,.ci/registry '$(wildcard include/internal/*.h)' $(LIBRARY_SOURCES))

$(BUILD)/registry/program.c: FORCE
	@$(call update,.ci/registry analyzer/cli/cli.h $(PROGRAM_SOURCES))

$(BUILD)/registry/%.o: $(BUILD)/registry/%.c $(BUILD)/flags
	@$(COMPILE) -c $< -o $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,echo "  CC $<")
	@$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/libhypecheck.a: $(LIBRARY_OBJECTS) $(BUILD)/sources
	@rm -f $@ && $(AR) rcs $@ $(LIBRARY_OBJECTS)

$(BUILD)/libhypecheck.so: $(LIBRARY_OBJECTS) $(BUILD)/sources
	@$(LINK) -shared -Wl,-soname,libhypecheck.so.0 $(LIBRARY_OBJECTS) $(LIBRARIES) -o $@

$(BUILD)/hypecheck: $(call objects,$(PROGRAM_SOURCES)) $(BUILD)/registry/program.o $(BUILD)/libhypecheck.a
	@$(LINK) $^ $(LIBRARIES) -o $@

$(BUILD)/run-tests: $(call objects,$(TEST_SOURCES)) $(BUILD)/libhypecheck.a
	@$(LINK) $^ $(LIBRARIES) -lcunit -o $@

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/libhypecheck.a
	@mkdir -p $(@D)
	@$(LINK) $^ $(LIBRARIES) -o $@

demo:
	@.ci/packages install build
	@$(MAKE) -j$(JOBS) all
	@HYPECHECK=$(BUILD)/hypecheck sh models/demo.sh

test:
	@.ci/packages install build test $(if $(MPI),mpi)
	@$(MAKE) -j$(JOBS) all run-tests
	@MAKE='$(MAKE)' sh tests/install/run.sh

run-tests: $(BUILD)/run-tests $(BUILD)/hypecheck
	@HYPECHECK=$(BUILD)/hypecheck $(BUILD)/run-tests $(TESTS)

$(BUILD)/hypecheck.1: $(BUILD)/hypecheck .ci/manpage
	@.ci/manpage $< > $@

install: all $(BUILD)/hypecheck.1
	install -D -m 755 $(BUILD)/hypecheck '$(DESTDIR)$(PREFIX)/bin/hypecheck'
	install -D -m 644 include/hypecheck.h '$(DESTDIR)$(PREFIX)/include/hypecheck.h'
	install -D -m 644 $(BUILD)/libhypecheck.a '$(DESTDIR)$(PREFIX)/lib/libhypecheck.a'
	install -D -m 644 $(BUILD)/libhypecheck.so '$(DESTDIR)$(PREFIX)/lib/libhypecheck.so.0'
	ln -sf libhypecheck.so.0 '$(DESTDIR)$(PREFIX)/lib/libhypecheck.so'
	install -d '$(DESTDIR)$(PREFIX)/lib/pkgconfig'
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@LIBRARIES@|$(strip $(LIBRARIES))|' \
		include/hypecheck.pc.in > '$(DESTDIR)$(PREFIX)/lib/pkgconfig/hypecheck.pc'
	install -D -m 644 $(BUILD)/hypecheck.1 '$(DESTDIR)$(PREFIX)/share/man/man1/hypecheck.1'
	install -D -m 644 docs/completion.bash '$(DESTDIR)$(PREFIX)/share/bash-completion/completions/hypecheck'
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/doc/hypecheck' README.md LICENSE
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/doc/hypecheck/docs' $(wildcard docs/*.md docs/*.png docs/*.svg)
	install -D -m 644 -t '$(DESTDIR)$(PREFIX)/share/doc/hypecheck/models' $(wildcard models/*.*)

uninstall:
	cd '$(DESTDIR)$(PREFIX)' && rm -f bin/hypecheck include/hypecheck.h lib/libhypecheck.* lib/pkgconfig/hypecheck.pc \
		share/man/man1/hypecheck.1 share/bash-completion/completions/hypecheck && rm -rf share/doc/hypecheck

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=hypecheck-$(VERSION)/ -o $(BUILD)/hypecheck-$(VERSION).tar.gz HEAD

deb:
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install PREFIX=/usr DESTDIR=$(BUILD)/deb
	@.ci/deb $(BUILD)/deb $(VERSION) $(BUILD)

# FILES narrows these three to some sources.
FILES ?= $(ALL_SOURCES) $(ALL_HEADERS)

lint: format-check $(addprefix tidy/,$(filter %.c,$(FILES)))

tidy/%: FORCE
	@out=$$(clang-tidy --quiet $* -- $(LANGUAGE) 2>&1) || { echo "$$out"; exit 1; }

format-check:
	@clang-format --dry-run --Werror $(FILES)

format:
	@clang-format -i $(FILES)

# With MPI, so that the code behind HC_MPI is checked too.
typecheck:
	@$(MAKE) -s BUILD=$(BUILD)/strict MPI=1 CFLAGS='-O1 -Werror' $(BUILD)/strict/hypecheck

test-mpi: typecheck
	@HYPECHECK_MPI=$(BUILD)/strict/hypecheck sh tests/mpi/run.sh

test-browser: $(BUILD)/hypecheck
	@HYPECHECK=$(BUILD)/hypecheck python3 tests/report/browser.py

sanitize:
	@LSAN_OPTIONS=suppressions=$(CURDIR)/tests/support/leaks.supp:print_suppressions=0 $(MAKE) -s BUILD=$(BUILD)/sanitize \
		CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer' run-tests

FUZZ_SECONDS ?= 600
FUZZ_READERS ?= hype sccp pwl xml aut
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all

fuzz:
	@.ci/packages install build fuzz
	@$(MAKE) -s -j$(JOBS) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' LDFLAGS=-fsanitize=fuzzer $(BUILD)/fuzz/tests/fuzz/reader
	@sh tests/fuzz/run.sh $(BUILD)/fuzz/tests/fuzz/reader $(BUILD)/fuzz/corpus $(FUZZ_SECONDS) $(FUZZ_READERS)

# Each runs the scripts of its folder; ONLY=word picks those whose name has the word.
bench conformance: $(BUILD)/hypecheck $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c tests/conformance/*.c))
	@status=0; for script in $(wildcard tests/$@/run_*$(ONLY)*.py); do \
		HYPECHECK=$(BUILD)/hypecheck PYTHONPATH=tests/bench python3 $$script || status=1; done; exit $$status

clean:
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(call objects,$(ALL_SOURCES)))
